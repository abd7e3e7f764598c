import os
from contextlib import closing

import pytest

from scripts.nats_cluster import MISSING, Cluster, find_program


@pytest.fixture(scope="session")
def nats_server():
    if find_program() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(MISSING)


@pytest.fixture
def cluster(nats_server, tmp_path):
    with closing(Cluster(tmp_path)) as started:
        yield started

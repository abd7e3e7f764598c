import os
import secrets
from contextlib import closing

import pytest

from venue.testing.nats_cluster import MISSING, Cluster, find_program


@pytest.fixture(scope="session")
def nats_server():
    if find_program() is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(MISSING)


@pytest.fixture
def cluster(nats_server, tmp_path):
    with closing(Cluster(tmp_path)) as started:
        yield started


@pytest.fixture(scope="session")
def shared_cluster(nats_server, tmp_path_factory):
    """For tests that harm no server. Each names a stream of its own."""
    with closing(Cluster(tmp_path_factory.mktemp("nats"))) as started:
        yield started


@pytest.fixture
def url(shared_cluster):
    return shared_cluster.url(f"S{secrets.token_hex(4)}")

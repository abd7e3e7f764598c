from contextlib import closing

import pytest

from scripts.nats_cluster import Cluster


@pytest.fixture
def cluster(tmp_path):
    with closing(Cluster(tmp_path)) as started:
        yield started

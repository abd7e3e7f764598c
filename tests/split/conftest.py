import pytest

from tests.journal.replicated.conftest import nats_server, shared_cluster, url  # noqa: F401
from tests.split_floor import SplitFloor


@pytest.fixture
def open_split():
    markets = []

    def open_one(*args, **kwargs):
        markets.append(SplitFloor(*args, **kwargs))
        return markets[-1]

    yield open_one
    for opened in markets:
        opened.close()


@pytest.fixture
def market(open_split):
    return open_split()

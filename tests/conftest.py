import gc

import pytest
from hypothesis import settings

from tests.floor import Floor
from venue import compiled
from venue.testing.process import VenueProcess

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")
# A market is many small objects. At the default threshold the collector takes most of the time of each test.
gc.set_threshold(200_000, 5, 5)


def pytest_runtest_setup(item):
    if item.get_closest_marker("plain") and not compiled.why_plain():
        pytest.skip("it needs VENUE_COMPILE=0, as `make test` gives it")


@pytest.fixture
def open_floor():
    floors = []

    def open_one(*args, **kwargs):
        floors.append(Floor(*args, **kwargs))
        return floors[-1]

    yield open_one
    for opened in floors:
        opened.close()


@pytest.fixture
def floor(open_floor):
    return open_floor()


@pytest.fixture
def alfa(floor):
    return floor["ALFA1"]


@pytest.fixture
def beta(floor):
    return floor["BETA1"]


@pytest.fixture
def gama(floor):
    return floor["GAMA1"]


@pytest.fixture(scope="module")
def venue(tmp_path_factory):
    with VenueProcess(tmp_path_factory.mktemp("venue")) as process:
        yield process

import pytest

from venue.testing.process import VenueProcess


@pytest.fixture(scope="module")
def venue(tmp_path_factory):
    with VenueProcess(tmp_path_factory.mktemp("venue")) as process:
        yield process

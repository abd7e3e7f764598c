import pytest

from tests.door.fake_core import FakeCore


@pytest.fixture
def start():
    """Starts doors, and checks afterwards that each left quietly."""
    cores = []

    def start(**options):
        cores.append(FakeCore(**options))
        return cores[-1]

    yield start
    for core in cores:
        core.stop()

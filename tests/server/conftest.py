import pytest

from venue.client import AsyncClient
from venue.testing.process import VenueProcess


@pytest.fixture(scope="module")
def venue(tmp_path_factory):
    with VenueProcess(tmp_path_factory.mktemp("venue")) as process:
        yield process


@pytest.fixture
async def log_on(venue):
    clients = []

    async def connect(comp_id, password="demo", to=venue):
        clients.append(client := AsyncClient(comp_id, password, port=to.port, timeout_s=60))
        await client.connect()
        return client

    yield connect
    for client in clients:
        await client.close()

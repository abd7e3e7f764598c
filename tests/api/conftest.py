from contextlib import ExitStack

import pytest

from venue.client import Client
from venue.client.http import Http
from venue.testing.process import TIMEOUT_S, VenueProcess


@pytest.fixture(scope="module")
def sandbox(tmp_path_factory):
    with VenueProcess(tmp_path_factory.mktemp("sandbox"), console=True, arguments=["--faults"]) as process:
        yield process


@pytest.fixture
def api(sandbox):
    api = Http(sandbox.console_url, "OPS", "demo")
    api.post("reset")
    return api


@pytest.fixture
def log_on(sandbox, api):
    def connect(comp_id="ALFA1", password="demo", **options):
        client = Client(comp_id, password, port=sandbox.port, timeout_s=TIMEOUT_S, **options)
        clients.callback(client.drop)
        client.connect()
        return client

    with ExitStack() as clients:
        yield connect

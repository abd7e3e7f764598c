import pytest

from tests.interop.stock_member import StockMember
from venue.client import Client
from venue.fix.wire import FIX44, FIXT
from venue.testing.process import VenueProcess


@pytest.fixture(scope="module", params=[("ALFA1", FIX44), ("GAMA1", FIXT)], ids=["FIX44", "FIX50SP2"])
def connections(request, tmp_path_factory):
    """Shared by a module's tests, because the stock dictionaries take seconds to load."""
    folder = tmp_path_factory.mktemp("interop")
    with (
        VenueProcess(folder) as venue,
        StockMember(*request.param, venue.port, folder) as member,
        Client("BETA1", "demo", port=venue.port, heartbeat_s=600, timeout_s=30) as other,
        Client("OPS", "demo", port=venue.port, heartbeat_s=600, timeout_s=30) as supervisor,
    ):
        yield member, other, supervisor


@pytest.fixture
def member(connections):
    """The stock initiator. A test leaves empty books, and all that it caused has been validated."""
    member, other, _ = connections
    yield member
    other.cancel_all()
    member.expect("r", {11: member.request("q", {530: 7})})
    member.unread.clear()


@pytest.fixture
def other(connections):
    return connections[1]


@pytest.fixture
def supervisor(connections):
    return connections[2]

"""A trader and a drop copy on the stock FIX42.xml. Each test fails on a Reject in either direction."""

from types import SimpleNamespace

import pytest

from tests.interop.stock_member import StockMember, new_id
from venue import resources
from venue.client import Client
from venue.fix.wire import FIX42
from venue.testing.process import VenueProcess

FUTURE = "FIBXF7"
BUY = {55: FUTURE, 54: 1}
NEW, CANCEL, CORRECT, STATUS = range(4)  # ExecTransType(20)
SESSIONS = """
[SESSION]
BeginString=FIX.4.2
TargetCompID=OLD
Member=ALFA
Trader=3
UseDataDictionary=Y

[SESSION]
BeginString=FIX.4.2
TargetCompID=OLDDC
Member=ALFA
Role=drop_copy
UseDataDictionary=Y
"""


@pytest.fixture(scope="module")
def connections(tmp_path_factory):
    folder = tmp_path_factory.mktemp("fix42")
    sessions = folder / "sessions.cfg"
    sessions.write_text((resources.FOLDER / "sessions.cfg").read_text() + SESSIONS)
    with (
        VenueProcess(folder, sessions=sessions) as venue,
        StockMember("OLD", FIX42, venue.port, folder) as trader,
        StockMember("OLDDC", FIX42, venue.port, folder) as drop_copy,
        Client("BETA1", "demo", port=venue.port, heartbeat_s=600, timeout_s=30) as other,
        Client("OPS", "demo", port=venue.port, heartbeat_s=600, timeout_s=30) as supervisor,
    ):
        yield SimpleNamespace(trader=trader, drop_copy=drop_copy, other=other, supervisor=supervisor)


@pytest.fixture
def trader(connections):
    """A test leaves empty books, and all that it caused has been validated on both connections."""
    yield connections.trader
    connections.other.cancel_all()
    connections.supervisor.command("kill ALFA")
    connections.supervisor.command("reinstate ALFA")
    for member in (connections.trader, connections.drop_copy):
        member.expect("B", {148: "Reinstated"})
        member.unread.clear()


@pytest.fixture
def other(connections):
    return connections.other


@pytest.fixture
def supervisor(connections):
    return connections.supervisor


@pytest.fixture
def both_get(connections):
    """Waits for the same execution report at the trader and the drop copy."""

    def expect(fields):
        report = connections.trader.expect("8", fields)
        connections.drop_copy.expect("8", fields | {17: report[17]})
        return report

    return expect


def limit(quantity, price):
    return BUY | {21: 1, 38: quantity, 40: 2, 44: price}


def test_an_order_is_filled_amended_and_filled_again(trader, other, both_get):
    order = trader.request("D", limit(4, 10000) | {1: "ACCOUNT", 47: "A", 59: 0})
    both_get({11: order, 20: NEW, 150: 0, 39: 0, 1: "ACCOUNT"})
    other.sell(1, FUTURE, 10000)
    both_get({11: order, 20: NEW, 150: 1, 39: 1, 31: 10000, 32: 1, 151: 3})
    amendment = trader.request("G", limit(3, 9999) | {41: order})
    both_get({11: amendment, 41: order, 20: NEW, 150: 5, 151: 2})
    other.sell(2, FUTURE, 9999)
    both_get({11: amendment, 20: NEW, 150: 2, 39: 2, 32: 2, 14: 3, 151: 0})


def test_a_cancel_and_the_refusals_of_changes(trader, both_get):
    order = trader.request("D", limit(1, 9990))
    trader.expect("9", {11: trader.request("G", limit(1, 10900) | {41: order}), 434: 2, 39: 0})
    both_get({11: trader.request("F", BUY | {41: order, 38: 1}), 41: order, 20: NEW, 150: 4, 39: 4})
    trader.expect("9", {11: trader.request("F", BUY | {41: order, 38: 1}), 434: 1, 102: 0})
    trader.expect("9", {11: trader.request("F", BUY | {41: "unknown", 38: 1}), 434: 1, 102: 1})
    trader.request("F", BUY | {11: order, 41: order, 38: 1})
    trader.expect("9", {11: order, 434: 1})


@pytest.mark.parametrize(
    "fault", [{55: "NOTHING"}, {44: "10000.5"}, {44: 10900}, {38: 0}, {38: 5000}, {40: "P"}, {210: 1}], ids=str
)
def test_order_rejects(trader, fault):
    assert trader.expect("8", {11: trader.request("D", limit(2, 10000) | fault), 20: NEW, 150: 8}).text


@pytest.mark.parametrize(
    ("terms", "outcome"),
    [({59: 6, 432: "20270108"}, {150: 1, 151: 1}), ({59: 3}, {150: 4, 14: 1}), ({59: 4}, {150: 4, 14: 0})],
    ids=["GTD", "IOC", "FOK"],
)
def test_order_types(trader, other, both_get, terms, outcome):
    other.sell(1, FUTURE, 10000)
    both_get({11: trader.request("D", limit(2, 10000) | terms)} | outcome)


def test_a_stop_is_triggered(trader, other, both_get):
    def trade_at(price):
        other.sell(1, FUTURE, price)
        other.buy(1, FUTURE, price)

    trade_at(10000)
    stop = trader.request("D", limit(1, 10003) | {40: 4, 99: 10002})
    both_get({11: stop, 150: 0})
    trade_at(10002)
    both_get({11: stop, 150: "D", 39: 0})


def test_a_time_spread_is_filled(trader, other, both_get):
    other.sell(2, "SIBXF7G7", 10)
    both_get({11: trader.request("D", limit(2, 10) | {55: "SIBXF7G7"}), 150: 2, 31: 10, 32: 2})


def test_status_and_a_repeated_order(trader):
    order = trader.request("D", limit(2, 9990))
    trader.send("H", BUY | {11: order})
    trader.expect("8", {11: order, 20: STATUS, 150: 0, 39: 0, 151: 2})
    trader.request("D", limit(2, 9990) | {11: order})
    trader.expect("8", {11: order, 103: 6, 39: 0, 151: 2})
    trader.send("H", BUY | {11: "unknown"})
    trader.expect("8", {11: "unknown", 20: STATUS, 39: 8})


def test_a_trade_is_corrected_and_cancelled(trader, other, supervisor, both_get):
    feed = subscribe(trader, "FIBXG7", update_type=1)
    refreshes = subscribe(trader, "FIBXG7", update_type=0)
    other.sell(2, "FIBXG7", 10010)
    order = trader.request("D", limit(2, 10010) | {55: "FIBXG7"})
    fill = both_get({11: order, 150: 2})
    number = other_fill(other)[527]
    trader.expect("X", {262: feed}, entry={279: 0, 269: 2, 278: number, 270: 10010})
    trader.expect("W", {262: refreshes}, entry={269: 2, 270: 10010})
    supervisor.command(f"review open {number} {number} a fault")
    supervisor.command(f"review reprice {number} 10009")
    corrected = both_get({11: order, 20: CORRECT, 19: fill[17], 31: 10009, 39: 2})
    number = other_fill(other)[527]
    supervisor.command(f"review open {number} {number} a fault")
    supervisor.command(f"review cancel {number}")
    both_get({11: order, 20: CANCEL, 19: corrected[17]})
    trader.expect("X", {262: feed}, entry={269: 2, 280: number, 58: "X CANC"})


def other_fill(other):
    other.sync()
    return [report for report in other.poll() if report.type == "8" and 527 in report][-1]


def subscribe(member, symbol, update_type):
    request = new_id()
    entry_types = [{269: kind} for kind in "012478"]
    member.send("V", {262: request, 263: 1, 264: 0, 265: update_type, 267: entry_types, 146: [{55: symbol}]})
    member.expect("W", {262: request, 55: symbol})
    return request


def test_market_data(trader, other):
    feed = subscribe(trader, "FMIXF7", update_type=1)
    other.buy(2, "FMIXF7", 9995)
    trader.expect("X", {262: feed}, entry={279: 0, 269: 0, 270: 9995, 271: 2, 346: 1})
    trader.send("V", {262: "once", 263: 0, 264: 1, 267: [{269: 0}], 146: [{55: "FMIXF7"}]})
    trader.expect("W", {262: "once"}, entry={269: 0, 270: 9995, 271: 2})
    other.cancel_all()
    trader.expect("X", {262: feed}, entry={279: 2, 269: 0, 270: 9995})
    trader.send("V", {262: "unknown", 263: 0, 264: 0, 267: [{269: 0}], 146: [{55: "NOTHING"}]})
    trader.expect("Y", {262: "unknown", 281: 0})


def test_phases(trader, supervisor):
    trader.send("e", {324: "phases", 55: "FMIXG7", 263: 1})
    trader.expect("f", {324: "phases", 326: 17})
    for line in ("halt FMIXG7", "resume FMIXG7", "auction end FMIXG7"):
        supervisor.command(line)
        trader.expect("f", {324: "phases", 325: "Y"})


def test_quotes_mass_quotes_and_their_cancel(connections, trader, other, both_get):
    sides = {132: 9990, 133: 10010, 134: 2, 135: 2}
    trader.send("S", {117: "early", 55: FUTURE} | sides)
    trader.expect("b", {117: "early", 297: 5})
    # The stock dictionary lacks the answer to a set-up, so the initiator rejects it; the set-up stands.
    trader.send("UD", {11: new_id(), 55: FUTURE, 20010: 5})
    with pytest.raises(AssertionError, match=r"a message was rejected.*372=UE"):
        trader.expect("UE", {})
    trader.send("S", {117: "one", 55: FUTURE} | sides)
    trader.expect("b", {117: "one", 297: 0})
    connections.drop_copy.expect("8", {11: "one", 150: 0, 54: 1})
    other.sell(1, FUTURE, 9990)
    both_get({11: "one", 150: 1, 151: 1})
    entries = [{299: symbol, 55: symbol} | sides for symbol in (FUTURE, "NOTHING")]
    trader.send("i", {117: "mass", 301: 2, 296: [{302: 1, 311: "IBX", 304: 2, 295: entries}]})
    for status in (0, 5):
        trader.expect("b", {117: "mass", 297: status})
    trader.send("Z", {117: "cancel", 298: 1, 295: [{55: FUTURE}]})
    trader.expect("b", {117: "cancel"})
    for side in (1, 2):
        both_get({11: "mass", 150: 4, 54: side})

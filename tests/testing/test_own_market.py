"""The kit on a tester's own files, names and flow."""

import subprocess
import sys

import pytest

from venue.client import Disconnected
from venue.errors import VenueError
from venue.market.passwords import hash_password
from venue.testing import Exchange

MARKET = """
timetables: {day: {open: 8:00, close: 20:00}}
underlyings: {OIL: {price: 80}}
products:
  FOIL: {name: Oil, family: index_future, underlying: OIL, timetable: day, multiplier: 10, tick: 0.05,
    expiries: {months: 2}, price_filter: 5%, volume_default: 20, volume_maximum: 500}
members: {ACME: {clearer: ACME}}
"""
SESSIONS = f"""
[DEFAULT]
SocketAcceptHost=0.0.0.0
SenderCompID=THEIRS
BeginString=FIX.4.2
Member=ACME
[SESSION]
TargetCompID=desk.1
Password=open sesame
[SESSION]
TargetCompID=desk.2
Trader=2
PasswordHash={hash_password("hidden", cost=10)}
"""


def written(folder, **texts):
    for name, text in texts.items():
        (folder / name).write_text(text)
    return {name: folder / name for name in texts}


def test_their_market_sessions_and_contracts(tmp_path):
    table = "symbol,product,expiry,close\nOIL MAR,FOIL,2027-03-19,81.5\n"
    with Exchange(**written(tmp_path, market=MARKET, sessions=SESSIONS, contracts=table)) as exchange:
        login = exchange.login("desk.1")
        assert (login.target_comp_id, login.version, login.password) == ("THEIRS", "FIX.4.2", "open sesame")
        exchange.stage_book("OIL MAR", offers=[(100, price) for price in (81.55, "81.75")], bids=[(1, 80)] * 250)
        exchange.client("desk.1").ask("D", {55: "OIL MAR", 54: 1, 38: 2, 40: 2, 44: "81.55"})
        assert [(one["price"], one["buyer"]["trader"]) for one in exchange.trades()] == [("81.55", "ACME/1")]
        assert exchange.book("OIL MAR").bids == [(80, 250, 250)]
        with pytest.raises(VenueError, match=r"only a hash of desk\.2's password"):
            exchange.client("desk.2")
        assert exchange.client("desk.2", password="hidden").connected
        with pytest.raises(VenueError, match=r"no connection ALFA1.*add_connection"):
            exchange.client()
        exchange.halt("OIL MAR")
        exchange.reset()
        assert (exchange.trades(), exchange.orders()) == ([], [])


def test_a_market_alone_gets_a_trader_for_each_member_and_the_same_flow_for_a_seed(tmp_path):
    with Exchange(**written(tmp_path, market=MARKET)) as exchange:
        assert exchange.client("ACME1").buy(1, "FOILF7", 79)[150] == "0"
        runs = []
        for seed in (7, 7, 8):
            exchange.reset()
            exchange.simulate(15, seed=seed)
            runs.append([(one["symbol"], one["price"], one["quantity"]) for one in exchange.trades()])
        assert [] != runs[0] == runs[1] != runs[2]


def test_background_flow_goes_on_beside_the_test(exchange):
    alfa = exchange.client()
    book = alfa.book("FIBXF7", subscribe=True)
    exchange.start_simulation(steps_a_second=100)
    while not book.offers:
        book.apply(alfa.receive())
    exchange.stop_simulation()
    assert {one.connection for one in exchange.traffic()} == {"ALFA1"}


def test_a_fix_log_is_played_in_its_order_and_its_refusals_are_told(exchange, tmp_path):
    lines = [
        "35=A|49=X|98=0",
        "35=D|49=X|11=a|55=FIBXF7|54=2|38=30|40=2|44=10001",
        "35=8|49=VENUE|11=a",
        "35=D|49=X|43=Y|11=a|55=FIBXF7|54=2|38=30|40=2|44=10001",
        "35=D|49=Y|11=a|55=FIBXF7|54=1|38=2|40=2|44=10001",
        "35=F|49=X|11=b|41=a|55=FIBXF7|54=2",
        "35=D|49=Y|11=c|55=NOTHING|54=1|38=2|40=2|44=1",
    ]
    log = written(tmp_path, log="".join(f"20270104-09:00:00 : 8=FIX.4.4|9=1|{line}|10=000|\n" for line in lines))["log"]
    assert [refusal.partition(":")[0] for refusal in exchange.replay(log)] == ["UnknownSymbol"]
    assert ([one["quantity"] for one in exchange.trades()], exchange.orders()) == ([2], [])


def test_a_shares_flow_is_fitted_to_a_contract(exchange, tmp_path):
    rows = ["1,1,250,5853300,-1", "1,2,9000,5853100,1", "1,3,100,100,1", "4,1,50,5853300,-1", "2,2,100,5853100,1"]
    exchange.replay(written(tmp_path, flow="".join(f"34200.1,{row}\n" for row in rows))["flow"], "FMIXF7")
    book = exchange.book("FMIXF7")
    assert (book.bids, book.offers, len(exchange.trades())) == ([(9995, 5, 1)], [(10000, 2, 1)], 1)


def test_a_crash_keeps_orders_and_ports_and_the_next_test_finds_it_running(exchange):
    alfa = exchange.client()
    alfa.buy(1, "FIBXF7", 9990)
    exchange.crash()
    with pytest.raises(Disconnected):
        alfa.sync()
    exchange.restart()
    alfa.connect(reset=False)
    assert len(alfa.orders()) == len(exchange.book("FIBXF7").bids) == 1
    exchange.crash()
    exchange.reset()
    assert exchange.orders() == []


SUITE = """
import pytest

@pytest.fixture
def exchange_options():
    return {"market": "market"}

seen = set()

@pytest.mark.parametrize("version", ["FIX.4.2", "FIX.5.0SP2"])
def test_shared(exchange, version):
    seen.add(exchange.console_url)
    exchange.add_connection("ME", version=version)
    assert exchange.client("ME").ask("D", {11: "x", 55: "FOILF7", 54: 1, 38: 1, 40: 2, 44: 80})[37] == "1"
    assert len(seen) == 1

@pytest.mark.exchange(clock="2027-01-04T07:00:00")
def test_fails(exchange):
    assert exchange.client("ACME1").buy(1, "FOILF7", 80)[150] == "0"

def test_fails_after_a_crash(exchange):
    exchange.client("ACME1").ask("D", {11: "before", 55: "FOILF7", 54: 1, 38: 1, 40: 2, 44: 80})
    exchange.crash()
    assert False

@pytest.fixture
def engine(exchange):
    return exchange.client("ACME1", password="wrong")

def test_cannot_log_on(engine):
    pass

@pytest.mark.exchange("market")
def test_marked_wrongly(exchange):
    pass
"""


def test_a_suite_shares_a_venue_and_a_failure_shows_the_wire(tmp_path):
    written(tmp_path, market=MARKET, **{"test_mine.py": SUITE})
    command = [sys.executable, "-m", "pytest", "-q", "--strict-markers", f"--basetemp={tmp_path / 'runs'}"]
    said = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True, timeout=200).stdout
    assert "2 failed, 2 passed, 2 errors" in said, said
    _, refused, wire, crashed = said.split("The last FIX messages")
    assert "What to change" in refused
    assert "the marker `exchange` takes market=" in refused
    assert "ClOrdID(11)=before" in crashed.partition("(the venue crashed)")[0]
    assert "ACME1 -> NewOrderSingle" in wire
    assert "ExecType(150)=8 [rejected]" in wire
    assert "Password(554)=***" in wire

"""Each lever of the test kit, as a member's connection feels it."""

import pytest

from venue.client import Disconnected, Refused
from venue.errors import VenueError
from venue.testing import Exchange

FUTURE = "FIBXF7"


@pytest.fixture(scope="module")
def exchange():
    with Exchange() as shared:
        yield shared


@pytest.fixture
def alfa(exchange):
    exchange.stage_book(FUTURE)
    with exchange.client(cancel_on_disconnect=True) as client:
        yield client


def reports(client, exec_type):
    client.sync()
    return [message for message in client.poll() if message.type == "8" and message[150] == exec_type]


def test_a_staged_book_replaces_the_one_before_and_spares_the_members_orders(exchange, alfa):
    alfa.buy(1, FUTURE, 9990)
    exchange.stage_book(FUTURE, bids=[(5, 9999)], offers=[(5, 10001)])
    exchange.stage_book(FUTURE, offers=[(2, 10002), (3, "10003")])
    book = exchange.book(FUTURE)
    assert (book.bids, book.offers) == ([(9990, 1, 1)], [(10002, 2, 1), (10003, 3, 1)])
    with pytest.raises(Refused, match="cannot stage 1 FIBXF7 at 20000: "):
        exchange.stage_book(FUTURE, bids=[(1, 20000)])


def test_an_auction_holds_orders_until_it_ends(exchange, alfa):
    exchange.start_auction(FUTURE)
    exchange.stage_book(FUTURE, offers=[(2, 10000)])
    alfa.buy(2, FUTURE, 10000)
    assert reports(alfa, "F") == []
    exchange.end_auction(FUTURE)
    assert [fill[32] for fill in reports(alfa, "F")] == ["2"]


def test_a_halt_refuses_orders_and_the_clock_ends_the_auction_after_it(exchange, alfa):
    exchange.halt(FUTURE)
    assert alfa.buy(1, FUTURE, 10000)[150] == "8"
    exchange.resume(FUTURE)
    exchange.stage_book(FUTURE, offers=[(1, 10000)])
    alfa.buy(1, FUTURE, 10000)
    assert reports(alfa, "F") == []
    exchange.advance_clock("6m")
    assert len(reports(alfa, "F")) == 1


def test_a_kill_cancels_and_refuses_until_it_is_lifted(exchange, alfa):
    alfa.buy(1, FUTURE, 9990)
    exchange.kill("ALFA")
    assert reports(alfa, "4")[0].text.startswith("Killed")
    assert alfa.buy(1, FUTURE, 9990)[150] == "8"
    exchange.reinstate("ALFA")
    assert alfa.buy(1, FUTURE, 9990)[150] == "0"


def test_trades_are_repriced_and_cancelled_even_after_a_refused_attempt(exchange, alfa):
    exchange.stage_book(FUTURE, offers=[(1, 10000), (1, 10001)])
    alfa.buy(2, FUTURE, 10001)
    first, second = reports(alfa, "F")
    with pytest.raises(Refused):
        exchange.reprice_trade(first[527], "cheap")
    exchange.reprice_trade(first[527], 9995)
    assert [(report[19], report[31]) for report in reports(alfa, "G")] == [(first[17], "9995")]
    exchange.cancel_trade(second[527])
    assert [report[19] for report in reports(alfa, "H")] == [second[17]]


async def test_a_drop_is_felt_at_both_ends_and_by_nobody_else(exchange, alfa):
    alfa.buy(1, FUTURE, 9990)
    async with exchange.async_client("GAMA1", cancel_on_disconnect=True) as gama:
        await gama.buy(1, FUTURE, 9991)
        exchange.drop_connection("GAMA1")
        assert exchange.book(FUTURE).bids == [(9990, 1, 1)]
        with pytest.raises(Disconnected):
            await gama.sync()
    assert len(alfa.orders()) == 1
    with pytest.raises(VenueError, match="GAMA1 has no connection to drop"):
        exchange.drop_connection("GAMA1")


def test_misuse_is_named(exchange):
    with pytest.raises(VenueError, match="OPS is the test kit's own"):
        exchange.client("OPS")
    with pytest.raises(VenueError, match="not running"):
        Exchange().login()


def test_a_day_can_start_before_the_open(tmp_path):
    with Exchange(clock="2027-01-04T05:00:00", folder=tmp_path) as early:
        alfa = early.client()
        assert alfa.buy(1, FUTURE, 9990)[150] == "8"
        early.set_clock("2027-01-04T09:30:00")
        assert alfa.buy(1, FUTURE, 9990)[150] == "0"
    assert "ready: FIX" in (tmp_path / "venue.log").read_text()


def test_it_keeps_out_of_the_journal_that_the_environment_names(monkeypatch, tmp_path):
    monkeypatch.setenv("VENUE_JOURNAL", "not the test's")
    with Exchange(folder=tmp_path):
        assert list((tmp_path / "data/journal").glob("*.journal"))


def test_an_amendment_keeps_what_it_does_not_repeat(exchange, alfa):
    buy = alfa.buy(2, FUTURE, 9990, tags={2362: 7, 528: "A", 453: 1, 448: "C42", 447: "D", 452: 3})
    buy = alfa.amend(buy, price=9991)
    assert (buy[150], buy[528], buy[448]) == ("5", "A", "C42")
    alfa.sell(1, FUTURE, 9991, tags={2362: 7})
    alfa.sync()
    assert alfa.poll()[-2].text.startswith("SelfMatch")
    buy = alfa.amend(buy, tags={2362: 0, 528: "P"})
    assert (buy[528], buy.get(448)) == ("P", None)
    alfa.sell(1, FUTURE, 9991, tags={2362: 7})
    assert exchange.book(FUTURE).bids == [(9991, 1, 1)]

    falling = alfa.buy(1, FUTURE, 9980, stop=9980, tags={1109: "D"})
    assert alfa.amend(falling, 2)[40] == "4"

"""Deferred publication. After the trade, SSTI is 50 IBEX futures at 10000 and LIS is 55."""

import pytest

from tests.floor import DEFER, SMALL_MARKET

pytestmark = pytest.mark.rule("N4")


@pytest.fixture
def floor(open_floor):
    floor = open_floor(market=SMALL_MARKET)
    floor["GAMA1"].watch(types="2")
    return floor


def test_only_a_trade_that_asks_and_qualifies_waits_two_trading_days(floor, gama):
    floor.ops("clock set 2027-01-07T10:00:00")  # a Thursday
    cases = [(56, DEFER, "A"), (51, DEFER, "P"), (55, DEFER, "A"), (50, DEFER, "P"), (60, {}, "P")]
    for size, tags, capacity in cases:
        floor.prearrange(f"{size}@10000", tags=tags, buyer_tags={528: capacity})
    assert gama.statistics()["volume"] == "165"
    floor.restart()
    floor.ops("clock set 2027-01-07T21:00:00")
    assert [gama.statistics()[name] for name in ("volume", "interest")] == ["272", "272"]
    floor.restart()
    floor.ops("clock set 2027-01-11T18:44:59")
    assert gama.tape() == ["55@10000 H", "50@10000 H", "60@10000 H"]
    floor.restart()
    floor.ops("clock advance 1s")
    floor.restart()
    floor.ops("clock advance 1d")
    assert gama.tape()[3:] == ["56@10000 H LRGS", "51@10000 H SIZE"]


def test_a_responder_can_defer_an_rfq_trade(floor, alfa, beta, gama):
    assert [alfa.ask("600"), beta.respond("600@10000", tags=DEFER), alfa.go_firm()] == ["ok"] * 3
    assert (alfa.accept(alfa.received("S")[-1]), gama.tape()) == ("ok", [])
    floor.ops("kill BETA", "clock set 2027-01-06T19:00:00")
    assert gama.tape() == ["600@10000 3 LRGS"]


def test_a_strategys_legs_are_published_after_its_book_has_gone(floor, alfa, gama):
    gama.watch("CIBX10000F7", "2")
    floor.prearrange("130@45", alfa.define("+1 CIBX10000F7, -1 CIBX10100F7", {20023: "Y"})[55], tags=DEFER)
    floor.ops("clock advance 1d")
    floor.restart()
    assert gama.tape() == []
    floor.ops("clock set 2027-01-06T19:00:00")
    (leg,) = gama.tape()
    assert leg.startswith("130@") and {"S", "TPAC", "LRGS"} <= set(leg.split())

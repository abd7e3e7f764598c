"""Faults that the simulation found, each as a short case."""

import pytest

from tests.floor import FUTURE, SMALL_MARKET, Floor, stop

HUGE = "999999999995"
OPTION = "CIBX10000F7"


@pytest.mark.parametrize(
    "line", [f"reference FIBXF7 {HUGE}", f"closing-price FIBXF7 {HUGE}", f"underlying TEF --price {HUGE}"]
)
def test_a_huge_price_from_the_supervisor_cannot_stop_the_change_of_day(line):
    floor = Floor(at="2027-01-08T10:00:00", market=SMALL_MARKET)
    answer = floor["OPS"].command(line)
    floor.ops("clock advance 7d")
    floor.restart()
    floor.close()
    assert answer.startswith("BadPrice")


@pytest.mark.rule("B6")
def test_a_stop_cannot_trade_at_a_price_whose_value_no_snapshot_holds():
    """A stop is filtered from its own trigger, and an option's notional from its strike, so no filter refuses it."""
    floor = Floor(market=SMALL_MARKET)
    offer = floor["ALFA1"].sell(f"100@{HUGE}", OPTION)
    bid = floor["BETA1"].buy(f"100@{HUGE}", OPTION, stop(HUGE) | {1109: "D"})
    floor.trade(139, OPTION)
    floor.restart()
    floor.close()
    assert floor["ALFA1"].outcome(offer) == floor["BETA1"].outcome(bid) == "rejected BadPrice"


def test_an_order_whose_value_would_not_fit_is_rejected():
    floor = Floor(market=SMALL_MARKET.replace("volume_maximum: 750", "volume_maximum: 1000000"))
    floor.ops("limit market OIBX notional 99999999999")
    seller = floor["ALFA1"]
    assert seller.outcome(seller.sell("900000@10000000", OPTION)) == "open"
    assert seller.outcome(seller.sell("900001@10000000", OPTION)) == "rejected BadQuantity"


@pytest.mark.rule("B8")
def test_a_restart_keeps_the_status_of_a_quote_whose_sides_have_ended():
    floor = Floor(market=SMALL_MARKET)
    maker = floor["ALFA1"]
    maker.protect()
    maker.send("S", {117: "q1", 55: FUTURE, 132: 9999, 134: 2, 133: 10001, 135: 2})
    floor["BETA1"].buy("2@10001")
    maker.send("Z", {298: 4})
    floor.restart()
    answers = maker.send("H", {11: "q1"})
    floor.close()
    assert [(one[54], one[39]) for one in answers] == [("1", "4"), ("2", "2")]

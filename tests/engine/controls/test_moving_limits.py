"""The price filter and the fluctuation limit hold for orders that came in before the prices moved."""

import pytest

from tests.floor import FUTURE, SMALL_MARKET, gtd, stop


@pytest.mark.rule("F2")
@pytest.mark.parametrize(("limit", "outcome"), [(10100, "filled"), (10101, "cancelled PriceFilter")])
def test_a_stop_is_measured_from_the_base_price_when_it_triggers(floor, alfa, beta, limit, outcome):
    order = alfa.buy(f"1@{limit}", tags=stop(10500) | {1109: "D"})
    beta.sell("1@10010")
    floor.trade(10000)
    assert alfa.outcome(order) == outcome


@pytest.mark.rule("F3")
def test_gtd_orders_outside_the_new_days_limits_go_before_the_opening(floor, alfa):
    good_until = gtd(20270108)
    inside, outside = (alfa.buy(f"1@{price}", tags=good_until) for price in (9450, 9449))
    stopped = alfa.sell("1@9400", tags=good_until | stop(9400))
    floor.ops(f"closing-price {FUTURE} 10500", "clock set 2027-01-05T07:56:00")
    assert [alfa.outcome(order) for order in (inside, outside, stopped)] == [
        "open",
        *["cancelled FluctuationLimit"] * 2,
    ]


@pytest.mark.rule("F3")
@pytest.mark.parametrize("change", ["limit market FIBX fluctuation 0.1%", f"reference {FUTURE} 9100"])
def test_a_bid_that_the_limits_leave_above_them_goes_at_once(floor, alfa, change):
    above, below = alfa.buy("1@10020"), alfa.buy("1@9500")
    floor.ops(change)
    assert (alfa.outcome(above), alfa.outcome(below)) == ("cancelled FluctuationLimit", "open")


@pytest.mark.rule("F3", "A13")
def test_no_price_is_implied_beyond_a_limit(floor, alfa, beta):
    floor.ops("limit market FTEF fluctuation 0.02")
    beta.sell("1@3.99", "FTEFG7")
    beta.buy("1@0.02", "STEFF7G7")
    assert alfa.book("FTEFF7") == ("", "")
    order = alfa.buy("1@3.98", "FTEFF7")
    assert alfa.outcome(order) == "open"
    floor.ops("limit market FTEF fluctuation 0.03")
    assert alfa.fills(order) == "1@3.97"


@pytest.mark.rule("F3", "A13")
def test_a_time_spreads_legs_are_priced_within_their_limits(floor, alfa, beta):
    floor.ops("limit market FIBX fluctuation 5")
    beta.sell("1@19", "SIBXF7G7")
    fill = alfa.reports(alfa.buy("1@19", "SIBXF7G7"))[-1]
    assert [leg[637] for leg in fill.group(555)] == ["9996", "10015"]


@pytest.mark.rule("A12")
def test_a_close_can_be_finer_than_the_tick(open_floor):
    floor = open_floor("2027-01-04T17:29:10", SMALL_MARKET.replace("    close_step: 10\n", "    close_tick: 0.1\n"))
    floor.trade(10000, size=2)
    floor.trade(10001)
    floor.ops("clock set 2027-01-05T07:56:00")
    alfa, beta = floor["ALFA1"], floor["BETA1"]
    assert alfa.statistics()["previous"] == "10000.3"
    order = alfa.buy("1@10005")
    beta.sell("1@9995")
    floor.ops("clock advance 10m")
    assert alfa.fills(order) == "1@10000"

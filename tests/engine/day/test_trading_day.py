"""The calendar, the close and the change of day."""

import pytest

from tests.engine.day.test_auctions import phases
from tests.floor import FUTURE, Floor, gtd, stop


@pytest.mark.rule("A1", "A12")
@pytest.mark.parametrize(
    ("symbol", "second_before", "change"),
    [
        ("FIBXZ7", "2027-01-04T18:59:59", "CONTINUOUS CLOSED"),
        ("FTEFZ7", "2027-01-04T16:34:59", "CONTINUOUS CLOSED"),
        ("FIBXH8", "2027-12-24T12:59:59", "CONTINUOUS CLOSED"),  # half days
        ("XEURUSD", "2027-12-31T12:59:59", "CONTINUOUS CLOSED"),
        ("FIBXZ7", "2027-03-25T06:54:59", "CLOSED OPENING"),  # Madrid's summer time starts
        ("FIBXZ7", "2027-03-30T05:54:59", "CLOSED OPENING"),
        ("FIBXZ7", "2027-10-29T05:54:59", "CLOSED OPENING"),  # and ends
        ("FIBXZ7", "2027-11-01T06:54:59", "CLOSED OPENING"),
        ("XEURUSD", "2027-10-31T22:59:59", "CLOSED OPENING"),
        ("XEURUSD", "2027-03-12T21:59:59", "CONTINUOUS CLOSED"),  # New York's starts
        ("XEURUSD", "2027-03-15T20:59:59", "CONTINUOUS CLOSED"),
        ("XEURUSD", "2027-11-05T20:59:59", "CONTINUOUS CLOSED"),  # and ends
        ("XEURUSD", "2027-11-08T21:59:59", "CONTINUOUS CLOSED"),
    ],
)
def test_the_timetable_in_utc(open_floor, symbol, second_before, change):
    floor = open_floor(f"{second_before}+00:00")
    before = phases(floor, symbol)
    floor.ops("clock advance 1s")
    assert f"{before} {phases(floor, symbol)}" == change


@pytest.mark.rule("A1", "A12")
@pytest.mark.parametrize(
    ("last_day", "closed", "next_day"),
    [
        ("2026-12-31", "2027-01-01 2027-01-02 2027-01-03", "2027-01-04"),
        ("2027-03-25", "2027-03-26 2027-03-28 2027-03-29", "2027-03-30"),
        ("2026-12-24", "2026-12-25 2026-12-26", "2026-12-28"),
    ],
)
def test_holidays_and_weekends(open_floor, last_day, closed, next_day):
    floor = open_floor(f"{last_day}T10:00:00")
    alfa = floor["ALFA1"]
    for day in [*closed.split(), next_day]:
        floor.ops(f"clock set {day}T10:00:00")
        outcomes = {alfa.outcome(alfa.buy("1@9990", "FIBXM7")), alfa.outcome(alfa.buy("1@1.1", "XEURUSD"))}
        assert outcomes == {"open" if day == next_day else "rejected MarketClosed"}


@pytest.mark.rule("A12", "B2")
def test_day_orders_go_at_their_products_close_and_gtd_orders_keep_their_place(floor, alfa, beta):
    day_orders = [alfa.buy("1@4", "FTEFF7"), alfa.buy("1@9990"), alfa.buy("1@10020", tags=stop(10020))]
    day_orders.append(alfa.buy("1@10", "SIBXF7G7"))
    first, second = (alfa.buy("1@9990", tags=gtd("20270108")) for _ in range(2))
    waiting = alfa.buy("1@9980", tags=stop(9990) | gtd("20270108"))
    floor.ops("clock set 2027-01-04T17:35:00")
    assert [alfa.reports(order)[-1][39] for order in day_orders] == list("C000")
    floor.ops("clock set 2027-01-04T20:00:00")
    assert [alfa.reports(order)[-1][39] for order in day_orders] == list("CCCC")
    floor.ops("clock set 2027-01-05T10:00:00")
    assert alfa.book() == ("2@9990", "")
    beta.sell("1@9990")
    assert (alfa.fills(first), alfa.fills(second), alfa.outcome(waiting)) == ("1@9990", "", "open")
    assert alfa.book() == ("1@9990 1@9980", "")


@pytest.mark.rule("B2", "A12")
@pytest.mark.parametrize(
    ("symbol", "until", "last_day"),
    [
        (FUTURE, "20270104", "2027-01-04"),
        (FUTURE, "20270106", "2027-01-06"),
        (FUTURE, "20270110", "2027-01-08"),  # a Sunday
        (FUTURE, "20270201", "2027-01-15"),  # the contract's expiry
        ("FIBXM7", "20270329", "2027-03-25"),  # Easter Monday
    ],
)
def test_a_gtd_order_goes_at_the_last_close_on_or_before_its_date(floor, alfa, symbol, until, last_day):
    order = alfa.buy("1@9990", symbol, gtd(until))
    floor.ops(f"clock set {last_day}T19:59:59")
    assert alfa.outcome(order) == "open"
    floor.ops("clock advance 1s")
    assert alfa.outcome(order).startswith("expired")


@pytest.mark.rule("B2")
@pytest.mark.parametrize(("until", "status"), [("20270103", "8"), ("20270404", "0"), ("20270405", "8")])
def test_a_gtd_date_is_at_most_ninety_days_ahead(alfa, until, status):
    assert alfa.reports(alfa.buy("1@9990", "FIBXM7", gtd(until)))[-1][39] == status


@pytest.mark.rule("A12")
@pytest.mark.parametrize(
    ("trades", "command", "close"),
    [
        ([], "clock", "10000"),
        ([("12:00:00", 1, 10010), ("19:00:00", 1, 10020)], "clock", "10020"),
        (
            [("17:28:59", 9, 9990), ("17:29:00", 3, 10010), ("17:29:59", 1, 10030), ("17:30:01", 9, 10040)],
            "clock",
            "10015",
        ),
        ([("17:29:30", 1, 10010)], f"closing-price {FUTURE} 10033", "10033"),
    ],
)
def test_the_closing_price_becomes_the_next_days_reference(floor, alfa, trades, command, close):
    for time, size, price in trades:
        floor.ops(f"clock set 2027-01-04T{time}")
        floor.trade(price, size=size)
    floor.ops(command, "clock set 2027-01-04T20:00:00")
    today = alfa.statistics()
    assert (today["close"], today["previous"]) == (close, "10000")
    floor.ops("clock set 2027-01-05T07:00:00")
    tomorrow = alfa.statistics()
    assert (tomorrow["previous"], tomorrow.keys() & {"last", "close", "high", "low", "open"}) == (close, set())


@pytest.mark.rule("A12")
def test_open_interest_is_the_sum_of_long_positions_across_days(floor, alfa, beta, gama):
    for day, buyer, seller, size, interest in [
        (4, alfa, beta, 5, "5"),
        (5, gama, alfa, 2, "5"),
        (6, beta, alfa, 3, "2"),
    ]:
        floor.ops(f"clock set 2027-01-0{day}T11:00:00")
        buyer.buy(f"{size}@10000")
        seller.sell(f"{size}@10000")
        floor.ops(f"clock set 2027-01-0{day}T20:00:00")
        assert alfa.statistics()["interest"] == interest


@pytest.mark.rule("A12")
def test_an_expired_contract_is_delisted_and_a_new_one_listed(open_floor):
    floor = open_floor("2027-01-15T23:59:59")
    alfa, before = floor["ALFA1"], set(floor.state.listings)
    floor.ops("clock advance 1s")
    after = set(floor.state.listings)
    assert {FUTURE, "SIBXF7G7", "SIBXF7Z7"} <= before - after
    assert {"FIBXJ7", "SIBXG7J7", "SIBXH7J7", "SIBXJ7M7"} <= after - before
    floor.ops("clock set 2027-01-18T10:00:00")
    assert alfa.outcome(alfa.buy("1@10000")) == "rejected UnknownSymbol"
    assert alfa.outcome(alfa.buy("1@10000", "FIBXJ7")) == "open"


@pytest.mark.rule("A1", "A12")
def test_one_jump_of_the_clock_tells_the_same_story_as_many_steps():
    stories = []
    for commands in (["clock advance 96h"], ["clock advance 3h"] * 32):
        floor = Floor("2027-01-14T07:56:00")
        floor["ALFA1"].buy("2@10000", tags=gtd("20270120"))
        floor["BETA1"].sell("1@10000")
        floor.ops(*commands)
        stories.append(floor.story())
    assert stories[0] == stories[1]
    assert [line.split()[-1] for line in stories[0] if line.startswith(f"phase {FUTURE}")] == [
        *("CONTINUOUS", "CLOSED", "OPENING_AUCTION", "CONTINUOUS", "CLOSED")
    ]
    assert "trade FIBXF7 1@10000 M" in stories[0]

"""Volatility ranges, and the auctions that they start."""

import pytest

from tests.engine.day.test_auctions import phases
from tests.floor import EXAMPLE, FOK, FUTURE, IOC, stop

FX = "XEURUSD"
NARROW_STOCK_RANGE = EXAMPLE.replace("range: 5%", "range: 0.5%")


def cross(floor, price, symbol=FUTURE):
    """Try to trade one contract, waiting out any latency protection; returns the fills."""
    floor["SIMC1"].sell(f"1@{price}", symbol)
    order = floor["SIMD1"].buy(f"1@{price}", symbol)
    floor.ops("clock advance 10ms")
    return floor["SIMD1"].fills(order)


@pytest.mark.rule("A8")
@pytest.mark.parametrize(
    ("price", "phase"), [(9949, "VOLATILITY"), (9950, "CONTINUOUS"), (10050, "CONTINUOUS"), (10051, "VOLATILITY")]
)
def test_the_range_includes_its_ends(floor, price, phase):
    assert (bool(cross(floor, price)), phases(floor, FUTURE)) == (phase == "CONTINUOUS", phase)


@pytest.mark.rule("A8")
@pytest.mark.parametrize(
    ("order", "tags", "fills", "outcome", "phase", "book"),
    [
        ("4@10051", {}, "2@10050", "open", "VOLATILITY", ("2@10051", "2@10051")),
        ("4", {}, "2@10050", "open", "VOLATILITY", ("2@10051", "2@10051")),
        ("4@10051", IOC, "2@10050", "cancelled Auc", "VOLATILITY", ("", "2@10051")),
        ("4@10051", FOK, "", "cancelled Auc", "CONTINUOUS", ("", "2@10050 2@10051")),
        ("5@10051", FOK, "", "cancelled Fok", "CONTINUOUS", ("", "2@10050 2@10051")),
        ("2@10060", FOK, "2@10050", "filled", "CONTINUOUS", ("", "2@10051")),
    ],
)
def test_an_order_that_would_trade_outside(floor, alfa, beta, order, tags, fills, outcome, phase, book):
    alfa.sell("2@10050")
    alfa.sell("2@10051")
    bid = beta.buy(order, tags=tags)
    assert (beta.fills(bid), beta.outcome(bid), phases(floor, FUTURE), beta.book()) == (fills, outcome, phase, book)


@pytest.mark.rule("A8")
def test_a_triggered_stop_starts_an_auction_too(floor, alfa, beta):
    alfa.sell("1@10090")
    order = beta.buy("1@10090", tags=stop(10010))
    floor.trade(10010)
    assert (beta.fills(order), phases(floor, FUTURE)) == ("", "VOLATILITY")
    floor.ops(f"auction end {FUTURE}")
    assert beta.fills(order) == "1@10090"


@pytest.mark.rule("A8")
@pytest.mark.parametrize(
    ("steps", "phase"),
    [
        ([("1.105", 4), ("1.106", 0)], "VOLATILITY"),
        ([("1.105", 6), ("1.106", 0)], "CONTINUOUS"),
        ([("1.105", 6), ("1.11", 6), ("1.112", 0)], "VOLATILITY"),
        ([("1.105", 6), ("1.11", 55), ("1.112", 0)], "CONTINUOUS"),
    ],
)
def test_xrolling_fx_looks_back_five_seconds_and_a_minute(open_floor, steps, phase):
    floor = open_floor(market=EXAMPLE.replace("price_filter: 1%", "price_filter: 5%"))
    for price, wait_s in steps:
        assert phases(floor, FX) == "CONTINUOUS"
        cross(floor, price, FX)
        if wait_s:
            floor.ops(f"clock advance {wait_s}s")
    assert phases(floor, FX) == phase


@pytest.mark.rule("A8")
def test_an_auctions_price_resets_the_look_back(floor):
    assert cross(floor, "1.107", FX) == ""
    floor.ops(f"auction end {FX}")
    assert cross(floor, "1.108", FX) == "1@1.108"


@pytest.mark.rule("A9", "A10")
@pytest.mark.parametrize(
    ("symbol", "price", "products"),
    [
        (FUTURE, 10060, "FIBX SIBX"),
        ("FIBXG7", 10070, "FIBX SIBX"),
        ("FIBXH7", 10080, ""),
        ("FMIXF7", 10060, "FMIX SMIX"),
        ("FMICG7", 10070, "FMIC SMIC"),
        ("FTEFM7", "4.04", "FTEF STEF"),
        (FX, "1.107", FX),
    ],
)
def test_the_scope_of_an_auction_and_only_the_supervisor_ends_it(open_floor, symbol, price, products):
    floor = open_floor(market=NARROW_STOCK_RANGE)

    def in_auction():
        return {name for name in floor.state.listings if phases(floor, name) == "VOLATILITY"}

    assert bool(cross(floor, price, symbol)) == (not products)
    floor.ops("clock advance 1h")
    assert in_auction() == {listing.symbol for code in products.split() for listing in floor.state.by_product[code]}
    if products:
        floor.ops(f"auction end {symbol}")
    assert (in_auction(), floor["ALFA1"].statistics(symbol)["last"]) == (set(), str(price))


@pytest.mark.rule("A10")
def test_an_unattended_venue_ends_the_auction_itself(open_floor):
    floor = open_floor(market=EXAMPLE + "\nsupervision: {end_volatility_auction_after: 5m}\n")
    cross(floor, 10060)
    floor.ops("clock advance 299s")
    assert phases(floor, FUTURE, "FIBXZ7") == "VOLATILITY VOLATILITY"
    floor.ops("clock advance 31s")
    assert (phases(floor, FUTURE, "FIBXZ7"), floor.story("^trade")) == (
        "CONTINUOUS CONTINUOUS",
        ["trade FIBXF7 1@10060 M"],
    )


@pytest.mark.rule("A10", "A12")
def test_an_auction_still_running_at_the_close_lapses(floor):
    cross(floor, 10060)
    floor.ops("clock set 2027-01-05T10:00:00")
    assert (floor.story("^(trade|expired)"), phases(floor, FUTURE)) == (
        ["expired o1 EndOfDay", "expired o2 EndOfDay"],
        "CONTINUOUS",
    )

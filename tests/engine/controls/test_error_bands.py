"""How far from the reference a trade must be to be erroneous, and where the limit price lies."""

from decimal import Decimal

import pytest

from tests.floor import SMALL_MARKET

pytestmark = [pytest.mark.rule("E2"), pytest.mark.rule("E3")]

# The F8 options expire on 21 January 2028.
LONG_MARKET = SMALL_MARKET.replace("{weeks: 2, months: 3}", "{months: 13}", 1).replace(
    "european, expiries: *six", "european, expiries: {months: 13}"
)
ONE_YEAR, OVER_A_YEAR = "2027-01-21T10:00:00", "2027-01-20T10:00:00"


def claim_both_sides(floor, symbol, price):
    seller, buyer = floor["BETA1"], floor["ALFA1"]
    sell, buy = seller.sell(f"1@{price}", symbol), buyer.buy(f"1@{price}", symbol)
    assert buyer.outcome(buy) == "filled"
    orders = buyer.reports(buy)[0][37], seller.reports(sell)[0][37]
    return [floor.ops(f"claim {order}").partition(",")[0] for order in orders]


def limit(floor, claim, reference):
    return Decimal(floor.ops(f"claim-reference {claim} {reference}").splitlines()[-1].split()[5])


def distances(floor, claims, references):
    """The same each way, or the test fails."""
    above = [limit(floor, claims[0], reference) - Decimal(reference) for reference in references]
    assert above == [Decimal(reference) - limit(floor, claims[1], reference) for reference in references]
    return above


@pytest.mark.parametrize(
    ("at", "share", "references", "expected"),  # the minimum, the percentage and the maximum
    [
        (ONE_YEAR, None, "20 100 400", "6 15 25"),
        (OVER_A_YEAR, None, "20 100 400", "8 20 30"),
        (ONE_YEAR, "25.01", "0.3 1 3", "0.10 0.17 0.20"),
        (OVER_A_YEAR, "25.01", "0.3 1 3", "0.10 0.20 0.25"),
        (ONE_YEAR, "25", "0.3 0.94 3", "0.10 0.14 0.15"),
        (OVER_A_YEAR, "25", "0.3 1 3", "0.10 0.17 0.20"),
        (ONE_YEAR, "10.01", "0.3 0.94 3", "0.10 0.14 0.15"),
        (OVER_A_YEAR, "10.01", "0.3 1 3", "0.10 0.17 0.20"),
        (ONE_YEAR, "10", "0.3 0.75 3", "0.05 0.09 0.10"),
        (OVER_A_YEAR, "10", "0.3 0.94 3", "0.05 0.14 0.15"),
    ],
)
def test_each_row_of_the_option_bands(open_floor, at, share, references, expected):
    floor = open_floor(at, LONG_MARKET)
    floor.ops("limit market OIBX price 5000", "limit market OTEFEU price 50", f"underlying TEF --price {share or 4}")
    claims = claim_both_sides(floor, "CTEFEU400F8" if share else "CIBX10000F8", 1)
    floor.ops("underlying TEF --price 17" if share == "10" else "underlying TEF --price 3")  # too late to count
    assert distances(floor, claims, references.split()) == [*map(Decimal, expected.split())]


@pytest.mark.parametrize(
    ("symbol", "price", "fast", "expected"),
    [
        ("FIBXF7", "10000", "", "200"),
        ("FIBXF7", "10000", "IBX", "400"),
        ("FMIXF7", "10010", "", "200"),  # 200.2, on the tick
        ("FIBBF7", "650", "", "13"),
        ("FIBBF7", "650", "IBB", "26"),
        ("FIDVZ7", "400", "", "40"),
        ("FB10H7", "125", "", "0.93"),
        ("FTEFF7", "4", "", "0.05"),  # the filter's minimum
        ("FTEFDH7", "0.3", "", "0.1"),
        ("SIBXF7G7", "10", "", "20"),
        ("STEFF7G7", "0", "", "0.1"),
    ],
)
def test_the_limit_price_of_futures_and_time_spreads(open_floor, symbol, price, fast, expected):
    floor = open_floor(market=SMALL_MARKET)
    floor.ops(f"fast-market {fast} on" if fast else "clock")
    claims = claim_both_sides(floor, symbol, price)
    floor.ops(f"fast-market {fast} off" if fast else "clock")
    assert distances(floor, claims, [price]) == [Decimal(expected)]


@pytest.mark.parametrize(
    ("symbol", "price", "inside", "outside", "distance"),
    [
        ("SIBXF7G7", "10", "0", "-0.5", "10"),
        ("SB10H7M7", "0", "-0.25", "-0.26", "0.25"),
        ("STEFF7G7", "0", "-0.05", "-0.06", "0.05"),
    ],
)
def test_a_time_spread_can_be_erroneous_and_still_stand(open_floor, symbol, price, inside, outside, distance):
    floor = open_floor(market=SMALL_MARKET)
    claim, _ = claim_both_sides(floor, symbol, price)
    assert f"within {distance} of the reference" in floor.ops(f"claim-reference {claim} {inside}")
    assert "within the limit price" in floor.ops(f"claim-reference {claim} {outside}")

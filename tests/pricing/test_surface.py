"""Closes are made here from a known surface, with a formula of the test's own, and the venue must find it again."""

import math
from datetime import date
from statistics import NormalDist

import pytest
from msgspec.structs import replace

from tests.floor import SMALL_MARKET
from venue.market.table_row import TableRow
from venue.market.units import ONE

TODAY, LAST_CLOSE = date(2027, 1, 4), date(2026, 12, 31)
MARCH, JUNE, DECEMBER = date(2027, 3, 19), date(2027, 6, 18), date(2027, 12, 17)
FORWARDS, RATE = {MARCH: 10_000, DECEMBER: 9_700}, 0.03
STRIKES = range(8500, 11501, 250)
FUTURE = TableRow("FIBXH7", "FIBX", MARCH, close=10_000 * ONE)


def smile(strike):
    return 0.2 - (strike - 10_000) / 50_000


def black(right, strike, expiry, day=TODAY, forward=None, volatility=None, rate=RATE):
    forward, years, sign = forward or FORWARDS[expiry], (expiry - day).days / 365, 1 if right == "C" else -1
    deviation = (volatility or smile(strike)) * math.sqrt(years)
    upper, normal = math.log(forward / strike) / deviation + deviation / 2, NormalDist().cdf
    return (
        math.exp(-rate * years) * sign * (forward * normal(sign * upper) - strike * normal(sign * (upper - deviation)))
    )


def option(right, strike, expiry, has_close=True):
    close = round(black(right, strike, expiry, LAST_CLOSE)) * ONE if has_close else None
    return TableRow(f"{right} {strike} {expiry:%b}", "OIBX", expiry, right, strike * ONE, close)


CHAIN = [option(right, strike, expiry) for expiry in FORWARDS for strike in STRIKES for right in "CP"]


@pytest.fixture
def floor(open_floor):
    unquoted = option("C", 10_125, MARCH, False), option("C", 10_000, JUNE, False)
    return open_floor(market=SMALL_MARKET, table=[FUTURE, *CHAIN, *unquoted])


def base(floor, symbol):
    return float(floor.ops(f'base-price "{symbol}"'))


def worst_miss(floor, day=TODAY, move=1.0):
    right_prices = (black(one.right, one.strike / ONE, one.expiry, day, FORWARDS[one.expiry] * move) for one in CHAIN)
    return max(abs(base(floor, one.symbol) - price) for one, price in zip(CHAIN, right_prices, strict=True))


@pytest.mark.rule("F1")
def test_the_rate_the_forwards_and_the_smiles_are_found_again_and_follow_the_future(floor):
    assert worst_miss(floor) < 1.5
    floor.trade(10_040, "FIBXH7")
    assert worst_miss(floor, move=1.004) < 1.5
    _, _, rate, forward, _, volatility, source = floor.ops("surface IBX").splitlines()[-1].split()
    figures = float(rate[:-1]), float(forward), float(volatility[:-1])
    assert (figures, source) == (pytest.approx((3, 9700, 20.5), abs=0.6), "closes")


def test_a_new_strike_and_a_new_expiry_are_interpolated(floor):
    assert base(floor, "C 10125 Mar") == pytest.approx(black("C", 10_125, MARCH), abs=1)
    assert base(floor, "C 10000 Jun") == pytest.approx(black("C", 10_000, JUNE, forward=9_902), abs=3)


@pytest.mark.parametrize("closes", [(None, None), (500, 0), (900, 400), (0, 0)], ids=str)
def test_a_close_that_is_missing_intrinsic_or_stale_is_passed_over(open_floor, closes):
    spoilt = {f"{right} 9500 Mar": close and close * ONE for right, close in zip("CP", closes, strict=True)}
    rows = [replace(one, close=spoilt[one.symbol]) if one.symbol in spoilt else one for one in CHAIN]
    assert worst_miss(open_floor(market=SMALL_MARKET, table=[FUTURE, *rows])) < 1.5


def test_the_venues_own_closes_carry_it_to_later_days(floor):
    floor.ops("clock set 2027-01-07T10:00:00")
    assert worst_miss(floor, date(2027, 1, 7)) < 3


@pytest.mark.parametrize(
    ("line", "undo", "given"),
    [
        ("underlying IBX --volatility 20%", "underlying IBX --volatility implied", {"volatility": 0.2}),
        ("underlying IBX --rate 0%", "underlying IBX --rate implied", None),
        ("rate IBX 90 9%", "rate IBX 90 none", None),
        ("smile IBX 2027-12-17 9000=30% 10000=20%", "smile IBX 2027-12-17 none", {"volatility": 0.25}),
        ("forward IBX 2027-12-17 9900", "forward IBX 2027-12-17 none", {"forward": 9900}),
    ],
)
def test_what_an_operator_gives_comes_first_until_it_is_taken_away(floor, line, undo, given):
    before = base(floor, "P 9500 Dec"), floor.ops("surface IBX")
    floor.ops(line)
    floor.restart()
    if given:
        assert base(floor, "P 9500 Dec") == pytest.approx(black("P", 9500, DECEMBER, **given), abs=1.5)
    else:
        assert {row.split()[2] for row in floor.ops("surface IBX").splitlines()[1:]} == {line.split()[-1]}
    floor.ops(undo)
    assert (base(floor, "P 9500 Dec"), floor.ops("surface IBX")) == before


@pytest.mark.parametrize(
    ("line", "refusal"),
    [
        ("smile IBX 2027-12-16 9000=30%", "UnknownSymbol: no option on IBX expires on 2027-12-16"),
        ("smile IBX 2027-12-17 9000 30%", "BadCommand: POINTS: write each as STRIKE=VOLATILITY"),
        ("forward IBX 2027-12-17 97", "BadPrice: 97 is too far from the underlying"),
        ("rate IBX 99999 1%", "BadCommand: DAYS: at most 36500"),
    ],
)
def test_a_bad_command_names_its_cause(floor, line, refusal):
    assert floor["OPS"].command(line).startswith(refusal)


@pytest.mark.parametrize(("traded", "source"), [(2, "given"), (3, "closes")])
def test_a_market_listed_by_rule_gets_a_smile_from_three_closes(open_floor, traded, source):
    floor = open_floor(market=SMALL_MARKET)
    for strike in (9900, 10_000, 10_100)[:traded]:
        floor.trade(round(black("C", strike, MARCH, forward=10_020, volatility=0.23, rate=0)), f"CIBX{strike}H7")
    floor.ops("clock set 2027-01-05T10:00:00")
    volatility, said = floor.ops("surface IBX").split()[-2:]
    assert (round(float(volatility[:-1])), said) == ({"given": 20, "closes": 23}[source], source)


def test_a_stock_options_closes_imply_a_dividend_that_nobody_gave(open_floor):
    def row(right, strike):
        close = round(black(right, strike, JUNE, LAST_CLOSE, 3.8, 0.3, 0), 2)
        return TableRow(f"{right}{strike}", "OTEFEU", JUNE, right, round(strike * ONE), round(close * ONE))

    rows = [row(right, strike) for strike in (3.4, 3.6, 3.8, 4.0, 4.2) for right in "CP"]
    floor = open_floor(market=SMALL_MARKET, table=rows)
    floor.ops("underlying TEF --price 4.20")
    assert base(floor, "C4.0") == pytest.approx(black("C", 4, JUNE, TODAY, 3.99, 0.3, 0), abs=0.01)


def test_futures_listed_by_rule_do_not_overrule_the_parity_of_a_tables_options(open_floor):
    rows = [replace(one, strike=one.strike + 3000 * ONE) for one in CHAIN if one.expiry == MARCH]
    floor = open_floor(market=SMALL_MARKET, table=rows)
    assert base(floor, "P 10000 Mar") == pytest.approx(black("P", 10_000, MARCH), abs=3)


def test_options_keep_their_forward_when_the_tables_last_future_expires(open_floor):
    future = TableRow("FIBXF7", "FIBX", date(2027, 1, 5), close=13_000 * ONE)
    floor = open_floor(market=SMALL_MARKET, table=[future, *(one for one in CHAIN if one.expiry == DECEMBER)])
    floor.ops("clock set 2027-01-07T10:00:00")
    assert base(floor, "C 10000 Dec") == pytest.approx(black("C", 10_000, DECEMBER, date(2027, 1, 7)), abs=3)


def test_a_mistyped_close_in_a_thin_expiry_does_not_spoil_its_partner(open_floor):
    call, put, other = option("C", 10_250, MARCH), option("P", 10_250, MARCH), option("C", 10_500, MARCH)
    floor = open_floor(market=SMALL_MARKET, table=[FUTURE, replace(call, close=call.close * 10), put, other])
    assert base(floor, put.symbol) == pytest.approx(black("P", 10_250, MARCH), abs=3)

"""Listed strikes and theoretical prices."""

import math
from statistics import NormalDist

import pytest

from tests.floor import SMALL_MARKET, Floor
from venue.pricing import options

pytestmark = pytest.mark.rule("F1")
CALL = "CIBX10000F7"


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def base(floor, symbol):
    return float(floor.ops(f"contracts {symbol}").splitlines()[1].split()[3])


def black_call(forward, strike, days, volatility):
    deviation, cdf = volatility * math.sqrt(days / 365), NormalDist().cdf
    d1 = math.log(forward / strike) / deviation + deviation / 2
    return forward * cdf(d1) - strike * cdf(d1 - deviation)


def test_strikes_surround_the_close_in_weekly_and_monthly_expiries(floor):
    listed = {line.split()[0] for line in floor.ops("contracts OIBX").splitlines()}
    for expiry in ("W2F7", "F7", "W4F7"):
        assert {f"{right}IBX{strike}{expiry}" for right in "CP" for strike in (9900, 10000, 10100)} <= listed
    assert not {"CIBX10200F7", "CIBX10000W3F7"} & listed


@pytest.mark.parametrize(
    ("terms", "forward", "value"),
    [
        (options.Terms(True, 100, 365, 0.2, 0), 100, 7.9656),
        (options.Terms(False, 19, 0.75 * 365, 0.28, 0.1), 19, 1.7011),
        (options.Terms(False, 20, 365 / 3, 0.25, 0.09), 20, 1.1166),
    ],
)
def test_known_black_76_values(terms, forward, value):
    assert options.black76(terms, forward)[0] == pytest.approx(value, abs=1e-4)


def test_index_options_follow_the_front_future_with_no_call_to_the_library(floor, alfa, monkeypatch):
    assert base(floor, CALL) == pytest.approx(black_call(10000, 10000, 11, 0.2), abs=0.01)
    assert alfa.attempt("1@220", CALL) == "rejected PriceFilter"
    monkeypatch.setattr(options, "ql", None)
    floor.trade(10020)
    assert base(floor, CALL) == pytest.approx(black_call(10020, 10000, 11, 0.2), abs=0.05)
    assert base(floor, "CIBX10000G7") == pytest.approx(black_call(10030, 10000, 46, 0.2), abs=0.05)
    assert alfa.attempt("1@220", CALL) == "open"


def test_american_options_are_worth_more_when_early_exercise_can_pay(open_floor):
    floor = open_floor()

    def premium(right):
        return base(floor, f"{right}TEFAM400Z7") - base(floor, f"{right}TEFEU400Z7")

    floor.ops("underlying TEF --rate 5%")
    assert premium("C") == pytest.approx(0, abs=1e-4)
    assert 0.005 < premium("P") < 0.05
    floor.ops("dividend TEF 2027-12-01 0.30")
    assert premium("C") > 0.05


def test_a_replay_never_calls_the_library(monkeypatch):
    floor = Floor(market=SMALL_MARKET)
    alfa = floor["ALFA1"]
    assert alfa.attempt("1@300", CALL) == "rejected PriceFilter"
    floor.ops("underlying IBX --volatility 40%", "underlying TEF --rate 3%", "clock set 2027-01-05T10:00:00")
    assert alfa.attempt("1@300", CALL) == "open"
    monkeypatch.setattr(options, "ql", None)
    floor.close()

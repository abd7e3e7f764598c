"""Option values from QuantLib, as (value, delta, gamma)."""

import math
from bisect import bisect_left
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

import QuantLib as ql

DAYS_A_YEAR = 365
# An option still has some time value on its last morning.
_LEAST_DAYS = 0.25
_TIME_STEPS, _PRICE_STEPS = 30, 101
# Only spans of days matter, so any date will do for today.
_TODAY = ql.Date(1, 1, 2020)
ql.Settings.instance().evaluationDate = _TODAY

Greeks = tuple[float, float, float]
Dividends = list[tuple[int, int]]  # days from today, amount


class Terms(NamedTuple):
    is_call: bool
    strike: int
    days: int
    volatility: float
    rate: float


def black76(terms: Terms, forward: float) -> Greeks:
    years = max(terms.days, _LEAST_DAYS) / DAYS_A_YEAR
    deviation, discount = terms.volatility * math.sqrt(years), math.exp(-terms.rate * years)
    model = ql.BlackCalculator(_payoff(terms, 1), forward, deviation, discount)
    return model.value(), model.deltaForward(), model.gammaForward()


def implied_volatility(terms: Terms, forward: float, price: float) -> float | None:
    """The inverse of `black76`, whose own volatility is not read. None if no volatility gives that price."""
    years, kind = max(terms.days, _LEAST_DAYS) / DAYS_A_YEAR, ql.Option.Call if terms.is_call else ql.Option.Put
    try:
        deviation = ql.blackFormulaImpliedStdDev(
            kind, terms.strike / forward, 1.0, price / forward, math.exp(-terms.rate * years)
        )
    except RuntimeError:
        return None
    return float(deviation / math.sqrt(years))


def interpolate(points: Sequence[tuple[float, float]], at: float) -> float:
    """Along straight lines between points that are in order, and level beyond the ends."""
    if not points[0][0] < at < points[-1][0]:
        return points[0 if at <= points[0][0] else -1][1]
    index = bisect_left(points, (at,))
    places, values = (ql.Array(list(column)) for column in zip(*points[index - 1 : index + 1], strict=True))
    return float(ql.LinearInterpolation(places, values)(at))


def may_pay_early(terms: Terms, dividends: Dividends) -> bool:
    """If not, an American option is worth just what a European one is."""
    return terms.days > 0 and (bool(dividends) or (terms.rate < 0 if terms.is_call else terms.rate > 0))


def american(terms: Terms, spot: int, dividends: Dividends) -> Greeks:
    """By finite differences, with cash dividends, in units of the spot price."""
    count = ql.Actual365Fixed()
    process = ql.BlackScholesProcess(
        ql.QuoteHandle(ql.SimpleQuote(1.0)),
        ql.YieldTermStructureHandle(ql.FlatForward(_TODAY, terms.rate, count)),
        ql.BlackVolTermStructureHandle(ql.BlackConstantVol(_TODAY, ql.NullCalendar(), terms.volatility, count)),
    )
    schedule = ql.DividendVector([_TODAY + wait for wait, _ in dividends], [amount / spot for _, amount in dividends])
    option = ql.VanillaOption(_payoff(terms, spot), ql.AmericanExercise(_TODAY, _TODAY + terms.days))
    option.setPricingEngine(ql.FdBlackScholesVanillaEngine(process, schedule, _TIME_STEPS, _PRICE_STEPS, 2))
    with suppress(RuntimeError):
        greeks = option.NPV() * spot, option.delta(), option.gamma() / spot
        if all(map(math.isfinite, greeks)):
            return greeks
    # No grid fits, as when the dividends equal or exceed the share. What exercise pays now is still a floor.
    sign = 1 if terms.is_call else -1
    payoff = max(sign * (spot - terms.strike), 0)
    return payoff, sign if payoff else 0, 0


def _payoff(terms: Terms, unit: int) -> object:
    return ql.PlainVanillaPayoff(ql.Option.Call if terms.is_call else ql.Option.Put, terms.strike / unit)

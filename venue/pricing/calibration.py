"""What one expiry's previous closes imply: its rate, its forward and its smile."""

import math
from functools import lru_cache
from statistics import median
from typing import NamedTuple

from venue.pricing import options

Points = tuple[tuple[float, float], ...]

_PAIRS_FOR_A_RATE, _PAIRS_FOR_A_FORWARD = 4, 5
_MOST_RATE_ERROR = 0.01  # that a tick's rounding could cause
_RATES, _VOLATILITIES = (-0.05, 0.25), (0.01, 5.0)
_NEIGHBOURS, _MOST_STRAY = 2, 0.25


class Closes(NamedTuple):
    days: int  # from those closes to the expiry
    tick: int
    calls: tuple[tuple[int, int], ...]  # strike and close, by strike
    puts: tuple[tuple[int, int], ...]


@lru_cache(maxsize=4096)
def rate(closes: Closes) -> float | None:
    """For European options, a call less its put falls with the strike at the discount factor."""
    pairs, years = _calls_less_puts(closes), closes.days / options.DAYS_A_YEAR
    if len(pairs) < _PAIRS_FOR_A_RATE:
        return None
    spans = [(low, high) for low, high in zip(pairs, pairs[len(pairs) // 2 :], strict=False)]
    discount = median((low[1] - high[1]) / (high[0] - low[0]) for low, high in spans)
    if discount <= 0 or closes.tick / median(high[0] - low[0] for low, high in spans) / years > _MOST_RATE_ERROR:
        return None
    found = -math.log(discount) / years
    return found if _RATES[0] <= found <= _RATES[1] else None


@lru_cache(maxsize=4096)
def forward(closes: Closes, rate: float) -> float | None:
    """By put-call parity, at the strikes nearest the money, where early exercise matters least."""
    nearest = sorted(_calls_less_puts(closes), key=lambda pair: abs(pair[1]))[:_PAIRS_FOR_A_FORWARD]
    growth = math.exp(rate * closes.days / options.DAYS_A_YEAR)
    found = median(strike + difference * growth for strike, difference in nearest) if nearest else 0
    return found if found > 0 else None


@lru_cache(maxsize=4096)
def smile(closes: Closes, forward: float, rate: float) -> Points:
    """Strike and volatility. At each strike the option that is out of the money says most."""
    implied: dict[int, list[float]] = {}  # by strike, the one that is out of the money first
    for is_call, series in ((True, closes.calls), (False, closes.puts)):
        for strike, close in series:
            payoff = max(forward - strike if is_call else strike - forward, 0)
            # A close at or next to its intrinsic value fits almost any volatility.
            if close - payoff < closes.tick * (2 if payoff else 0.75):
                continue
            found = options.implied_volatility(options.Terms(is_call, strike, closes.days, 0, rate), forward, close)
            if found is not None and _VOLATILITIES[0] <= found <= _VOLATILITIES[1]:
                implied.setdefault(strike, []).insert(1 if payoff else 0, found)
    usual = median(one for pair in implied.values() for one in pair) if implied else 0
    points = sorted((strike, _sounder(pair, usual)) for strike, pair in implied.items())
    return tuple(point for index, point in enumerate(points) if not _is_stray(points, index))


def _sounder(pair: list[float], usual: float) -> float:
    """The first, unless the call and the put are so far apart that one must be mistyped."""
    return min(pair, key=lambda one: abs(math.log(one / usual))) if max(pair) > 2 * min(pair) else pair[0]


def _calls_less_puts(closes: Closes) -> list[tuple[int, int]]:
    """A close of nothing may only be missing."""
    puts = dict(closes.puts)
    return [(strike, call - puts[strike]) for strike, call in closes.calls if call and puts.get(strike)]


def _is_stray(points: list[tuple[int, float]], index: int) -> bool:
    """Far from the middle one of its neighbours, as a stale or mistyped close is. A steep wing is not."""
    if len(points) < 2 * _NEIGHBOURS:
        return False
    volatility = points[index][1]
    if 0 < index < len(points) - 1:
        reach = min(_NEIGHBOURS, index, len(points) - 1 - index)
        return abs(volatility / median(one for _, one in points[index - reach : index + reach + 1]) - 1) > _MOST_STRAY
    inner = points[1:4] if index == 0 else points[-4:-1]
    return abs(math.log(volatility / median(one for _, one in inner))) > math.log(2)

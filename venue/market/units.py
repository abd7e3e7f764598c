"""Prices, money, multipliers and fractions are whole millionths; times are nanoseconds since 1970, UTC."""

import re
from functools import lru_cache
from typing import Final

ONE: Final = 1_000_000
# The journal's integers have 64 bits. They must hold an order's value, and an option's curvature near its expiry.
MAX_PRICE: Final = 10_000_000 * ONE

MILLISECOND: Final = 1_000_000
SECOND: Final = 1000 * MILLISECOND
MINUTE: Final = 60 * SECOND
HOUR: Final = 60 * MINUTE
DAY: Final = 24 * HOUR
NEVER: Final = 2**62 - 1

_DURATION_UNITS: Final = {"d": DAY, "h": HOUR, "m": MINUTE, "s": SECOND, "ms": MILLISECOND}
_DECIMAL: Final = re.compile(r"(-?)0*([0-9]{0,12})(?:\.([0-9]{0,6})0*)?")


@lru_cache(maxsize=16384)
def parse_decimal(text: str) -> int:
    """`4.05` as 4_050_000, exactly."""
    match = _DECIMAL.fullmatch(text)
    if match is None or not text.strip("-."):
        raise ValueError(f"{text!r} is not a number like 4.05, with at most 12 digits before the point and 6 after")
    sign, whole, fraction = match.groups("")
    millionths = int(whole + fraction.ljust(6, "0"))
    return -millionths if sign else millionths


@lru_cache(maxsize=16384)
def decimal(millionths: int) -> str:
    """4_050_000 as `4.05`."""
    whole, fraction = divmod(abs(millionths), ONE)
    return f"{'-' if millionths < 0 else ''}{whole}.{fraction:06}".rstrip("0").rstrip(".")


def parse_count(text: str) -> int:
    if not re.fullmatch("[0-9]{1,12}", text):
        raise ValueError(f"{text!r} is not a whole number of at most 12 digits")
    return int(text)


def parse_percent(text: str) -> int:
    """`1.5%` as the fraction 15_000 millionths."""
    if not text.endswith("%"):
        raise ValueError(f"{text!r} is not a percentage like 1.5%")
    fraction, rest = divmod(parse_decimal(text[:-1].strip()), 100)
    if rest:
        raise ValueError(f"{text!r} has more than 4 decimals")
    return fraction


def percent(fraction: int) -> str:
    return f"{decimal(fraction * 100)}%"


def parse_duration(text: str) -> int:
    match = re.fullmatch(r"([0-9]+(?:\.[0-9]+)?) ?(ms|s|m|h|d)", text)
    if match is None:
        raise ValueError(f"{text!r} is not a duration like 90s (units: ms, s, m, h, d)")
    return parse_decimal(match[1]) * _DURATION_UNITS[match[2]] // ONE


def duration(span_ns: int) -> str:
    for unit, size in _DURATION_UNITS.items():
        if span_ns and span_ns % size == 0:
            return f"{span_ns // size}{unit}"
    return f"{decimal(span_ns)}ms"


def divide(dividend: int, divisor: int) -> int:
    """The nearest whole quotient, halves up."""
    return (2 * dividend + divisor) // (2 * divisor)


def round_to(price: int, tick: int) -> int:
    return divide(price, tick) * tick

"""The kinds of value that a market file holds, and the functions that read their text."""

import re
from datetime import date, datetime, timedelta
from typing import Final
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from attrs import frozen
from msgspec import Struct

from venue.market import units

MADRID: Final = "Europe/Madrid"
MAXIMUM: Final = 10**12


@frozen
class LocalTime:
    minutes: int
    zone: str = MADRID

    def on(self, day: date) -> int:
        local = datetime(day.year, day.month, day.day, tzinfo=ZoneInfo(self.zone)) + timedelta(minutes=self.minutes)
        return int(local.timestamp()) * units.SECOND


class Distance(Struct, frozen=True):
    """A price distance, as a fraction of some base price or in points."""

    amount: int
    relative: bool

    def around(self, base: int) -> int:
        return abs(base) * self.amount // units.ONE if self.relative else self.amount

    def __str__(self) -> str:
        return units.percent(self.amount) if self.relative else units.decimal(self.amount)


def parse_distance(text: str) -> Distance:
    relative = text.endswith("%")
    return Distance(_above_zero(units.parse_percent(text) if relative else units.parse_decimal(text)), relative)


def parse_positive(text: str) -> int:
    return _above_zero(units.parse_decimal(text))


def parse_volume(text: str) -> int:
    return MAXIMUM if text.lower() == "maximum" else _above_zero(units.parse_count(text))


def parse_rate(text: str) -> int:
    return _percent_within(text, "-20%", "100%")


def parse_volatility(text: str) -> int:
    return _percent_within(text, "0.1%", "500%")


def parse_date(text: str) -> date:
    try:
        return datetime.strptime(text, "%Y-%m-%d").date()
    except ValueError:
        raise ValueError(f"{text!r} is not a date like 2027-01-04") from None


def parse_code(text: str) -> str:
    if not re.fullmatch("[A-Z0-9_]{1,16}", text):
        raise ValueError(f"{text!r} is not a code of 1 to 16 capital letters, digits or _")
    return text


def _percent_within(text: str, lowest: str, highest: str) -> int:
    if not units.parse_percent(lowest) <= units.parse_percent(text) <= units.parse_percent(highest):
        raise ValueError(f"{text} is not between {lowest} and {highest}")
    return units.parse_percent(text)


def _above_zero(value: int) -> int:
    if value <= 0:
        raise ValueError("it must be above zero")
    return value


def parse_local_time(text: str) -> LocalTime:
    match = re.fullmatch(r"([0-9]{1,2}):([0-5][0-9])(?: +(\S+))?", text)
    if match is None or (minutes := int(match[1]) * 60 + int(match[2])) > 24 * 60:
        raise ValueError(f"{text!r} is not a time like 17:35 or 17:00 America/New_York")
    try:
        return LocalTime(minutes, ZoneInfo(match[3] or MADRID).key)
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f"{match[3]!r} is not a time zone like America/New_York") from None


def parse_day_rule(text: str) -> str:
    if text.lower() in ("good_friday", "easter_monday"):
        return text.lower()
    try:
        return parse_date(text).isoformat() if text.count("-") == 2 else f"{parse_date(f'2000-{text}'):%m-%d}"
    except ValueError:
        raise ValueError(f"{text!r} is none of 12-25 (every year), 2027-12-25, good_friday, easter_monday") from None

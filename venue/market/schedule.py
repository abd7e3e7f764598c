"""When a FIX session is open, on the wall clock. Its sequence numbers start again as each period ends."""

import re
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from zoneinfo import ZoneInfo, ZoneInfoNotFoundError

from msgspec import Struct

from venue.market.units import SECOND

_DAYS = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")
EVERY_DAY = tuple(range(7))
LOCAL = "local"


class TimeOfDay(Struct, frozen=True):
    seconds: int
    zone: str = "UTC"  # or LOCAL, for this machine's

    def on(self, day: date) -> int:
        zone = None if self.zone == LOCAL else ZoneInfo(self.zone)
        moment = datetime(day.year, day.month, day.day, tzinfo=zone) + timedelta(seconds=self.seconds)
        return int(moment.timestamp()) * SECOND


class Schedule(Struct, frozen=True):
    start: TimeOfDay
    end: TimeOfDay
    start_days: tuple[int, ...] = EVERY_DAY  # Monday is 0
    end_days: tuple[int, ...] = EVERY_DAY

    def is_open(self, now: int) -> bool:
        return any(start <= now < end for start, end in self._periods(now))

    def latest_end(self, now: int) -> int:
        return max(end for _, end in self._periods(now) if end <= now)

    def next_end(self, now: int) -> int:
        return min(end for _, end in self._periods(now) if end > now)

    def _periods(self, now: int) -> Iterator[tuple[int, int]]:
        """Those that start from two weeks before now to a week after. Each lasts until the next time to end."""
        today = date(1970, 1, 1) + timedelta(seconds=now // SECOND)
        days = [today + timedelta(days=offset) for offset in range(-16, 19)]
        ends = [self.end.on(day) for day in days if day.weekday() in self.end_days]
        for day in days[:-9]:
            if day.weekday() in self.start_days:
                start = self.start.on(day)
                yield start, next(end for end in ends if end > start)


def parse_time_of_day(text: str, zone: str) -> TimeOfDay:
    """QuickFIX/J lets a zone follow the time."""
    match = re.fullmatch(r"([01]?[0-9]|2[0-3]):([0-5][0-9])(?::([0-5][0-9]))?(?:\s+(\S+))?", text)
    if match is None:
        raise ValueError(f"{text!r} is not a time like 17:30:00")
    seconds = int(match[1]) * 3600 + int(match[2]) * 60 + int(match[3] or 0)
    return TimeOfDay(seconds, parse_zone(match[4]) if match[4] else zone)


def parse_zone(text: str) -> str:
    try:
        return ZoneInfo(text).key
    except (ZoneInfoNotFoundError, ValueError, OSError):
        raise ValueError(f"{text!r} is not a time zone like Europe/Madrid") from None


def parse_day(text: str) -> int:
    for number, name in enumerate(_DAYS):
        if len(text) >= 2 and name.startswith(text.lower()):
            return number
    raise ValueError(f"{text!r} is not a day of the week like Monday or Mon")


def parse_days(text: str) -> tuple[int, ...]:
    return tuple(sorted({parse_day(word.strip()) for word in text.split(",")}))

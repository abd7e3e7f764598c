"""Trading days and their hours, in Madrid time."""

from datetime import UTC, date, datetime, timedelta
from functools import lru_cache
from zoneinfo import ZoneInfo

from attrs import frozen

from venue.market.model import Market, Product
from venue.market.units import MINUTE, SECOND
from venue.market.values import MADRID, LocalTime

_SATURDAY = 5
_YEARS = range(2000, 2100)


@frozen
class Hours:
    """One product's day. `auction` equals `open` when there is no opening auction."""

    auction: int
    open: int
    closing_minute: int
    close: int
    off_book_close: int


def is_trading_day(market: Market, day: date) -> bool:
    return market.always_open or (day.weekday() < _SATURDAY and not _matches(market.calendar.closed, day))


def nearest_trading_day(market: Market, day: date, direction: int = 1) -> date:
    """The day itself if the market opens on it."""
    while not is_trading_day(market, day):
        day += timedelta(direction)
    return day


def add_trading_days(market: Market, day: date, count: int) -> date:
    direction = 1 if count > 0 else -1
    for _ in range(abs(count)):
        day = nearest_trading_day(market, day + timedelta(direction), direction)
    return day


def hours(market: Market, product: Product, day: date) -> Hours:
    if market.always_open:
        start, end = LocalTime(0).on(day), end_of(day)
        return Hours(start, start, end - MINUTE, end, end)
    table = market.timetables[product.timetable]
    is_half_day = _matches(market.calendar.half_days, day)
    latest = market.calendar.half_day_close.on(day) if is_half_day else end_of(day)
    auction, opening, close, off_book_close = (
        min(time.on(day), latest)
        for time in (table.auction or table.open, table.open, table.close, table.off_book_close or table.close)
    )
    closing_minute = min(table.closing_minute.on(day) if table.closing_minute else close, close - MINUTE)
    return Hours(auction, opening, closing_minute, close, off_book_close)


def end_of(day: date) -> int:
    return LocalTime(24 * 60).on(day)


def madrid(time_ns: int) -> datetime:
    seconds, nanoseconds = divmod(time_ns, SECOND)
    return datetime.fromtimestamp(seconds, ZoneInfo(MADRID)).replace(microsecond=nanoseconds // 1000)


def format_time(time_ns: int) -> str:
    return madrid(time_ns).isoformat(timespec="milliseconds" if time_ns % SECOND else "seconds")


def parse_time(text: str) -> int:
    """An ISO time; in Madrid unless it gives an offset."""
    try:
        moment = datetime.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a time like 2027-01-04T10:00:00") from None
    if moment.year not in _YEARS:
        raise ValueError(f"{text} is not between the years {_YEARS[0]} and {_YEARS[-1]}")
    if moment.tzinfo is None:
        moment = moment.replace(tzinfo=ZoneInfo(MADRID))
        if moment.utcoffset() != moment.replace(fold=1).utcoffset():
            raise ValueError(f"{text} falls in Madrid's change of summer time; add an offset such as +01:00")
    return (moment - datetime.fromtimestamp(0, UTC)) // timedelta(microseconds=1) * 1000


def _matches(rules: tuple[str, ...], day: date) -> bool:
    movable = {-2: "good_friday", 1: "easter_monday"}.get((day - _easter(day.year)).days)
    return day.isoformat() in rules or day.isoformat()[5:] in rules or movable in rules


@lru_cache(maxsize=16)
def _easter(year: int) -> date:
    """The Sunday after the Gregorian Paschal full moon."""
    golden, century = year % 19, year // 100
    epact = (century - century // 4 - (8 * century + 13) // 25 + 19 * golden + 15) % 30
    full_moon = date(year, 3, 21) + timedelta(epact - (epact == 29 or (epact == 28 and golden > 10)))
    return full_moon + timedelta(7 - full_moon.isoweekday() % 7)

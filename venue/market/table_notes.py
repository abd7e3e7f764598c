"""What an operator should be told of a contracts table, which the venue would otherwise take in silence."""

from datetime import date
from statistics import median_low

from venue.errors import VenueError
from venue.market import calendar, contracts
from venue.market.model import Family, Market
from venue.market.table_row import TableRow
from venue.market.units import decimal

_MOST_GAP = 20  # a twentieth
_MOST_STRIKE_RATIO = 10


def check_not_all_expired(market: Market, day: date, file: object) -> None:
    if market.table and len(_expired(market, day)) == len(market.table):
        advice = "give a later table, or go back to its day with --manual-clock and a new data folder"
        raise VenueError(f"{file}: every contract in it expired before {day}; {advice}")


def remarks(market: Market, day: date) -> list[str]:
    lines, expired = [], set(_expired(market, day))
    if expired:
        lines.append(
            f"{len(expired)} of the table's contracts expired before {day} and are not listed, such as {min(expired)}"
        )
    rows = [row for row in market.table if row.symbol not in expired and row.product in market.products]
    rows.sort(key=lambda row: row.expiry or date.max)
    if rows and all(row.close is None for row in rows):
        lines.append("no contract has a close; if the table has closes, head their column `close`")
    if closed := [row for row in rows if (last := _last_day(row)) and not calendar.is_trading_day(market, last)]:
        lines.append(f"{closed[0].symbol} ends on {_last_day(closed[0])}, when the market is closed; check the dates")
    for code in market.underlyings:
        own = [row for row in rows if market.products[row.product].underlying == code]
        lines += filter(None, [_future_gap(market, code, own) or _option_gap(market, code, own)])
    return lines


def _last_day(row: TableRow) -> date | None:
    return row.last_trading_day or row.expiry


def _future_gap(market: Market, code: str, rows: list[TableRow]) -> str:
    price = market.underlyings[code].price
    futures = (row for row in rows if market.products[row.product].family is Family.INDEX_FUTURE and row.close)
    if (front := next(futures, None)) is None or not _is_far(front.close or 0, price):
        return ""
    gap = f"{front.symbol} closed at {decimal(front.close or 0)}, and the market file has {code} at {decimal(price)}"
    return (
        f"{gap}. Trades are watched against the index, so correct it or feed it with `underlying`."
        " Futures that the table does not name start from it too"
    )


def _option_gap(market: Market, code: str, rows: list[TableRow]) -> str:
    """Near the money, a strike plus its call less its put is about the underlying's price."""
    price, options = market.underlyings[code].price, [row for row in rows if row.right]
    if not options:
        return ""
    has = f"the market file has {code} at {decimal(price)}"
    strike = median_low(row.strike for row in options)
    if max(strike, price) > _MOST_STRIKE_RATIO * min(strike, price):
        return f"the strikes on {code} are around {decimal(strike)}, and {has}; check that, and the decimal marks"
    closes = {(row.product, row.expiry, row.strike, row.right): row.close for row in options if row.close}
    pairs = [
        (expiry, abs(call - put), at + call - put)
        for (product, expiry, at, right), call in closes.items()
        if right == "C" and (put := closes.get((product, expiry, at, "P")))
    ]
    if not pairs or not _is_far(level := min(pairs)[2], price):
        return ""
    advice = "Unless a close is mistyped, correct the price and start with a new data folder"
    return f"the options' closes put {code} near {decimal(level)}, and {has}. {advice}"


def _is_far(level: int, price: int) -> bool:
    return abs(level - price) * _MOST_GAP > price


def changes(old: tuple[TableRow, ...], new: tuple[TableRow, ...]) -> list[str]:
    before, after = ({row.symbol: row for row in table} for table in (old, new))
    groups = {
        "added": [symbol for symbol in after if symbol not in before],
        "removed": [symbol for symbol in before if symbol not in after],
        "changed": [symbol for symbol in after if before.get(symbol, after[symbol]) != after[symbol]],
    }
    return [
        f"contracts: {len(symbols)} {verb}: {', '.join(symbols[:5])}{', ...' * (len(symbols) > 5)}"
        for verb, symbols in groups.items()
        if symbols
    ]


def _expired(market: Market, day: date) -> list[str]:
    listed = contracts.of_table(market).items()
    return [symbol for symbol, contract in listed if contract.expiry and contract.expiry.last_trading_day < day]

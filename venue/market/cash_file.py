"""Reads the cash market's file of orders and trades (E9): CSV, however a spreadsheet saved it."""

import re
from pathlib import Path
from typing import NamedTuple

from venue.market.calendar import format_time, parse_time
from venue.market.spreadsheet import read_rows
from venue.market.textfile import FileError
from venue.market.units import ONE, decimal
from venue.market.values import parse_positive

COLUMNS = ("order", "trade", "share", "side", "price", "volume", "time")
_SIDES = {
    "buy": "buy",
    "b": "buy",
    "compra": "buy",
    "c": "buy",
    "sell": "sell",
    "s": "sell",
    "venta": "sell",
    "v": "sell",
}


class CashRow(NamedTuple):
    """An order; or, if `trade` is given, one of its trades. The values are in the command language's spelling."""

    order: str
    trade: str
    share: str
    side: str
    price: str
    volume: str
    time: str


def read_cash_file(path: Path) -> list[CashRow]:
    cells, _ = read_rows(path, COLUMNS)
    mark = _decimal_mark(str(path), [(line, row["price"]) for line, row in cells])
    rows: dict[tuple[str, str, str, bool], CashRow] = {}
    for line, row in cells:
        try:
            parsed = _parse(row, mark)
            key = parsed.time[:10], parsed.share, parsed.trade or parsed.order, bool(parsed.trade)
            if rows.setdefault(key, parsed) != parsed:
                raise ValueError(f"{parsed.trade or parsed.order} appears earlier with other figures")
        except ValueError as error:
            raise FileError(str(path), line, str(error)) from None
    return list(rows.values())


def _decimal_mark(file: str, prices: list[tuple[int, str]]) -> str:
    """A price has no thousands separator, so the one mark in the file is the decimal one."""
    marks = {mark: line for line, price in prices for mark in ".," if mark in price}
    if len(marks) > 1:
        raise FileError(
            file, max(marks.values()), "prices have both . and , in them; use one, and no thousands separator"
        )
    return next(iter(marks), ".")


def _parse(row: dict[str, str], mark: str) -> CashRow:
    for name in COLUMNS:
        if not row[name] and name != "trade":
            raise ValueError(f"{name} is empty")
    for name in ("order", "trade", "share"):
        if re.fullmatch(r"\d([.,]\d+)?E\+\d+", row[name], re.IGNORECASE) or not re.fullmatch(
            r"[\w/-]{0,64}", row[name]
        ):
            raise ValueError(
                f"{name} is {row[name]!r}; it has letters, digits, / _ or -, in a column formatted as text"
            )
    if row["side"].lower() not in _SIDES:
        raise ValueError(f"side is {row['side']!r}, not buy or sell")
    price = decimal(_number("price", row["price"].replace(mark, ".")))
    names = row["order"], row["trade"], row["share"].upper(), _SIDES[row["side"].lower()]
    return CashRow(*names, price, _volume(row["volume"]), _time(row["time"]))


def _number(name: str, text: str) -> int:
    try:
        return parse_positive(text)
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None


def _volume(text: str) -> str:
    if re.search(r"[.,]\d{3}\b", text):
        raise ValueError(f"volume {text} could be thousands or decimals; write it with no separator")
    shares, fraction = divmod(_number("volume", text.replace(",", ".")), ONE)
    if fraction:
        raise ValueError(f"volume {text} is not a whole number")
    return str(shares)


def _time(text: str) -> str:
    """Only ISO order is taken: 04/01/2027 is January to some and April to others."""
    if not re.match(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d:\d\d", text):
        raise ValueError(f"time {text!r} is not like 2027-01-04 10:00:05, with the year first and the seconds")
    return format_time(parse_time(text))

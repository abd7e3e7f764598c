"""Reads and writes the contracts table. docs/running/contracts.md explains its columns."""

import csv
import io
import re
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import TypeVar

from venue.market.contracts import MONTH_LETTERS, affixes
from venue.market.identifiers import parse_isin
from venue.market.model import XROLLING_FAMILIES, Family, Market, Product
from venue.market.spellings import Dates, Numbers
from venue.market.spreadsheet import read_rows
from venue.market.table_row import TableRow
from venue.market.textfile import FileError, suggest
from venue.market.units import MAX_PRICE, decimal

T = TypeVar("T")
MOST_CONTRACTS = 100_000
_REQUIRED = ("symbol", "product", "expiry")
_OPTIONAL = ("right", "strike", "close", "isin", "last_trading_day", "near", "far")
_OTHER_NAMES = dict.fromkeys(["previous_close", "closing_price", "close_price", "settlement_price"], "close")
_RIGHTS = {"c": "C", "call": "C", "p": "P", "put": "P"}
_NOTHING = frozenset(["", "-", "--", "\u2014", "n/a", "#n/a", "na", "n/d", "#n/d", "null", "none", "nan"])
_LONGEST_SYMBOL = 64


def read_table(path: Path, market: Market) -> tuple[TableRow, ...]:
    found, delimiter = read_rows(path, _REQUIRED, _OPTIONAL, _OTHER_NAMES)
    if len(found) > MOST_CONTRACTS:
        raise FileError(str(path), found[MOST_CONTRACTS][0], f"a table has at most {MOST_CONTRACTS} contracts")
    numbers = Numbers((cells[name] for _, cells in found for name in ("strike", "close")), delimiter == ",")
    dates = Dates(cells[name] for _, cells in found for name in ("expiry", "last_trading_day"))
    rows: dict[str, TableRow] = {}
    lines: dict[str, int] = {}
    holders: dict[object, str] = {}  # of each ISIN, and of each set of terms
    line = 0
    try:
        for line, cells in found:
            row = _read_row(market, cells, numbers, dates)
            if rows.setdefault(row.symbol, row) != row:
                raise ValueError(f"{row.symbol} is on line {lines[row.symbol]} too, with other figures")
            lines.setdefault(row.symbol, line)
            terms = row.product, row.expiry, row.right, row.strike, row.near, row.far
            for key, what in ((terms, "product, expiry, right and strike"), (row.isin, "ISIN")):
                if key and (other := holders.setdefault(key, row.symbol)) != row.symbol:
                    raise ValueError(f"{row.symbol} has the same {what} as {other}, on line {lines[other]}")
        by_rule = _symbols_by_rule(market, {row.product for row in rows.values()})
        for symbol, row in rows.items():
            line = lines[symbol]
            _check_legs(market, row, rows)
            if by_rule.fullmatch(symbol):
                raise ValueError(f"{symbol} is a symbol that the listing rule of another product could give")
    except ValueError as error:
        raise FileError(str(path), line, str(error)) from None
    return tuple(rows.values())


def write_table(rows: Iterable[TableRow]) -> str:
    text = io.StringIO()
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow([*_REQUIRED, *_OPTIONAL])
    for row in rows:
        prices = decimal(row.strike) if row.strike else "", "" if row.close is None else decimal(row.close)
        writer.writerow(
            [row.symbol, row.product, row.expiry, row.right, *prices, row.isin, row.last_trading_day, row.near, row.far]
        )
    return text.getvalue()


def _read_row(market: Market, cells: dict[str, str], numbers: Numbers, dates: Dates) -> TableRow:
    def read(column: str, parse: Callable[[str], T]) -> T | None:
        try:
            return None if cells[column].lower() in _NOTHING else parse(cells[column])
        except ValueError as error:
            raise ValueError(f"{column}: {error}") from None

    code = cells["product"].upper()
    if code not in market.products:
        missing = f"the market file has no product {cells['product']}" if code else "product is empty"
        raise ValueError(missing + suggest(code, market.products))
    product, rest = market.products[code], (read("near", str) or "", read("far", str) or "")
    terms = read("expiry", dates.read), read("right", _right) or "", read("strike", numbers.read) or 0
    given = read("close", numbers.read), read("isin", parse_isin) or "", read("last_trading_day", dates.read)
    row = TableRow(cells["symbol"], code, *terms, *given, *rest)
    _check_symbol(market, product, row.symbol)
    _check_terms(product, row)
    return row


def _right(text: str) -> str:
    if text.lower() not in _RIGHTS:
        raise ValueError(f"{text!r} is none of call, put, C and P")
    return _RIGHTS[text.lower()]


def why_no_symbol(text: str) -> str:
    """Empty if a table can hold it."""
    is_fit = 0 < len(text) <= _LONGEST_SYMBOL and text.isprintable() and max(text) <= "\xff"
    return "" if is_fit else f"{text!r} is not 1 to {_LONGEST_SYMBOL} printable characters of Latin-1"


def _check_symbol(market: Market, product: Product, symbol: str) -> None:
    if cause := why_no_symbol(symbol):
        raise ValueError(f"symbol: {cause}")
    if product.family in XROLLING_FAMILIES:
        if symbol != product.code:
            raise ValueError(f"symbol: the one contract of {product.code} is called {product.code}")
    elif symbol in market.products or symbol in market.underlyings or symbol.lower() in ("all", "[n/a]"):
        raise ValueError(f"symbol: {symbol} already stands for a product, an underlying, everything or nothing")
    elif (strategy := re.fullmatch(r"E(\w+)-\d+", symbol)) and strategy[1] in market.underlyings:
        raise ValueError(f"symbol: {symbol} has the form that the venue gives to strategies")


def _check_terms(product: Product, row: TableRow) -> None:
    is_spread = product.family is Family.TIME_SPREAD
    for column, is_given, is_needed in (
        ("expiry", row.expiry, product.family not in XROLLING_FAMILIES),
        ("right", row.right, product.is_option),
        ("strike", row.strike, product.is_option),
        ("near", row.near, is_spread),
        ("far", row.far, is_spread),
    ):
        if bool(is_given) != is_needed:
            raise ValueError(
                f"{column}: {product.code} ({product.family.value}) {'needs one' if is_needed else 'has none'}"
            )
    if row.last_trading_day and not (row.expiry and row.last_trading_day <= row.expiry):
        raise ValueError("last_trading_day: it must not be after the expiry")
    if not 0 <= row.strike <= MAX_PRICE:
        raise ValueError(f"strike: {decimal(row.strike)} is not above zero and at most {decimal(MAX_PRICE)}")
    least = -MAX_PRICE if is_spread else 0 if product.is_option else 1
    if row.close is not None and not least <= row.close <= MAX_PRICE:
        raise ValueError(
            f"close: {decimal(row.close)} cannot be a price of {product.code}; leave it empty if there is none"
        )


def _check_legs(market: Market, row: TableRow, rows: dict[str, TableRow]) -> None:
    if row.near:
        future = market.products[row.product].future
        for column, symbol in (("near", row.near), ("far", row.far)):
            if symbol not in rows or rows[symbol].product != future:
                raise ValueError(f"{column}: this table has no {future} contract {symbol}")
        near, far = rows[row.near].expiry, rows[row.far].expiry
        if not (near and far and row.expiry == near < far):
            raise ValueError("a time spread has the expiry of its near leg, which comes before that of the far one")


def _symbols_by_rule(market: Market, named: set[str]) -> re.Pattern[str]:
    expiry = rf"(W\d|\d\d)?[{MONTH_LETTERS}]\d\d?"
    forms = [
        rf"[CP]{stem} *\d+{expiry}" if product.is_option else f"{stem}({expiry}){{1,2}}{suffix}"
        for code, product in market.products.items()
        if code not in named and product.family not in XROLLING_FAMILIES
        for stem, suffix in [affixes(product, market.like_meff)]
    ]
    return re.compile("|".join(forms))

"""Reads the rows of one daily file. Each row knows its place, so that any fault names the file and the line."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterator
from datetime import date
from typing import TypeVar

from attrs import frozen

from venue.market.spellings import Dates, Numbers
from venue.market.textfile import FileError, decode
from venue.meff.layouts import Layout

T = TypeVar("T")
_TITLE_ROWS = 20
_NUMBERS = ("strike", "zero_base", "multiplier", "last", "close", "rate", "volatility")
_DATES = ("session", "expiry", "last_day")
_WIDTHS = {"group": 2, "type": 4}  # a spreadsheet drops their leading zeros


@frozen
class Row:
    file: str
    line: int
    cells: dict[str, str]
    numbers: Numbers
    dates: Dates

    def __getitem__(self, name: str) -> str:
        text = self.cells.get(name, "")
        return text.zfill(_WIDTHS[name]) if name in _WIDTHS and text.isdigit() else text

    def error(self, cause: str) -> FileError:
        return FileError(self.file, self.line, cause)

    def read(self, name: str, parse: Callable[[str], T]) -> T | None:
        try:
            return parse(self[name]) if self[name] else None
        except ValueError as error:
            raise self.error(f"{name.replace('_', ' ')}: {error}") from None

    def need(self, name: str, parse: Callable[[str], T]) -> T:
        if (value := self.read(name, parse)) is None:
            raise self.error(f"{name.replace('_', ' ')} is empty")
        return value

    def number(self, name: str) -> int | None:
        return self.read(name, self.numbers.read)

    def day(self, name: str) -> date:
        return self.need(name, self.dates.read)


def read_rows(layout: Layout, file: str, raw: bytes) -> list[Row]:
    text = unicodedata.normalize("NFC", decode(raw, file, may_be_windows=True))
    delimiter = max(";,\t|", key=lambda mark: len(re.findall(rf'(?i){layout.source}[" ]*[{mark}]', text[:20_000])))
    found = list(_data(layout, file, text, delimiter))
    names = layout.names
    rows = [(line, dict(zip(names, cells, strict=False))) for line, cells in found]
    figures = [cells.get(name, "") for _, cells in rows for name in _NUMBERS]
    # The layout has decimal commas, which settles 1,234 unless the file shows that it was saved otherwise.
    usual = ["0,5"] if delimiter == ";" and not any("." in figure for figure in figures) else []
    numbers = Numbers([*figures, *usual], delimiter == ",")
    dates = Dates(cells.get(name, "") for _, cells in rows for name in _DATES)
    if len(found) > 1 and not text.endswith("\n") and len(found[-1][1]) < min(len(cells) for _, cells in found[:-1]):
        raise FileError(file, found[-1][0], "the file ends in the middle of this row; fetch it again")
    return [Row(file, line, cells, numbers, dates) for line, cells in rows]


def _data(layout: Layout, file: str, text: str, delimiter: str) -> Iterator[tuple[int, list[str]]]:
    reader = csv.reader(io.StringIO(text), delimiter=delimiter, skipinitialspace=True)
    least, headings, has_begun = layout.names.index(layout.last_needed) + 1, list[list[str]](), False
    try:
        for raw in reader:
            cells = [cell.replace("\xa0", " ").strip() for cell in raw]
            if not any(cells) or cells in headings:
                continue
            if cells[1:2] and cells[1].upper() == layout.source:
                if len(cells) < least:
                    raise FileError(file, reader.line_num, f"{len(cells)} fields, where {least} or more are needed")
                has_begun = True
                yield reader.line_num, cells
            elif has_begun or len(headings) == _TITLE_ROWS or (cells[0].isdigit() and any(cells[1:])):
                cause = f"a row starts with the session's date and {layout.source}, with a semicolon after each"
                raise FileError(file, reader.line_num, cause)
            else:
                headings.append(cells)
    except csv.Error as error:
        raise FileError(file, reader.line_num, f"not valid CSV: {error}") from None
    if len(headings) > 1 and not has_begun:
        raise FileError(file, 1, f"no row has {layout.source} as its second field")

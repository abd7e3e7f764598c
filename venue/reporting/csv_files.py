"""CSV files that appear whole or not at all, and in which text stays text."""

import csv
import os
import re
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from datetime import UTC, datetime
from decimal import Decimal
from pathlib import Path
from typing import TextIO

from venue.market.units import SECOND, decimal
from venue.text import printable

Cell = str | int | Decimal | None
Row = dict[str, Cell]

# A spreadsheet in a Spanish locale starts a new cell at a semicolon.
_FORMULA_START = re.compile(r"""(^|;)(?=[\s"]*[=+\-@])""")


def number(millionths: int | None) -> Decimal | None:
    return None if millionths is None else Decimal(decimal(millionths))


def utc(time_ns: int | None) -> str:
    if time_ns is None:
        return ""
    seconds, nanoseconds = divmod(time_ns, SECOND)
    return f"{datetime.fromtimestamp(seconds, UTC):%Y-%m-%dT%H:%M:%S}.{nanoseconds // 1000:06}Z"


def yes_no(fact: bool) -> str:
    return "true" if fact else "false"


class CsvFile:
    def __init__(self, file: TextIO, columns: Sequence[str]) -> None:
        self.row_count = 0
        self._writer = csv.DictWriter(file, columns)
        self._writer.writeheader()

    def add(self, row: Row) -> None:
        self.row_count += 1
        self._writer.writerow({column: _inert(cell) for column, cell in row.items()})


@contextmanager
def drafted(path: Path, columns: Sequence[str]) -> Iterator[CsvFile]:
    """The file takes its name only if the block ends well."""
    descriptor, draft = tempfile.mkstemp(prefix=f".{path.name}.", dir=path.parent)
    try:
        with open(descriptor, "w", encoding="utf-8", newline="") as file:
            yield CsvFile(file, columns)
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(path)
    finally:
        Path(draft).unlink(missing_ok=True)


def _inert(cell: Cell) -> Cell:
    return _FORMULA_START.sub(r"\1'", printable(cell)) if isinstance(cell, str) else cell

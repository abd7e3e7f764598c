"""Writes one daily file. It appears whole or not at all, and its text stays text in a spreadsheet."""

import os
import re
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from decimal import Decimal
from pathlib import Path
from typing import TextIO

from venue.meff.layouts import Layout
from venue.text import printable

Cells = Mapping[str, str | int | Decimal | date | None]

# A spreadsheet that splits at commas sees no quotes around what follows one.
_FORMULA_START = re.compile(r"""(^|[;,])(?=[\s"]*[=+\-@])""")


class Sheet:
    def __init__(self, file: TextIO, layout: Layout, day: date) -> None:
        self._file, self._names = file, layout.names
        self._start: Cells = {"session": day, "source": layout.source}

    def add(self, cells: Cells) -> None:
        whole = {**self._start, **cells}
        self._file.write(";".join(_written(whole.get(name)) for name in self._names) + "\r\n")


@contextmanager
def drafted(folder: Path, layout: Layout, day: date) -> Iterator[Sheet]:
    descriptor, draft = tempfile.mkstemp(prefix=f".{layout.file}.", dir=folder)
    try:
        with open(descriptor, "w", encoding="cp1252", errors="replace", newline="") as file:
            yield Sheet(file, layout, day)
            file.flush()
            os.fsync(descriptor)
        Path(draft).replace(folder / layout.file)
    finally:
        Path(draft).unlink(missing_ok=True)


def _written(cell: str | int | Decimal | date | None) -> str:
    if cell is None:
        return ""
    if isinstance(cell, str):
        return '"' + _FORMULA_START.sub(r"\1'", printable(cell)).replace('"', '""') + '"'
    if isinstance(cell, date):
        return f"{cell:%Y%m%d}"
    return f"{Decimal(cell):f}".replace(".", ",")

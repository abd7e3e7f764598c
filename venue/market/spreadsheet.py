"""Finds the rows of a CSV file, however a spreadsheet saved it."""

import csv
import difflib
import io
import re
import unicodedata
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from venue.market.textfile import FileError, read_text

_TITLE_ROWS = 20
_WORKBOOKS = (b"PK\x03\x04", b"\xd0\xcf\x11\xe0")

Rows = list[tuple[int, dict[str, str]]]
"""Each with its line, and its cells by column."""


def read_rows(
    path: Path, required: Sequence[str], optional: Sequence[str] = (), other_names: Mapping[str, str] | None = None
) -> tuple[Rows, str]:
    """With the delimiter. Title rows, empty rows and columns of other names are passed over."""
    if path.is_file() and _starts_like_a_workbook(path):
        raise FileError(str(path), 1, "this is a workbook or an archive; save the sheet as CSV")
    file, lines, known = str(path), read_text(path, may_be_windows=True).split("\n"), [*required, *optional]
    candidates = [
        (number, delimiter, [_heading(cell) for cell in line.split(delimiter)])
        for number, line in enumerate(lines[:_TITLE_ROWS])
        for delimiter in ",;\t|"
    ]
    start, delimiter, header = max(candidates, key=lambda candidate: len(set(candidate[2]) & set(known)))
    stand_ins = {other: name for other, name in (other_names or {}).items() if name not in header}
    header = [stand_ins.get(heading, heading) for heading in header]
    if wrong := [name for name in known if header.count(name) > 1 or (name in required and name not in header)]:
        cause = f"the header needs each of {', '.join(required)} once; look at {', '.join(wrong)}"
        raise FileError(file, start + 1, cause)
    for heading in (heading for heading in header if heading not in known):
        if meant := difflib.get_close_matches(heading, [name for name in known if name not in header], 1, 0.7):
            raise FileError(file, start + 1, f"there is no column {heading}; did you mean {meant[0]}?")
    rows = [(line, dict.fromkeys(known, "") | cells) for line, cells in _rows(file, lines, start, delimiter, header)]
    if not rows:
        raise FileError(file, start + 1, "there is nothing under the header")
    return rows, delimiter


def _starts_like_a_workbook(path: Path) -> bool:
    try:
        with path.open("rb") as file:
            return file.read(4) in _WORKBOOKS
    except OSError:
        return False  # reading it as text says why


def _clean(cell: str) -> str:
    """Latin-1 stays as it is, but for the no-break space."""
    if not cell.isascii():
        visible = (char for char in unicodedata.normalize("NFC", cell) if unicodedata.category(char) != "Cf")
        cell = "".join(char if char <= "\xff" else unicodedata.normalize("NFKC", char) for char in visible)
    return cell.replace("\xa0", " ").strip()


def _heading(cell: str) -> str:
    return re.sub("[ -]+", "_", _clean(cell).strip('"').strip().lower())


def _rows(
    file: str, lines: list[str], start: int, delimiter: str, header: list[str]
) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader(io.StringIO("\n".join(lines[start + 1 :])), delimiter=delimiter, skipinitialspace=True)
    as_written = [_heading(cell) for cell in lines[start].split(delimiter)]
    width = max(index for index, heading in enumerate(header) if heading) + 1
    try:
        for raw in reader:
            cells, line = [_clean(cell) for cell in raw], start + 1 + reader.line_num
            if any(cells[width:]):
                raise FileError(file, line, f"{len(cells)} cells under {width} headings; quote a number with a comma")
            if any(cells) and [_heading(cell) for cell in cells] != as_written:
                yield line, dict(zip(header, cells, strict=False))
    except csv.Error as error:
        raise FileError(file, start + 1 + reader.line_num, f"not valid CSV: {error}") from None

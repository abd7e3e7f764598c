"""What the commands that read the journal share: its argument, a progress line, and safe printing."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from venue.reporting.journals import Journal, find_journals
from venue.reporting.reader import Progress
from venue.text import printable

_ERASE_LINE = "\r\x1b[K"
_USUAL_FOLDER = Path("venue-data")


def add_data_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        type=Path,
        action="append",
        metavar="DIR",
        help=f"the journal's folder, or an export of a split market; may be repeated (default: {_USUAL_FOLDER})",
    )


def show(data: list[Path] | None, read: Callable[[list[Journal], Progress | None], list[str]]) -> list[str]:
    """Returns the lines that it has printed."""
    meter = _Progress() if sys.stderr.isatty() else None
    try:
        lines = read(find_journals(data or [_USUAL_FOLDER]), meter)
    finally:
        if meter:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
    for line in lines:
        print(printable(line))
    return lines


class _Progress:
    def __init__(self) -> None:
        self._percent = -1

    def __call__(self, done_bytes: int, total_bytes: int) -> None:
        # A running venue's journal grows while it is read.
        percent = min(100, 100 * done_bytes // total_bytes)
        if percent != self._percent:
            self._percent = percent
            print(f"{_ERASE_LINE}replaying: {percent}%", end="", file=sys.stderr, flush=True)

"""What the commands that read the journal share: its argument, a progress line, and safe printing."""

import argparse
import sys
from collections.abc import Callable
from pathlib import Path

from venue.reporting.reader import Progress, journal
from venue.text import printable

_ERASE_LINE = "\r\x1b[K"


def add_data_argument(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data", type=Path, default="venue-data", metavar="DIR", help="the journal's folder (default: %(default)s)"
    )


def show(data: Path, read: Callable[[list[Path], Progress | None], list[str]]) -> int:
    meter = _Progress() if sys.stderr.isatty() else None
    try:
        lines = read(journal(data), meter)
    finally:
        if meter:
            print(_ERASE_LINE, end="", file=sys.stderr, flush=True)
    for line in lines:
        print(printable(line))
    return 0


class _Progress:
    def __init__(self) -> None:
        self._percent = -1

    def __call__(self, done_bytes: int, total_bytes: int) -> None:
        # A running venue's journal grows while it is read.
        percent = min(100, 100 * done_bytes // total_bytes)
        if percent != self._percent:
            self._percent = percent
            print(f"{_ERASE_LINE}replaying: {percent}%", end="", file=sys.stderr, flush=True)

"""What the day's reports have in common."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import ClassVar

from venue.engine.state import State
from venue.reporting.csv_files import Row
from venue.reporting.reader import Moment


class Table:
    """Hears earlier days too, so that it can keep track; only the rows of the day asked for are written."""

    name: ClassVar[str]
    columns: ClassVar[str]  # separated by spaces

    def __init__(self, day: date, state: State) -> None:
        self.day = day

    def look_back(self, earlier: list[Path]) -> None:
        """The segments before those that it will hear."""

    def rows(self, moment: Moment) -> Iterable[Row]:
        raise NotImplementedError

    def last_rows(self, state: State) -> Iterable[Row]:
        return ()

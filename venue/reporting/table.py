"""What the day's reports have in common."""

from collections.abc import Iterable
from datetime import date
from pathlib import Path
from typing import ClassVar

from venue.engine.state import State
from venue.reporting.csv_files import Row
from venue.reporting.reader import Moment
from venue.reporting.shared_facts import SharedFacts


class Table:
    """Hears one journal, earlier days too, so that it can keep track. Only the rows of the day asked for are kept."""

    name: ClassVar[str]
    columns: ClassVar[str]  # separated by spaces

    def __init__(self, day: date, state: State, shared: SharedFacts) -> None:
        self.day, self.shared = day, shared

    def look_back(self, earlier: list[Path]) -> None:
        """The segments before those that it will hear."""

    def hand_on(self, state: State) -> None:
        """The market is split, and this is its last state."""

    def take_over(self, state: State) -> None:
        """This is a partition's first state, so what it holds is from before the split."""

    def rows(self, moment: Moment) -> Iterable[Row]:
        raise NotImplementedError

    def last_rows(self, state: State) -> Iterable[Row]:
        return ()

    def completed(self, row: Row) -> Row:
        """Called in the order of the file, when every journal has been replayed up to the row's time."""
        return row

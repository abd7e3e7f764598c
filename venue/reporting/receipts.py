"""The day on which an order came in. Orders do not keep it, but in each journal their numbers rise with time."""

from bisect import bisect_left
from datetime import date
from pathlib import Path

from venue.engine.state import State
from venue.market.calendar import madrid
from venue.market.model import PARTITION_NUMBERS
from venue.reporting.journals import Journal
from venue.reporting.reader import opening_state


class Issuers:
    """Finds the day in the segments of the journal that gave an order its number."""

    def __init__(self, journals: list[Journal]) -> None:
        self._journals = journals
        self._openings: dict[Path, tuple[int, date]] = {}

    def day_of(self, order_id: int) -> date | None:
        for journal in reversed(self._journals):
            if journal.placement is None or journal.placement.number == order_id % PARTITION_NUMBERS:
                paths = journal.paths
                place = bisect_left(paths, order_id, key=lambda path: self._opening(path)[0])
                if 0 < place < len(paths) and int(paths[place].stem) == int(paths[place - 1].stem) + 1:
                    return self._opening(paths[place - 1])[1]
        return None

    def _opening(self, path: Path) -> tuple[int, date]:
        if path not in self._openings:
            state = opening_state(path)
            self._openings[path] = state.last_order_id, state.ledger.day
        return self._openings[path]


class Receipts:
    def __init__(self, state: State, issuers: Issuers) -> None:
        self.earlier: list[Path] = []  # the segments that lead up to `state`, read only if an order is that old
        self._issuers, self._placement = issuers, state.ledger.placement
        self._last_id = state.last_order_id
        # Each day, after the last order number that came before it.
        self._days: list[tuple[int, date]] = []
        self._first_id = state.last_order_id + 1

    def note(self, state: State) -> None:
        if state.last_order_id > self._last_id:
            today = madrid(state.now).date()
            if not self._days or self._days[-1][1] != today:
                self._days.append((self._last_id, today))
            self._last_id = state.last_order_id

    def day_of(self, order_id: int) -> date | None:
        """None if its segment is gone."""
        if self._placement is None:
            return self._own_day_of(order_id)
        may_be_own = order_id % PARTITION_NUMBERS == self._placement.number
        return (self._own_day_of(order_id) if may_be_own else None) or self._issuers.day_of(order_id)

    def _own_day_of(self, order_id: int) -> date | None:
        while order_id < self._first_id and self.earlier:
            # A new day starts a new segment, so a segment's orders are of the day on which it opens.
            opening = opening_state(self.earlier.pop())
            self._days.insert(0, (opening.last_order_id, opening.ledger.day))
            self._first_id = opening.last_order_id + 1
        place = bisect_left(self._days, order_id, key=lambda entry: entry[0])
        return self._days[place - 1][1] if place else None

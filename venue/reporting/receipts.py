"""The day on which an order came in. Orders do not keep it, but their numbers rise with time."""

from bisect import bisect_left
from datetime import date
from pathlib import Path

from venue.engine.state import State
from venue.market.calendar import madrid
from venue.reporting.reader import opening_state


class Receipts:
    def __init__(self, state: State) -> None:
        self.earlier: list[Path] = []  # the segments that lead up to `state`, read only if an order is that old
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
        while order_id < self._first_id and self.earlier:
            # A new day starts a new segment, so a segment's orders are of the day on which it opens.
            opening = opening_state(self.earlier.pop())
            self._days.insert(0, (opening.last_order_id, opening.ledger.day))
            self._first_id = opening.last_order_id + 1
        place = bisect_left(self._days, order_id, key=lambda entry: entry[0])
        return self._days[place - 1][1] if place else None

"""Contracts traded in a rolling window of time."""

from msgspec import Struct


class Window(Struct):
    length: int
    bought: int = 0
    sold: int = 0
    delta: int = 0
    fills: list[tuple[int, int, int, int]] = []  # time, bought, sold, delta

    def add(self, now: int, bought: int, sold: int, delta: int) -> None:
        """A fill that is exactly one length old has left the window."""
        old = 0
        for time, old_bought, old_sold, old_delta in self.fills:
            if time > now - self.length:
                break
            self.bought, self.sold, self.delta = self.bought - old_bought, self.sold - old_sold, self.delta - old_delta
            old += 1
        del self.fills[:old]
        self.bought, self.sold, self.delta = self.bought + bought, self.sold + sold, self.delta + delta
        # Merging by instant keeps the list short when a manual clock stands still.
        _, same_bought, same_sold, same_delta = (
            self.fills.pop() if self.fills and self.fills[-1][0] == now else (0, 0, 0, 0)
        )
        self.fills.append((now, bought + same_bought, sold + same_sold, delta + same_delta))

"""Orders, and the queues that they wait in (B1). Every operation on one order is O(1) once its level exists."""

from __future__ import annotations

from bisect import bisect_left, insort
from collections.abc import Iterator
from enum import Enum
from typing import TYPE_CHECKING, Final

from venue.engine.terms import Terms

if TYPE_CHECKING:
    from venue.engine.state import Listing, Trader


class Status(Enum):
    ACTIVE = "active"
    STOPPED = "waiting for its trigger"
    HELD = "held by latency protection"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"


ACTIVE: Final = Status.ACTIVE
STOPPED: Final = Status.STOPPED
HELD: Final = Status.HELD
FILLED: Final = Status.FILLED
CANCELLED: Final = Status.CANCELLED


def signed(amount: int, sign: int) -> int:
    """`amount * sign`. Compiled, that product would leave the fast path for any price above about 1,000."""
    return amount if sign > 0 else -amount


class Order:
    __slots__ = (
        "ahead", "base", "behind", "filled", "id", "leaves", "level", "listing",
        "price", "priority", "side", "status", "terms", "trader", "value",
    )  # fmt: skip

    def __init__(self, order_id: int, terms: Terms, trader: Trader, listing: Listing, price: int) -> None:
        self.id = order_id
        self.terms = terms
        self.trader = trader
        self.listing = listing
        self.side = terms.side
        self.price = price
        self.leaves = terms.quantity
        self.filled = 0
        self.value = 0
        self.status = ACTIVE
        self.priority = 0
        self.base = 0  # the theoretical price when it came in or was last amended, for E2
        self.level: Level | None = None
        self.ahead: Order | None = None
        self.behind: Order | None = None

    def reduce(self, quantity: int) -> None:
        self.leaves -= quantity
        if self.level is not None:
            self.level.volume -= quantity

    def unqueue(self) -> None:
        level = self.level
        if level is None:
            return
        ahead, behind = self.ahead, self.behind
        if ahead is None:
            level.first = behind
        else:
            ahead.behind = behind
        if behind is None:
            level.last = ahead
        else:
            behind.ahead = ahead
        self.level = self.ahead = self.behind = None
        level.volume -= self.leaves
        level.count -= 1
        if level.count == 0:
            level.ladder.drop(level)


class Level:
    __slots__ = ("count", "first", "ladder", "last", "price", "volume")

    def __init__(self, ladder: Ladder, price: int) -> None:
        self.ladder = ladder
        self.price = price
        self.volume = 0
        self.count = 0
        self.first: Order | None = None
        self.last: Order | None = None

    def head(self) -> Order:
        assert self.first is not None, "an empty level is dropped at once"
        return self.first

    def orders(self) -> list[Order]:
        orders = []
        order = self.first
        while order is not None:
            orders.append(order)
            order = order.behind
        return orders


class Ladder:
    """Levels by price, the highest first if `sign` is 1 and the lowest if -1: one side of a book, or of its stops."""

    __slots__ = ("_levels", "_ranks", "best", "sign")

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.best: Level | None = None
        self._levels: dict[int, Level] = {}
        self._ranks: list[int] = []  # best last, where a list is cheapest to change

    def add(self, order: Order, price: int) -> None:
        rank = signed(price, self.sign)
        level = self._levels.get(rank)
        if level is None:
            level = self._levels[rank] = Level(self, price)
            best = self.best
            if best is None or rank > signed(best.price, self.sign):
                self._ranks.append(rank)
                self.best = level
            else:
                insort(self._ranks, rank)
        last = level.last
        if last is None:
            level.first = order
        else:
            last.behind = order
        order.level, order.ahead, level.last = level, last, order
        level.volume += order.leaves
        level.count += 1

    def drop(self, level: Level) -> None:
        rank = signed(level.price, self.sign)
        del self._levels[rank]
        ranks = self._ranks
        if level is self.best:
            ranks.pop()
            self.best = self._levels[ranks[-1]] if ranks else None
        else:
            del ranks[bisect_left(ranks, rank)]

    def best_price(self) -> int | None:
        best = self.best
        return None if best is None else best.price

    def level_at(self, price: int) -> Level | None:
        return self._levels.get(price * self.sign)

    def reaches(self, limit: int) -> bool:
        """Whether the best level is at the limit or better."""
        best = self.best
        return best is not None and signed(best.price - limit, self.sign) >= 0

    def levels(self) -> Iterator[Level]:
        for rank in reversed(self._ranks):
            yield self._levels[rank]

    def orders(self) -> list[Order]:
        return [order for level in self.levels() for order in level.orders()]

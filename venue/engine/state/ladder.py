"""The queues in which orders wait (B1). Every operation on one order is O(1) once its level exists."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice
from typing import Any, Generic, TypeVar, cast

from sortedcontainers import SortedList

from venue.engine.terms.order import signed


class QueueEntry:
    """The part of an order that its queue needs."""

    __slots__ = ("ahead", "behind", "leaves", "level")

    def __init__(self, leaves: int) -> None:
        self.leaves = leaves
        self.level: Level[Any] | None = None
        self.ahead: QueueEntry | None = None
        self.behind: QueueEntry | None = None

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


OrderT = TypeVar("OrderT", bound=QueueEntry)


class Level(Generic[OrderT]):
    """The orders at one price, oldest first."""

    __slots__ = ("count", "first", "ladder", "last", "price", "volume")

    def __init__(self, ladder: Ladder[OrderT], price: int) -> None:
        self.ladder = ladder
        self.price = price
        self.volume = 0
        self.count = 0
        self.first: QueueEntry | None = None
        self.last: QueueEntry | None = None

    def head(self) -> OrderT:
        assert self.first is not None, "an empty level is dropped at once"
        return cast(OrderT, self.first)

    def orders(self) -> Iterator[OrderT]:
        order = self.first
        while order is not None:
            yield cast(OrderT, order)
            order = order.behind


class Ladder(Generic[OrderT]):
    """Levels by price, the highest first if `sign` is 1 and the lowest if -1: one side of a book, or of its stops."""

    __slots__ = ("_levels", "_ranks", "best", "sign")

    def __init__(self, sign: int) -> None:
        self.sign = sign
        self.best: Level[OrderT] | None = None
        self._levels: dict[int, Level[OrderT]] = {}  # by rank: the price times the sign
        self._ranks: SortedList[int] | None = None  # made on first use, since most of a market's ladders stay empty

    def add(self, order: OrderT, price: int) -> None:
        rank = signed(price, self.sign)
        level = self._levels.get(rank)
        if level is None:
            level = self._levels[rank] = Level(self, price)
            if self._ranks is None:
                self._ranks = SortedList()
            self._ranks.add(rank)
            if self.best is None or rank > signed(self.best.price, self.sign):
                self.best = level
        last = level.last
        if last is None:
            level.first = order
        else:
            last.behind = order
        order.level, order.ahead, level.last = level, last, order
        level.volume += order.leaves
        level.count += 1

    def drop(self, level: Level[OrderT]) -> None:
        rank, ranks = signed(level.price, self.sign), self._ranks
        assert ranks is not None, "the level was added"
        del self._levels[rank]
        ranks.remove(rank)
        if level is self.best:
            self.best = self._levels[ranks[-1]] if self._levels else None

    def best_price(self) -> int | None:
        best = self.best
        return None if best is None else best.price

    def level_at(self, price: int) -> Level[OrderT] | None:
        return self._levels.get(price * self.sign)

    def reaches(self, limit: int) -> bool:
        """Whether the best level is at the limit or better."""
        best = self.best
        return best is not None and signed(best.price - limit, self.sign) >= 0

    def levels(self) -> Iterator[Level[OrderT]]:
        if self._ranks is not None:
            for rank in reversed(self._ranks):
                yield self._levels[rank]

    def top(self, count: int) -> list[Level[OrderT]]:
        """As the first of `levels`, without the cost of a generator."""
        levels = self._levels
        return [] if self._ranks is None else [levels[rank] for rank in islice(reversed(self._ranks), count)]

    def orders(self) -> list[OrderT]:
        return [order for level in self.levels() for order in level.orders()]

"""A naive order book that shares no code with the engine. It says what each order's reports must be."""

from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from itertools import count
from typing import NamedTuple

from attrs import define

from venue.client import Message

BUY = "1"


class Report(NamedTuple):
    kind: str
    leaves: int
    filled: int
    trade: tuple[int, ...] = ()  # its number, quantity and price

    @classmethod
    def of(cls, message: Message) -> "Report":
        trade = tuple(int(message[tag]) for tag in (527, 32, 31) if tag in message)
        return cls(message[150], int(message[151]), int(message[14]), trade)


@define(eq=False)
class Order:
    id: int
    trader: str
    side: str
    price: int
    quantity: int
    last_day: date
    filled: int = 0

    @property
    def leaves(self) -> int:
        return self.quantity - self.filled


class Model:
    def __init__(self, day: date) -> None:
        self.day = day
        self.live: dict[int, Order] = {}  # in time priority
        self.expected: defaultdict[int, list[Report]] = defaultdict(list)  # by order
        self.orders = self.trades = 0
        # For a venue that numbers other books' orders and trades too, these are replaced.
        self.order_ids: Iterator[int] = count(1)
        self.trade_ids: Iterator[int] = count(1)

    def enter(self, trader: str, request: Message) -> None:
        self.orders += 1
        last_day = date.fromisoformat(request[432]) if 432 in request else self.day
        order = Order(next(self.order_ids, 0), trader, request[54], int(request[44]), int(request[38]), last_day)
        self._report("0", order)
        self._match(order)
        if request.get(59) == "3" and order.leaves:
            self.remove(order, "4")

    def amend(self, order: Order, request: Message) -> None:
        price, quantity = int(request[44]), int(request[38])
        keeps_place = price == order.price and quantity <= order.quantity
        order.price, order.quantity = price, quantity
        self._report("5", order)
        if not keeps_place:
            del self.live[order.id]
            self._match(order)

    def remove(self, order: Order, kind: str) -> None:
        del self.live[order.id]
        self.expected[order.id].append(Report(kind, 0, order.filled))

    def move_to(self, day: date) -> None:
        if day > self.day:
            self.day = day
            for order in [order for order in self.live.values() if order.last_day < day]:
                self.remove(order, "C")

    def levels(self, side: str) -> list[tuple[int, int, int]]:
        """Price, volume and number of orders, best first."""
        sizes = defaultdict(list)
        for order in self.live.values():
            if order.side == side:
                sizes[order.price].append(order.leaves)
        return sorted(((price, sum(each), len(each)) for price, each in sizes.items()), reverse=side == BUY)

    def _match(self, order: Order) -> None:
        sign = 1 if order.side == BUY else -1
        within = [o for o in self.live.values() if o.side != order.side and sign * o.price <= sign * order.price]
        for resting in sorted(within, key=lambda other: sign * other.price):
            quantity = min(order.leaves, resting.leaves)
            if not quantity:
                break
            self.trades += 1
            number = next(self.trade_ids, 0)
            for party in (order, resting):
                party.filled += quantity
                self._report("F", party, number, quantity, resting.price)
            if not resting.leaves:
                del self.live[resting.id]
        if order.leaves:
            self.live[order.id] = order

    def _report(self, kind: str, order: Order, *trade: int) -> None:
        self.expected[order.id].append(Report(kind, order.leaves, order.filled, trade))

"""Plays a LOBSTER message file, one share's order book on Nasdaq. Each visible execution is sent as an opposite IOC."""

import itertools
import math
import re
from collections.abc import Iterable, Iterator
from decimal import Decimal
from enum import IntEnum
from pathlib import Path
from typing import NamedTuple

from attrs import define

from venue.client import Client, Message, Side, TimeInForce
from venue.client.message import Fields
from venue.client.orders import new_order
from venue.errors import VenueError

MAX_UNANSWERED = 500
_IDS = itertools.count(1)
_LOT = 100
_FURTHEST = Decimal("0.05")
_ROW = re.compile(r"[0-9.]+,([1-7]),(-?\d{1,20}),(\d{1,12}),(-?\d{1,12}),(-?1)(,.*)?", re.ASCII)


class Kind(IntEnum):
    """The event types that change the visible book. The rest are hidden executions, crosses and halts."""

    ADD = 1
    REDUCE = 2
    DELETE = 3
    EXECUTE = 4


class Event(NamedTuple):
    line: int
    kind: Kind
    order: int
    size: int
    price: Decimal
    side: Side


class Miss(NamedTuple):
    event: Event
    filled_instead: list[int]


@define
class Order:
    added: Event
    size: int  # what the file says is left
    client_id: str = ""
    filled: int = 0  # by the venue, since the order was last entered
    leaves: int = 0  # what the venue has left


def read_events(path: Path) -> Iterator[Event]:
    with path.open(errors="replace") as lines:
        for number, line in enumerate(lines, 1):
            row = _ROW.fullmatch(line.strip())
            if row is None and line.strip():
                raise VenueError(f"{path}:{number}: expected time, type, order, size, price x 10000, side (1 or -1)")
            if row and int(row[1]) <= Kind.EXECUTE:
                side = Side.BUY if row[5] == "1" else Side.SELL
                yield Event(number, Kind(int(row[1])), int(row[2]), int(row[3]), Decimal(row[4]) / 10_000, side)


class Replay:
    def __init__(self, client: Client, symbol: str) -> None:
        self._symbol = symbol
        self.hits = self.skipped = 0
        self.misses: list[Miss] = []
        self._client = client
        self._orders: dict[int, Order] = {}  # in order of arrival
        self._unanswered = 0

    def play(self, events: Iterable[Event]) -> None:
        for event in events:
            order = self._orders.get(event.order)
            if event.kind is Kind.ADD:
                self._orders[event.order] = Order(event, event.size)
                self._enter(self._orders[event.order])
            elif order is None:
                self.skipped += 1
            else:
                order.size = 0 if event.kind is Kind.DELETE else max(0, order.size - event.size)
                if event.kind is Kind.EXECUTE:
                    self._execute(event, order)
                else:
                    self._resize(order, order.size)
                if not order.size:
                    del self._orders[event.order]
            if self._unanswered >= MAX_UNANSWERED:
                self._reports()
        self._reports()

    def _execute(self, event: Event, order: Order) -> None:
        side = Side.SELL if event.side is Side.BUY else Side.BUY
        self._send(
            "D", event.order, new_order(side, event.size, self._symbol, event.price, time_in_force=TimeInForce.IOC)
        )
        fills = [
            (int(report[11].partition("/")[0]), int(report[32]))
            for report in self._reports()
            if report[150] == "F" and report[54] == event.side
        ]
        for number, size in fills:
            self._orders[number].filled += size
            self._orders[number].leaves -= size
        if fills == [(event.order, event.size)]:
            self.hits += 1
        else:
            self.misses.append(Miss(event, [number for number, _ in fills]))
            self._rebuild({order.added.price, *(self._orders[number].added.price for number, _ in fills)})

    def _rebuild(self, prices: set[Decimal]) -> None:
        """Enters whole levels again, because an order that was filled in error must get its place back."""
        orders = [order for order in self._orders.values() if order.added.price in prices]
        for order in orders:
            if order.leaves:
                self._resize(order, 0)
        for order in orders:
            if order.size:
                self._enter(order)

    def _enter(self, order: Order) -> None:
        added = order.added
        order.client_id = self._send("D", added.order, new_order(added.side, order.size, self._symbol, added.price))
        order.filled, order.leaves = 0, order.size

    def _resize(self, order: Order, leaves: int) -> None:
        added, original = order.added, {41: order.client_id}
        if leaves:
            amended = new_order(added.side, order.filled + leaves, self._symbol, added.price, tags=original)
            order.client_id = self._send("G", added.order, amended)
        else:
            self._send("F", added.order, original | {55: self._symbol, 54: added.side})
        order.leaves = leaves

    def _send(self, message_type: str, order_number: int, fields: Fields) -> str:
        """Returns the ClOrdID, which starts with the file's order number so that a fill names its order."""
        client_id = f"{order_number}/{next(_IDS):x}"
        self._client.send(message_type, {11: client_id} | dict(fields))
        self._unanswered += 1
        return client_id

    def _reports(self) -> list[Message]:
        """Waits for all that has been sent to be answered."""
        self._client.sync()
        self._unanswered = 0
        answers = [message for message in self._client.poll() if message.type not in ("UB", "B", "f")]
        for answer in answers:
            if answer.type != "8" or answer[150] == "8":
                raise VenueError(f"the venue refused a request, so its book is no longer the file's: {answer!r}")
        return answers


def fitted(events: list[Event], base: Decimal, tick: Decimal, most: int) -> Iterator[Event]:
    """Moved to a contract's price and tick, with a lot for each hundred shares. Far-off orders are left out."""
    prices = [int(event.price * 10_000) for event in events]
    step = Decimal(math.gcd(*(price - prices[0] for price in prices)) or 1) / 10_000
    centre = next((event.price for event in events if event.kind is Kind.EXECUTE), events[0].price if events else 0)
    shares: dict[int, int] = {}
    for event in events:
        price = (round(base / tick) + (event.price - centre) // step) * tick
        if event.kind is Kind.ADD and abs(price - base) <= abs(base) * _FURTHEST:
            before, shares[event.order] = 0, event.size
        elif event.order in shares:
            before = shares[event.order]
            shares[event.order] = 0 if event.kind is Kind.DELETE else max(before - event.size, 0)
        else:
            continue
        if lots := abs(min(math.ceil(before / _LOT), most) - min(math.ceil(shares[event.order] / _LOT), most)):
            yield event._replace(size=lots, price=price)

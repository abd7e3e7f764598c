"""The fields of an order, a cancel and an amendment, all but the new ClOrdID."""

import time
from datetime import date
from decimal import Decimal
from enum import StrEnum
from typing import TypedDict, Unpack

from venue.client.message import Fields, Message, Value, pairs
from venue.fix.wire import timestamp

Price = Decimal | str | int
Pairs = list[tuple[int, Value]]

# What an amendment repeats from the order's report, unless told otherwise.
_TERMS = (1, 55, 54, 38, 40, 44, 99, 59, 432)
_ORDER_TYPES = {(False, False): "1", (True, False): "2", (False, True): "3", (True, True): "4"}


class Side(StrEnum):
    BUY = "1"
    SELL = "2"


class TimeInForce(StrEnum):
    DAY = "0"
    AUCTION = "2"
    IOC = "3"
    FOK = "4"
    GTD = "6"


class Terms(TypedDict, total=False):
    """An order's optional terms. `until` makes it good till that date; `tags` adds or replaces any field."""

    stop: Price | None
    time_in_force: TimeInForce | None
    until: date | None
    tags: Fields


def new_order(side: Side, quantity: int, symbol: str, price: Price | None = None, **terms: Unpack[Terms]) -> Pairs:
    stop, until = terms.get("stop"), terms.get("until")
    fields: dict[int, Value] = {55: symbol, 54: side, 38: quantity}
    fields |= {40: _ORDER_TYPES[price is not None, stop is not None], 44: price, 99: stop}
    fields |= {59: TimeInForce.GTD, 432: f"{until:%Y%m%d}"} if until else {59: terms.get("time_in_force")}
    return _finish(fields, terms.get("tags", ()))


def cancellation(order: Message) -> Pairs:
    return _finish({41: order[11], 55: order.get(55), 54: order.get(54)}, ())


def amendment(order: Message, quantity: int | None = None, price: Price | None = None, tags: Fields = ()) -> Pairs:
    fields: dict[int, Value] = {41: order[11], **{tag: order.get(tag) for tag in _TERMS}}
    fields |= {tag: value for tag, value in ((38, quantity), (44, price)) if value is not None}
    return _finish(fields, tags)


def _finish(fields: dict[int, Value], tags: Fields) -> Pairs:
    extra = pairs(tags)
    replaced = dict(extra)
    fields[60] = timestamp(time.time_ns())
    return [(tag, value) for tag, value in fields.items() if tag not in replaced] + extra

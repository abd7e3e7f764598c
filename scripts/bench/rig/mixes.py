"""Order flows. Each is a cycle that leaves the book as it found it, and whose reports are known in advance."""

from collections.abc import Callable
from typing import NamedTuple

SYMBOL = "FIBXF7"
CLOSE = 10_000
LEVELS = 20
BUY, SELL = 1, 2
NEW, CANCELLED, FILL = "0", "4", "F"


class Request(NamedTuple):
    kind: str
    fields: dict[int, object]
    exec_types: str  # one letter for each report that it causes


Mix = Callable[[str], list[Request]]  # from a prefix that makes the ClOrdIDs unique, to one cycle


def passive(prefix: str, symbol: str = SYMBOL) -> list[Request]:
    """Builds 20 levels a side and cancels them: one report to a request."""
    orders = _ladder(prefix, symbol)
    return orders + [_cancel(order) for order in orders]


def trading(prefix: str) -> list[Request]:
    """Builds the same book, takes its better half with one IOC to an order, and cancels the rest."""
    orders = _ladder(prefix, SYMBOL)
    return orders + [_take(order) for order in orders[:LEVELS]] + [_cancel(order) for order in orders[LEVELS:]]


def _ladder(prefix: str, symbol: str) -> list[Request]:
    places = [(side, CLOSE + sign * level) for level in range(1, LEVELS + 1) for side, sign in ((BUY, -1), (SELL, 1))]
    return [
        Request("D", {11: f"{prefix}-{price}", 55: symbol, 54: side, 38: 2, 40: 2, 44: price}, NEW)
        for side, price in places
    ]


def _cancel(order: Request) -> Request:
    fields = order.fields
    return Request("F", {11: f"{fields[11]}c", 41: fields[11], 55: fields[55], 54: fields[54]}, CANCELLED)


def _take(order: Request) -> Request:
    fields = order.fields
    return Request("D", fields | {11: f"{fields[11]}t", 54: SELL if fields[54] == BUY else BUY, 59: 3}, NEW + 2 * FILL)

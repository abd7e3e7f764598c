"""B1, A5 and A13, from a queue of the checker's own."""

import math
from collections import defaultdict
from typing import NamedTuple

from scripts.simulation.checkers.base import Checker
from venue.engine.state import Order
from venue.engine.terms.events import Accepted, Amended, Cancelled, Event, Expired, Filled, Triggered
from venue.engine.terms.order import ACTIVE, CLIENT, HELD, Terms


class _Place(NamedTuple):
    eagerness: float  # price times side; an at-auction-price order's is infinite
    since: int  # the command that queued it
    leaves: int
    owner: tuple[str, str, str]  # account, client and capacity


class PriorityHolds(Checker):
    """No fill passes over an order that was already resting at a better price, or earlier at the same one."""

    def __init__(self) -> None:
        self._queues: defaultdict[tuple[str, int], dict[int, _Place]] = defaultdict(dict)  # by symbol and side
        self._arriving: dict[int, str] = {}  # orders that are yet to rest, with their traders
        self._command = 0

    def after_command(self, events: list[Event]) -> None:
        self._command += 1
        for event in events:
            if type(event) is Accepted or type(event) is Triggered:
                self._arriving[event.order_id] = event.terms.trader
            elif type(event) is Filled:
                self._filled(event)
            elif type(event) is Amended:
                self._amended(event)
            elif type(event) is Cancelled or type(event) is Expired:
                self._queues[event.terms.symbol, event.terms.side].pop(event.order_id, None)
        arriving, self._arriving = self._arriving, {}
        for order_id, trader in arriving.items():
            order = self.state.traders[trader].live.get(order_id)
            if order is not None and order.status is ACTIVE:
                self._rest(order)
            elif order is not None and order.status is HELD:  # no event will tell of its release
                self._arriving[order_id] = trader

    def _rest(self, order: Order) -> None:
        is_at_auction = order.level is not None and order.level.ladder is order.listing.book.at_auction
        eagerness = math.inf if is_at_auction else order.price * order.side
        place = _Place(eagerness, self._command, order.leaves, _owner(order.terms))
        self._queues[order.terms.symbol, order.side][order.id] = place

    def _amended(self, event: Amended) -> None:
        terms = event.terms
        queue = self._queues[terms.symbol, terms.side]
        old = queue.pop(event.order_id, None)
        same = _eagerness(event.price, terms.side), _owner(terms)
        if old is not None and (old.eagerness, old.owner) == same and event.leaves <= old.leaves:
            queue[event.order_id] = old._replace(leaves=event.leaves)
        else:
            self._arriving[event.order_id] = terms.trader

    def _filled(self, event: Filled) -> None:
        trade, side = event.trade, event.terms.side
        queue = self._queues[trade.symbol, side]
        own = queue.pop(event.order_id, None)
        if trade.aggressor != side:
            price = trade.price if trade.aggressor else event.price
            self._check(event, queue, _eagerness(price, side), own.since if own else self._command)
        elif trade.parent or not (trade.buy_order and trade.sell_order):  # real orders go before implied ones
            self._check(event, self._queues[trade.symbol, -side], -trade.price * side, self._command)
        if own is not None and event.leaves:
            queue[event.order_id] = own._replace(leaves=event.leaves)

    def _check(self, event: Filled, queue: dict[int, _Place], eagerness: float, since: int) -> None:
        for order_id, place in queue.items():
            if place.eagerness > eagerness or (place.eagerness == eagerness and place.since < since):
                self.fail(f"order {order_id} was passed over by {event}")


def _owner(terms: Terms) -> tuple[str, str, str]:
    return terms.account, terms.party(CLIENT), terms.identity.capacity if terms.identity else ""


def _eagerness(price: int | None, side: int) -> float:
    return math.inf if price is None else price * side

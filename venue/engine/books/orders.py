"""The only ways for an order to be filled or to leave, so reports, market data and risk counters cannot disagree."""

from venue.engine.books import exposures
from venue.engine.state import Order, State
from venue.engine.terms.events import Cancelled, Expired, Filled
from venue.engine.terms.order import AT_AUCTION, CANCELLED, FILLED, Status
from venue.engine.terms.trade import Trade


def limit_of(order: Order) -> int | None:
    return None if order.price == 0 and order.terms.validity is AT_AUCTION else order.price


def fill(state: State, order: Order, trade: Trade, legs: tuple[Trade, ...] = ()) -> None:
    quantity = trade.quantity
    order.reduce(quantity)
    if order.trader.exposures:
        exposures.adjust(order, -quantity, quantity)
    order.filled += quantity
    order.value += quantity * trade.price
    if order.leaves == 0:
        _take_out(state, order, FILLED)
    event = Filled(order.id, order.terms, limit_of(order), order.leaves, order.filled, order.value, trade, legs)
    state.events.append(event)


def cancel(state: State, order: Order, reason: str = "", request_id: str = "") -> None:
    _take_out(state, order, CANCELLED)
    event = Cancelled(order.id, order.terms, limit_of(order), 0, order.filled, order.value, reason, request_id)
    state.events.append(event)


def expire(state: State, order: Order, reason: str) -> None:
    _take_out(state, order, Status.EXPIRED)
    state.events.append(Expired(order.id, order.terms, limit_of(order), 0, order.filled, order.value, reason))


def _take_out(state: State, order: Order, status: Status) -> None:
    order.unqueue()
    if order.trader.exposures:
        exposures.adjust(order, -order.leaves, 0)
    state.note(order.id + order.leaves)
    order.leaves = 0
    order.status = status
    del order.trader.live[order.id]
    if order.filled or not order.terms.is_quote:  # nothing can name a quote's side that never traded
        state.ended_orders.recent[order.id] = order
    state.touch(order.listing)

"""X1: latency protection. An xRolling FX order that would trade first waits, so that makers can withdraw."""

from venue.engine.state import Listing, Order, State
from venue.engine.terms.order import ACTIVE, HELD
from venue.engine.trading import matching


def submit(state: State, order: Order) -> None:
    """The way into the book for every active order."""
    listing = order.listing
    if listing.product.latency_protection and matching.would_trade(order):
        order.priority = state.next_number()
        hold(order)
        state.schedule(state.now + listing.product.latency_protection, "latency", f"{listing.symbol} {order.priority}")
    else:
        order.status = ACTIVE
        matching.enter(state, order)


def hold(order: Order) -> None:
    order.status = HELD
    order.listing.book.held.add(order, 0)


def on_timer(state: State, key: str) -> None:
    symbol, priority = key.split()
    listing = state.listings.get(symbol)
    level = None if listing is None else listing.book.held.best
    if level is not None and level.head().priority <= int(priority):
        _release(state, level.head())


def release_passive(state: State, listing: Listing) -> None:
    """An order that is no longer aggressive leaves early."""
    for order in listing.book.held.orders():
        if not matching.would_trade(order):
            _release(state, order)


def _release(state: State, order: Order) -> None:
    order.unqueue()
    order.status = ACTIVE
    matching.enter(state, order)

"""B6: stop-limit orders, hidden until their reference reaches the trigger."""

from venue.engine.book import ACTIVE, STOPPED, Ladder, Order
from venue.engine.events import Triggered
from venue.engine.state import Listing, State
from venue.engine.terms import Stop


def is_reached(listing: Listing, stop: Stop) -> bool:
    last = listing.day.last
    return last is not None and (last >= stop.trigger if stop.rising else last <= stop.trigger)


def park(order: Order, stop: Stop) -> None:
    # A rising price passes the lowest trigger first, just as a buyer meets the lowest offer first.
    ladder = order.listing.stops.setdefault((stop.reference, stop.rising), Ladder(-1 if stop.rising else 1))
    order.status = STOPPED
    ladder.add(order, stop.trigger)


def trigger(state: State, listing: Listing) -> list[Order]:
    """Trigger the stops that are due and queue them for entry, the one passed first, first (B7)."""
    due: list[tuple[int, int, Order]] = []
    last = listing.day.last
    for key, ladder in list(listing.stops.items()):
        while last is not None and ladder.best is not None and ladder.reaches(last):
            order = ladder.best.head()
            due.append((-abs(last - ladder.best.price), order.priority, order))
            order.unqueue()
        if ladder.best is None:
            del listing.stops[key]
    orders = [order for _, _, order in sorted(due)]
    for order in orders:
        order.status = ACTIVE
        state.triggered.append(order)
        state.events.append(Triggered(order.id, order.terms, order.price, order.leaves, order.filled, order.value))
    return orders

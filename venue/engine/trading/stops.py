"""B6 and X2: stop-limit orders, hidden until their reference reaches the trigger."""

from venue.engine.books import orders
from venue.engine.controls import gate
from venue.engine.controls.limits import filters_in
from venue.engine.state import Listing, Order, State
from venue.engine.state.ladder import Ladder
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.events import Triggered
from venue.engine.terms.order import ACTIVE, BUY, SIDE_NAMES, STOPPED, Reference, Stop
from venue.engine.terms.refusal import Refusal


def is_reached(listing: Listing, stop: Stop, side: int) -> bool:
    """Never during an auction, where a stop waits for the auction's price (A6)."""
    price = _watched(listing, stop.reference, stop.rising, side) if listing.phase is CONTINUOUS else None
    return price is not None and (price >= stop.trigger if stop.rising else price <= stop.trigger)


def park(order: Order, stop: Stop) -> None:
    key = (stop.reference, stop.rising, order.side)
    # A rising price passes the lowest trigger first, just as a buyer meets the lowest offer first.
    ladder = order.listing.book.stops.setdefault(key, Ladder(-1 if stop.rising else 1))
    order.status = STOPPED
    ladder.add(order, stop.trigger)


def trigger(state: State, listing: Listing) -> list[Order]:
    """Trigger the stops that are due and queue them for entry, the one passed first, first (B7)."""
    due: list[tuple[int, int, Order]] = []
    orphans: list[tuple[int, Order]] = []
    for key, ladder in list(listing.book.stops.items()):
        price = _watched(listing, *key)
        if price is None and key[0] is Reference.MID:
            orphans += [(order.priority, order) for order in ladder.orders()]
        while price is not None and ladder.best is not None and ladder.reaches(price):
            order = ladder.best.head()
            due.append((-abs(price - ladder.best.price), order.priority, order))
            order.unqueue()
        if ladder.best is None:
            del listing.book.stops[key]
    for _, order in sorted(orphans):
        missing = "offer" if order.side == BUY else "bid"
        orders.cancel(
            state, order, f"NoCounterpart: a {SIDE_NAMES[order.side]} stop on the mid price needs a best {missing}"
        )
    triggered = []
    for _, _, order in sorted(due):
        if not _passes_gate(state, order):
            continue
        triggered.append(order)
        order.status = ACTIVE
        state.triggered.append(order)
        state.events.append(Triggered(order.id, order.terms, order.price, order.leaves, order.filled, order.value))
    return triggered


def _passes_gate(state: State, order: Order) -> bool:
    """F2: on entry its limit was measured only from its own trigger. If it fails now, it is cancelled."""
    listing = order.listing
    try:
        if not state.is_first_edition:
            own = filters_in(state, order.trader, listing)
            gate.check_price(state, gate.STOP, own, listing, order.side, order.price, listing.base_price())
    except Refusal as refusal:
        orders.cancel(state, order, f"{refusal}, as the stop triggered")
        return False
    return True


def _watched(listing: Listing, reference: Reference, rising: bool, side: int) -> int | None:
    last = listing.day.last
    if reference is Reference.LAST:
        return last
    bid, offer = listing.book.bids.best_price(), listing.book.offers.best_price()
    if reference is Reference.MID:
        if bid is None or offer is None:
            return offer if side == BUY else bid
        return (bid + offer + (not rising)) // 2
    if reference in (Reference.BID, Reference.OFFER):
        return bid if reference is Reference.BID else offer
    if reference is Reference.BID_OR_LAST:
        return min((price for price in (bid, last) if price is not None), default=None)
    return max((price for price in (offer, last) if price is not None), default=None)

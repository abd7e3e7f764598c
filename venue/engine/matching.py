"""Continuous trading: an incoming order against the book (B1-B5, B7)."""

from venue.engine import orders, stops, trades
from venue.engine.book import Level, Order
from venue.engine.state import State
from venue.engine.terms import FOK, IOC
from venue.market.units import decimal


def enter(state: State, order: Order) -> None:
    """Trade what can be traded now, then rest or cancel what is left."""
    if order.listing.ladder(-order.side).reaches(order.price):
        if order.terms.validity is FOK:
            _fill_or_kill(state, order)
        else:
            _sweep(state, order)
    if order.leaves:
        _finish(state, order)


def settle(state: State) -> None:
    """Let the stops triggered by a command enter, and those that they trigger in turn."""
    while state.triggered:
        order = state.triggered.popleft()
        if order.leaves:
            enter(state, order)


def rest(state: State, order: Order) -> None:
    order.priority = state.next_number()
    queue(order)
    state.touch(order.listing)


def queue(order: Order) -> None:
    order.listing.ladder(order.side).add(order, order.price)


def _finish(state: State, order: Order) -> None:
    terms = order.terms
    if terms.validity is IOC or terms.validity is FOK:
        words = f"{order.leaves} could not be filled at once at {decimal(order.price)} or better"
        orders.cancel(state, order, f"{terms.validity.value.title()}: {words}")
    elif terms.price is None and order.filled == 0:
        orders.cancel(state, order, f"NoCounterpart: nothing to trade with at {decimal(order.price)} or better")
    else:
        rest(state, order)


def _sweep(state: State, order: Order) -> None:
    listing = order.listing
    opposite = listing.ladder(-order.side)
    guests: list[Order] = []
    while order.leaves and opposite.best is not None and opposite.reaches(order.price):
        _trade(state, order, opposite.best)
        if listing.stops:
            guests += _seat(order, stops.trigger(state, listing))
    for guest in guests:
        guest.unqueue()


def _seat(incoming: Order, triggered: list[Order]) -> list[Order]:
    """B7: opposite stops rest in the book while the order that triggered them is still trading."""
    listing, side = incoming.listing, incoming.side
    guests = [stop for stop in triggered if stop.side != side]
    own_best = listing.ladder(side).best
    for guest in guests:
        is_through = own_best is not None and (own_best.price - guest.price) * side > 0
        listing.ladder(-side).add(guest, own_best.price if own_best is not None and is_through else guest.price)
    return guests


def _fill_or_kill(state: State, order: Order) -> None:
    opposite = order.listing.ladder(-order.side)
    available = 0
    for level in opposite.levels():
        if available >= order.leaves or (level.price - order.price) * order.side > 0:
            break
        available += level.volume
    while available >= order.leaves > 0 and opposite.best is not None:
        _trade(state, order, opposite.best)
        stops.trigger(state, order.listing)


def _trade(state: State, order: Order, level: Level) -> None:
    resting = level.head()
    trade = trades.between(
        state, order.listing, order, resting, level.price, min(order.leaves, resting.leaves), order.side
    )
    orders.fill(state, order, trade)
    orders.fill(state, resting, trade)

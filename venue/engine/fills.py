"""One fill between two orders in the same book."""

from venue.engine import orders, packages, trades
from venue.engine.book import Order
from venue.engine.state import State


def trade(state: State, one: Order, other: Order, price: int, aggressor: int) -> None:
    listing = one.listing
    made = trades.between(state, listing, one, other, price, min(one.leaves, other.leaves), aggressor)
    legs = packages.register_legs(state, listing, made) if listing.legs else ()
    orders.fill(state, one, made, legs)
    orders.fill(state, other, made, legs)

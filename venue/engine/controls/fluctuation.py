"""F3: nothing in the book trades outside the fluctuation limit, also when the limit moves under waiting orders."""

from venue.engine.books import orders
from venue.engine.controls import gate
from venue.engine.state import Listing, Order, State
from venue.engine.terms.order import STOPPED
from venue.engine.terms.refusal import Refusal


def cancel_outside(state: State, listings: list[Listing]) -> None:
    """As a product's day starts, around its new previous closes."""
    if gate.EARLIER_GTD.fluctuation_limit:
        _cancel_if_outside(state, [order for listing in listings for order in listing.orders()])


def cancel_what_could_trade_outside(state: State) -> None:
    """During the day. A bid below the limits can hurt nobody and stays, and a stop is checked when it triggers."""
    for listing in state.listings.values():
        if listing.implied.combinations and not state.is_first_edition:
            state.touch(listing)  # its implied prices depend on the limits
    waiting = [order for order in state.live_orders() if order.status is not STOPPED]
    in_hours = [order for order in waiting if state.is_book_open(order.listing.product)]
    _cancel_if_outside(
        state,
        [
            order
            for order in in_hours
            if order.listing.is_strategy or (order.price - order.listing.day.previous_close) * order.side > 0
        ],
    )


def _cancel_if_outside(state: State, chosen: list[Order]) -> None:
    for order in [] if state.is_first_edition else chosen:
        try:
            if orders.limit_of(order) is not None:
                gate.check_fluctuation(state, order.listing, order.price)
        except Refusal as refusal:
            orders.cancel(state, order, f"{refusal}, which moved after the order came in")

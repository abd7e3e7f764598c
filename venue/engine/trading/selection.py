"""Picks orders by contract, side and account."""

from collections.abc import Iterable

from venue.engine.book import Order
from venue.engine.commands import Selection
from venue.engine.state import Listing
from venue.engine.terms import Terms


def select(orders: Iterable[Order], selection: Selection) -> list[Order]:
    scopes = frozenset(selection.scopes)
    return [order for order in orders if is_selected(order.listing, order.terms, selection, scopes)]


def is_selected(listing: Listing, terms: Terms, selection: Selection, scopes: frozenset[str]) -> bool:
    return (
        ("" in scopes or listing.symbol in scopes or listing.code in scopes or listing.product.underlying in scopes)
        and selection.side in (0, terms.side)
        and selection.account in ("", terms.account)
    )

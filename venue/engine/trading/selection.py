"""Picks orders by contract, side, account and client."""

from collections.abc import Iterable

from venue.engine.book import Order
from venue.engine.commands import Selection
from venue.engine.state import Listing
from venue.engine.terms import CLIENT, CUSTOMER_ACCOUNT, Terms


def select(orders: Iterable[Order], selection: Selection) -> list[Order]:
    scopes = frozenset(selection.scopes)
    return [order for order in orders if is_selected(order.listing, order.terms, selection, scopes)]


def is_selected(listing: Listing, terms: Terms, selection: Selection, scopes: frozenset[str]) -> bool:
    return (
        ("" in scopes or listing.symbol in scopes or listing.code in scopes or listing.product.underlying in scopes)
        and selection.side in (0, terms.side)
        and (not selection.account or selection.account in (terms.account, terms.party(CUSTOMER_ACCOUNT)))
        and (not selection.client or selection.client == terms.party(CLIENT))
    )

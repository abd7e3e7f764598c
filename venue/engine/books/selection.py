"""Picks orders by contract, side, account and client."""

from venue.engine.books.removals import Choice
from venue.engine.state import Listing
from venue.engine.terms.commands import Selection
from venue.engine.terms.order import CLIENT, CUSTOMER_ACCOUNT, Terms


def chooser(selection: Selection) -> Choice:
    scopes = frozenset(selection.scopes)

    def is_selected(listing: Listing, terms: Terms) -> bool:
        return (
            not scopes.isdisjoint(("", listing.symbol, listing.code, listing.product.underlying))
            and selection.side in (0, terms.side)
            and (not selection.account or selection.account in (terms.account, terms.party(CUSTOMER_ACCOUNT)))
            and (not selection.client or selection.client == terms.party(CLIENT))
        )

    return is_selected

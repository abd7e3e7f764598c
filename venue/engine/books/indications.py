"""Indications of interest: anonymous, and for the whole market."""

from venue.engine.state import Listing, State
from venue.engine.terms.events import Indicated


def publish(
    state: State, listing: Listing, side: int, quantity: int, price: int | None, text: str, until: int = 0
) -> None:
    state.events.append(Indicated(listing.symbol, side, quantity, price, text, until))

"""F1: the price that the filters measure from ("Precio Base Filtro")."""

from venue.engine.records import OPENING_AUCTION
from venue.engine.state import Listing


def base_price(listing: Listing) -> int:
    if listing.phase is OPENING_AUCTION:
        return listing.day.previous_close
    return fair_price(listing)


def fair_price(listing: Listing) -> int:
    """The base price outside the opening auction."""
    front = listing.front
    if front is not None:
        return front.last_or_close() + _distance_from(front, listing)
    model = listing.day.theoretical
    if model is None:
        return listing.last_or_close()
    return model.price


def _distance_from(front: Listing, later: Listing) -> int:
    spread = later.front_spread
    if spread is None:
        return later.day.previous_close - front.day.previous_close
    return spread.day.previous_close * spread.legs[1][1]

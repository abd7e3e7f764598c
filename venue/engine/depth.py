"""B11: what the public sees of a book."""

from itertools import islice

from venue.engine.state import Listing
from venue.engine.terms import BUY, SELL

Depth = dict[int, tuple[int, int]]
"""Price to (volume, number of orders), best first."""


def public_book(listing: Listing, levels: int) -> tuple[Depth, Depth]:
    return _resting(listing, BUY, levels), _resting(listing, SELL, levels)


def _resting(listing: Listing, side: int, levels: int) -> Depth:
    return {level.price: (level.volume, level.count) for level in islice(listing.ladder(side).levels(), levels)}

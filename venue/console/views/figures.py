"""How views spell their figures, and how long their lists may be."""

from collections.abc import Sequence
from typing import TypeVar

from venue.engine.state import Listing
from venue.market.calendar import madrid
from venue.market.units import decimal

T = TypeVar("T")
View = dict[str, object]

MOST_ROWS = 500


def price(listing: Listing, millionths: int | None) -> str | None:
    """With at least the tick's decimals, so that a column lines up."""
    if millionths is None:
        return None
    whole, _, fraction = decimal(millionths).partition(".")
    fraction = fraction.ljust(len(decimal(listing.tick).partition(".")[2]), "0")
    return f"{whole}.{fraction}" if fraction else whole


def clock(time: int) -> str:
    return f"{madrid(time):%H:%M:%S}"


def sample(items: Sequence[T], most: int) -> Sequence[T]:
    """Evenly spaced, and always with the last."""
    return items[:: -(len(items) // most + 1)][::-1]

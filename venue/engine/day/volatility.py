"""A8: the range of prices in which an incoming order may trade."""

from bisect import bisect_right

from venue.engine.state import Listing
from venue.market.units import NEVER


class Ranges:
    """Each contract's range as it stood when one order arrived: its own fills do not move it."""

    def __init__(self, now: int) -> None:
        self._now = now
        self._bounds: dict[str, tuple[int, int]] = {}

    def allow(self, listing: Listing, price: int) -> bool:
        low, high = self.of(listing)
        return low <= price <= high

    def of(self, listing: Listing) -> tuple[int, int]:
        bounds = self._bounds.get(listing.symbol)
        if bounds is None:
            bounds = self._bounds[listing.symbol] = price_range(listing, self._now)
        return bounds


def price_range(listing: Listing, now: int) -> tuple[int, int]:
    low, high = -NEVER, NEVER
    for look_back, width in listing.ranges if listing.has_range else []:
        centre = _price_at(listing, now - look_back) if look_back else listing.last_or_close()
        distance = width.around(centre)
        low, high = max(low, centre - distance), min(high, centre + distance)
    return low, high


def remember(listing: Listing, now: int, price: int) -> None:
    recent = listing.day.recent
    if recent and recent[-1][0] == now:
        recent.pop()
    recent.append((now, price))
    del recent[: max(bisect_right(recent, (now - listing.longest_look_back, NEVER)) - 1, 0)]


def reset(listing: Listing, auction_price: int) -> None:
    listing.day.recent = [(0, auction_price)]


def _price_at(listing: Listing, time: int) -> int:
    recent = listing.day.recent
    index = bisect_right(recent, (time, NEVER))
    return recent[index - 1][1] if index else listing.day.previous_close

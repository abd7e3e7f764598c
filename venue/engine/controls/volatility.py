"""A8: the range of prices in which an incoming order may trade."""

from venue.engine.state import Listing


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
            bounds = self._bounds[listing.symbol] = listing.volatility.bounds(self._now)
        return bounds

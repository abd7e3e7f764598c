"""A13: first-generation implied prices. Of a time spread and its two legs, any two books make a price in the third."""

from __future__ import annotations

from collections.abc import Iterator

from venue.engine.book import Level, Order
from venue.engine.controls import gate
from venue.engine.records import CONTINUOUS
from venue.engine.state import Listing, Route, Source
from venue.engine.terms import BUY, SELL


class Match:
    """What one route offers an incoming order: a price, and the level behind it in each of the other two books."""

    def __init__(self, route: Route, one: Level, other: Level, volume: int) -> None:
        self.route = route
        self.levels = (one, other)
        self.volume = volume
        self.price = route.sources[0].weight * one.price + route.sources[1].weight * other.price

    def prices(self, listing: Listing) -> list[tuple[Listing, int]]:
        """Where each of the three contracts would trade."""
        others = [(source.listing, level.price) for source, level in zip(self.route.sources, self.levels, strict=True)]
        return [(listing, self.price), *others]


def connect(spread: Listing, obeys_limits: bool) -> None:
    """Weighted by these signs the three prices add up to zero, and the three orders' sides follow the signs."""
    signs = [(spread, -1), *spread.legs]
    for listing, sign in signs:
        others = [(other, other_sign) for other, other_sign in signs if other is not listing]
        listing.neighbours += [other for other, _ in others]
        for side in (BUY, SELL):
            sources = [Source(other, side * sign * other_sign, -sign * other_sign) for other, other_sign in others]
            listing.routes.append(Route(side, sources[0], sources[1], obeys_limits and gate.IMPLIED.fluctuation_limit))


def best(listing: Listing, side: int) -> Match | None:
    """The best implied price for an incoming order on this side."""
    chosen = None
    for route in listing.routes:
        if route.side == side:
            match = next(depth(listing, route), None)
            if match is not None and (chosen is None or match.price * side < chosen.price * side):
                chosen = match
    return chosen


def depth(listing: Listing, route: Route) -> Iterator[Match]:
    """What a sweep along one route would meet, best first, up to the first price beyond a fluctuation limit."""
    if any(one.phase is not CONTINUOUS for one in (listing, route.sources[0].listing, route.sources[1].listing)):
        return
    ones, others = [source.listing.ladder(source.side).levels() for source in route.sources]
    one, other = next(ones, None), next(others, None)
    used_of_one = used_of_other = 0
    while one is not None and other is not None:
        volume = min(one.volume - used_of_one, other.volume - used_of_other)
        match = Match(route, one, other, volume)
        if route.obeys_limits and not all(part.is_within_limits(price) for part, price in match.prices(listing)):
            return
        yield match
        used_of_one, used_of_other = used_of_one + volume, used_of_other + volume
        if used_of_one == one.volume:
            one, used_of_one = next(ones, None), 0
        if used_of_other == other.volume:
            other, used_of_other = next(others, None), 0


def parties(order: Order, match: Match) -> tuple[Order, list[Order]]:
    """The time spread order, and the two outright orders that it trades its legs with."""
    three = [order, match.levels[0].head(), match.levels[1].head()]
    spread = next(one for one in three if one.listing.legs)
    return spread, [one for leg, _ in spread.listing.legs for one in three if one.listing is leg]

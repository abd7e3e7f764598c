"""A13: first-generation implied prices. Of a time spread and its two legs, any two books make a price in the third."""

from __future__ import annotations

from collections.abc import Iterator

from venue.engine.state import Listing, Order
from venue.engine.state.implied import Combination, Source
from venue.engine.state.ladder import Level
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.order import BUY, SELL


class Match:
    """What one combination offers an incoming order: a price, and the level behind it in each other book."""

    def __init__(self, combination: Combination[Listing], one: Level[Order], other: Level[Order], volume: int) -> None:
        self.combination = combination
        self.levels = (one, other)
        self.volume = volume
        self.price = combination.sources[0].weight * one.price + combination.sources[1].weight * other.price

    def prices(self, listing: Listing) -> list[tuple[Listing, int]]:
        """Where each of the three contracts would trade."""
        others = [
            (source.listing, level.price) for source, level in zip(self.combination.sources, self.levels, strict=True)
        ]
        return [(listing, self.price), *others]


def connect(spread: Listing, obeys_limits: bool) -> None:
    """Weighted by these signs the three prices add up to zero, and the three orders' sides follow the signs."""
    signs = [(spread, -1), *spread.legs]
    for listing, sign in signs:
        others = [(other, other_sign) for other, other_sign in signs if other is not listing]
        listing.implied.dependants += [other for other, _ in others]
        for side in (BUY, SELL):
            sources = [Source(other, side * sign * other_sign, -sign * other_sign) for other, other_sign in others]
            listing.implied.combinations.append(Combination(side, sources[0], sources[1], obeys_limits))


def best(listing: Listing, side: int) -> Match | None:
    """The best implied price for an incoming order on this side."""
    chosen = None
    for combination in listing.implied.combinations:
        if combination.side == side:
            match = next(depth(listing, combination), None)
            if match is not None and (chosen is None or match.price * side < chosen.price * side):
                chosen = match
    return chosen


def depth(listing: Listing, combination: Combination[Listing]) -> Iterator[Match]:
    """What a sweep along one combination would meet, best first, up to the first price beyond a fluctuation limit."""
    if any(
        one.phase is not CONTINUOUS for one in (listing, combination.sources[0].listing, combination.sources[1].listing)
    ):
        return
    ones, others = [source.listing.book.side(source.side).levels() for source in combination.sources]
    one, other = next(ones, None), next(others, None)
    used_of_one = used_of_other = 0
    while one is not None and other is not None:
        volume = min(one.volume - used_of_one, other.volume - used_of_other)
        match = Match(combination, one, other, volume)
        if combination.obeys_limits and not all(
            part.fluctuation.allows(price) for part, price in match.prices(listing)
        ):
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

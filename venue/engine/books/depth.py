"""What the public sees of a book: levels (B11), implied prices (A13), or an auction's indicative price (A7)."""

from collections.abc import Iterator
from itertools import islice

from venue.engine.books import implied
from venue.engine.books.auction_price import auction_price
from venue.engine.state import Listing
from venue.engine.terms.order import BUY, SELL

Depth = dict[int, tuple[int, int]]
"""Price to (volume, number of orders), best first."""


def public_book(listing: Listing, levels: int) -> tuple[Depth, Depth]:
    # A book that was halted or closed during an auction is still crossed, and is shown in the same way.
    if (indicative := auction_price(listing)) is not None:
        price, executable = indicative
        return {price: (executable.demand, executable.buy_orders)}, {price: (executable.supply, executable.sell_orders)}
    if listing.is_in_auction():
        levels = 1
    return _side(listing, BUY, levels), _side(listing, SELL, levels)


def _side(listing: Listing, side: int, levels: int) -> Depth:
    depth = {level.price: (level.volume, level.count) for level in listing.book.side(side).top(levels)}
    if not listing.implied.combinations:
        return depth
    # Two implied prices cannot trade with each other, so those that cross are left out. An order still gets them.
    opposite = implied.best(listing, side)
    for combination in listing.implied.combinations:
        if combination.side == -side:
            for match in islice(_uncrossed(implied.depth(listing, combination), opposite, side), levels):
                volume, count = depth.get(match.price, (0, 0))
                depth[match.price] = (volume + match.volume, count + 1)
    return {price: depth[price] for price in sorted(depth, reverse=side == BUY)[:levels]}


def _uncrossed(matches: Iterator[implied.Match], opposite: implied.Match | None, side: int) -> Iterator[implied.Match]:
    for match in matches:
        if opposite is None or (opposite.price - match.price) * side > 0:
            yield match

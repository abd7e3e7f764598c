"""B4: whether an all-or-none order can be filled, worked out before anything trades."""

from venue.engine.books import implied
from venue.engine.controls.volatility import Ranges
from venue.engine.state import Order
from venue.market.units import decimal


def obstacle(order: Order, ranges: Ranges) -> str:
    """Why it must be cancelled; nothing if it can be filled."""
    needed, breach = order.leaves, ""
    for _, _, volume, outside in sorted(_on_offer(order, ranges), key=lambda offer: offer[:2]):
        needed, breach = needed - volume, breach or outside
        if needed <= 0:
            return breach
    return f"Fok: only {order.leaves - needed} of {order.leaves} could be filled at {decimal(order.price)} or better"


def _on_offer(order: Order, ranges: Ranges) -> list[tuple[int, int, int, str]]:
    """Each source's prices within the limit, as far as the order could take them: real first, then each combination."""
    listing, side = order.listing, order.side
    sources = [((level.volume, [(listing, level.price)]) for level in listing.book.side(-side).levels())]
    for combination in listing.implied.combinations:
        if combination.side == side:
            sources.append((match.volume, match.prices(listing)) for match in implied.depth(listing, combination))
    offers = []
    for rank, source in enumerate(sources):
        taken = 0
        for volume, prices in source:
            if taken >= order.leaves or (prices[0][1] - order.price) * side > 0:
                break
            taken += volume
            outside = (
                f"Auc: it would need {one.symbol} at {decimal(price)}, outside the volatility range"
                for one, price in prices
                if not ranges.allow(one, price)
            )
            offers.append((prices[0][1] * side, rank, volume, next(outside, "")))
    return offers

"""A3 and A4: the auction price. Every tick is a candidate, but only the crossed levels are visited."""

from itertools import takewhile

from msgspec import Struct

from venue.engine.state import Listing
from venue.engine.terms.order import BUY, SELL
from venue.market.units import round_to


class Stretch(Struct, frozen=True, gc=False):
    """Adjacent ticks at which the same orders are executable."""

    low: int
    high: int
    demand: int
    supply: int
    buy_orders: int
    sell_orders: int


def auction_price(listing: Listing) -> tuple[int, Stretch] | None:
    """The price and what is executable at it, if limit orders cross."""
    candidates = curves(listing)
    if not candidates:
        return None
    most = max(min(one.demand, one.supply) for one in candidates)
    candidates = [one for one in candidates if min(one.demand, one.supply) == most]
    least = min(abs(one.demand - one.supply) for one in candidates)
    candidates = [one for one in candidates if abs(one.demand - one.supply) == least]
    lowest, highest = candidates[0].low, candidates[-1].high
    if all(one.demand > one.supply for one in candidates):
        price = highest
    elif all(one.demand < one.supply for one in candidates):
        price = lowest
    else:
        price = min(max(round_to(listing.pricing.last_or_close(), listing.tick), lowest), highest)
    return price, next(one for one in candidates if one.low <= price <= one.high)


def curves(listing: Listing) -> list[Stretch]:
    """Demand and supply from the best offer up to the best bid."""
    highest, lowest, tick = listing.book.bids.best_price(), listing.book.offers.best_price(), listing.tick
    if highest is None or lowest is None or highest < lowest:
        return []
    bids = list(takewhile(lambda level: level.price >= lowest, listing.book.bids.levels()))
    offers = list(takewhile(lambda level: level.price <= highest, listing.book.offers.levels()))
    # An at-auction-price order counts at the best limit of its side, which is every price here or better.
    buying = bids + [level for level in listing.book.at_auction.levels() if level.price == BUY]
    selling = [level for level in listing.book.at_auction.levels() if level.price == SELL]
    demand, buy_orders = sum(level.volume for level in buying), sum(level.count for level in buying)
    supply, sell_orders = sum(level.volume for level in selling), sum(level.count for level in selling)
    leaving, joining = {level.price + tick: level for level in bids}, {level.price: level for level in offers}
    edges = sorted(leaving.keys() | joining.keys())
    stretches = []
    for index, low in enumerate(edges[:-1]):
        if low in leaving:
            demand, buy_orders = demand - leaving[low].volume, buy_orders - leaving[low].count
        if low in joining:
            supply, sell_orders = supply + joining[low].volume, sell_orders + joining[low].count
        stretches.append(Stretch(low, edges[index + 1] - tick, demand, supply, buy_orders, sell_orders))
    return stretches

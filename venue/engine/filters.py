"""The filters of circular C-EX-DF-03/2023, sections 1 to 3."""

from venue.engine.base_price import base_price
from venue.engine.limits import filters_for
from venue.engine.refusal import Refusal
from venue.engine.state import Filters, Listing, State, Trader
from venue.engine.terms import BUY, SIDE_NAMES, Terms
from venue.market.units import decimal


def check(state: State, trader: Trader, listing: Listing, terms: Terms, price: int | None) -> None:
    """`price` is None for an order at the auction price."""
    filters = filters_for(state, trader, listing.product)
    if price is not None:
        stop = terms.stop
        _check_price(filters, listing, terms.side, price, base_price(listing) if stop is None else stop.trigger)


def market_order_limit(state: State, trader: Trader, listing: Listing, side: int) -> int:
    """B5: the furthest price on the tick that the trader's filters allow."""
    filters = filters_for(state, trader, listing.product)
    base, tick = base_price(listing), listing.tick
    reach = base * side + price_distance(filters, listing, base)[0]
    if filters.fluctuation is not None:
        close = listing.day.previous_close
        reach = min(reach, close * side + filters.fluctuation.around(close))
    limit = reach // tick * tick * side
    return limit if listing.legs else max(limit, tick)


def price_distance(filters: Filters, listing: Listing, base: int) -> tuple[int, str]:
    """F2: how far from the base an order may go, and whose filter says so."""
    distance, owner = max(filters.price.around(base), listing.product.price_filter_minimum), "the market's"
    for own, own_owner in filters.own_prices:
        if own.around(base) < distance:
            distance, owner = own.around(base), own_owner
    return distance, owner


def _check_price(filters: Filters, listing: Listing, side: int, price: int, base: int) -> None:
    excess = (price - base) * side
    if excess > 0:
        distance, owner = price_distance(filters, listing, base)
        if excess > distance:
            raise Refusal(
                "PriceFilter",
                f"{SIDE_NAMES[side]} at {decimal(price)} is {'above' if side == BUY else 'below'}"
                f" {decimal(base + distance * side)}, {owner} limit of {decimal(distance)} from {decimal(base)}",
            )

"""E2 and E3: how far from the reference a trade must be to be erroneous, and where the limit price lies."""

from typing import Final

from attrs import frozen

from venue.engine.state import Listing, State
from venue.engine.terms.claims_and_reviews import Conditions
from venue.engine.terms.trade import Trade
from venue.market.calendar import madrid
from venue.market.model import Family
from venue.market.units import ONE, decimal

_CENT: Final = ONE // 100
_USUAL_SPREAD_DISTANCE: Final = 5 * _CENT


@frozen
class Band:
    percent: int
    least: int
    most: int


# Each pair is for an expiry within a year, and beyond it.
_INDEX_BANDS: Final = (Band(15, 6 * ONE, 25 * ONE), Band(20, 8 * ONE, 30 * ONE))
_STOCK_BANDS: Final = (  # for a share above this price
    (25 * ONE, (Band(17, 10 * _CENT, 20 * _CENT), Band(20, 10 * _CENT, 25 * _CENT))),
    (10 * ONE, (Band(15, 10 * _CENT, 15 * _CENT), Band(17, 10 * _CENT, 20 * _CENT))),
    (0, (Band(12, 5 * _CENT, 10 * _CENT), Band(15, 5 * _CENT, 15 * _CENT))),
)


def error_distance(state: State, listing: Listing, trade: Trade, conditions: Conditions, reference: int) -> int:
    if listing.product.family is Family.TIME_SPREAD:
        configured = listing.product.error_distance
        return _USUAL_SPREAD_DISTANCE if configured is None else configured.around(reference)
    return limit_distance(state, listing, trade, conditions, reference)


def limit_distance(state: State, listing: Listing, trade: Trade, conditions: Conditions, reference: int) -> int:
    if listing.contract.right:
        return option_distance(listing, trade, reference)
    is_index = listing.product.family is Family.INDEX_FUTURE
    distance = conditions.price_filter.around(reference)
    if trade.in_fast_market and not (is_index and state.is_first_edition):
        distance *= 2
    return max(distance, conditions.filter_minimum) * (2 if is_index else 1)


def option_distance(listing: Listing, trade: Trade, reference: int) -> int:
    band = _option_band(listing, trade)
    return min(max(reference * band.percent // 100, band.least), band.most)


def limit_price(listing: Listing, reference: int, distance: int, side: int) -> int:
    """On the tick, towards the reference."""
    limit = (reference * side + distance) // listing.tick * listing.tick * side
    return limit if listing.is_net else max(limit, listing.tick)


def origin(listing: Listing, trade: Trade, conditions: Conditions) -> str:
    """Where `limit_distance` comes from, in words."""
    if listing.contract.right:
        band = _option_band(listing, trade)
        return f"{band.percent}% of the reference, at least {decimal(band.least)} and at most {decimal(band.most)}"
    words = f"the price filter at the trade, {conditions.price_filter}"
    words += " doubled by Fast Market" if trade.in_fast_market else ""
    words += f", at least {decimal(conditions.filter_minimum)}" if conditions.filter_minimum else ""
    return f"twice {words}" if listing.product.family is Family.INDEX_FUTURE else words


def _option_band(listing: Listing, trade: Trade) -> Band:
    day, expiry = madrid(trade.time).date(), listing.last_trading_day()
    is_long = (expiry.year - 1, expiry.month, expiry.day) > (day.year, day.month, day.day)
    if listing.product.family is Family.INDEX_OPTION:
        return _INDEX_BANDS[is_long]
    share = trade.option_market[1] if trade.option_market else listing.pricing.spot
    return next(bands for above, bands in _STOCK_BANDS if share > above)[is_long]

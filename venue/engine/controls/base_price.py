"""F1: the price that the filters measure from ("Precio Base Filtro")."""

from venue.engine.records import OPENING_AUCTION
from venue.engine.state import Listing
from venue.market.units import ONE


def base_price(listing: Listing) -> int:
    if listing.phase is OPENING_AUCTION:
        return listing.day.previous_close
    return fair_price(listing)


def fair_price(listing: Listing) -> int:
    """The base price outside the opening auction."""
    front = listing.front
    if front is not None:
        return front.last_or_close() + _distance_from(front, listing)
    model = listing.day.theoretical
    if model is None:
        if listing.is_strategy:
            return sum([leg_price(listing, leg) * ratio for leg, ratio in listing.legs])
        return listing.last_or_close()
    level = underlying_level(listing)
    if model is not listing.latest_model or level != listing.latest_level:
        move = level - model.anchor
        change = move * model.delta // ONE + model.curvature * move * move // model.anchor**2
        listing.latest_model, listing.latest_level, listing.latest_price = model, level, max(model.price + change, 0)
    return listing.latest_price


def leg_price(strategy: Listing, leg: Listing) -> int:
    """S5: a leg's theoretical price; in a hedged strategy, with the underlying at the hedge's price."""
    hedge, like_hedge = strategy.hedge, strategy.like_hedge
    if hedge is None or not strategy.is_valued_at_hedge:
        return fair_price(leg)
    # The hedge and an option's own future can be of different months.
    basis = 0 if like_hedge is None else underlying_level(leg) - fair_price(like_hedge)
    return price_at(leg, hedge.price + basis)


def price_at(listing: Listing, level: int) -> int:
    """The theoretical price with the underlying at another level, which may be far from today's."""
    model = listing.day.theoretical
    if model is None:
        return fair_price(listing)
    move = level - model.anchor
    if model.curvature <= 0:
        return max(model.price + move * model.delta // ONE, 0)
    # An option's delta stops changing once it reaches 0 or 1, so the curve goes on as a straight line from there.
    lowest = -ONE if listing.contract.right == "P" else 0
    bend = 2 * model.curvature * ONE
    delta = min(max(model.delta + bend * move // model.anchor**2, lowest), max(lowest + ONE, model.delta))
    curved = (delta - model.delta) * model.anchor**2 // bend
    return max(model.price + (curved * (model.delta + delta) // 2 + (move - curved) * delta) // ONE, 0)


def underlying_level(listing: Listing) -> int:
    return listing.spot if listing.future is None else max(fair_price(listing.future), 1)


def drift(listing: Listing) -> int:
    """How far an option's underlying has moved since it was priced, in millionths."""
    model = listing.day.theoretical
    if model is None or not listing.contract.right:
        return 0
    return abs(underlying_level(listing) - model.anchor) * ONE // model.anchor


def _distance_from(front: Listing, later: Listing) -> int:
    spread = later.front_spread
    if spread is None:
        return later.day.previous_close - front.day.previous_close
    return spread.day.previous_close * spread.legs[1][1]

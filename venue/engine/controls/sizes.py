"""The size of a trade off the book, leg by leg, for the clearer's limit and the thresholds of publication."""

from venue.engine.controls import filters
from venue.engine.controls.base_price import leg_price
from venue.engine.state import Listing, State
from venue.market.units import ONE


def derivative_legs(state: State, listing: Listing, quantity: int) -> list[tuple[Listing, int]]:
    """Each listed contract that a trade would register, with its quantity."""
    legs = [(leg, abs(ratio) * quantity) for leg, ratio in listing.legs or [(listing, 1)]]
    hedge = listing.hedge
    if hedge is not None and not hedge.is_shares:
        legs.append((state.listings[hedge.symbol], abs(hedge.per_unit) * quantity // ONE))
    return legs


def notionals(state: State, listing: Listing, quantity: int, price: int) -> list[tuple[Listing, int]]:
    return [
        (leg, filters.notional(leg, contracts, price if leg is listing else leg_price(listing, leg)))
        for leg, contracts in derivative_legs(state, listing, quantity)
    ]


def largest_notional(state: State, listing: Listing, quantity: int, price: int) -> int:
    return max(value for _, value in notionals(state, listing, quantity, price))

"""The size of an order or a trade, leg by leg: for the notional filter, the clearer's limit and publication."""

from venue.engine.state import Listing, State
from venue.market.units import ONE


def notional(listing: Listing, quantity: int, price: int) -> int:
    """A strategy's is that of its largest leg."""
    if not listing.is_ordinary and listing.legs:
        return max(
            [
                notional(leg, quantity * abs(ratio), listing.pricing.leg_price(leg.pricing))
                for leg, ratio in listing.legs
            ]
        )
    return (listing.strike or abs(price)) * quantity * listing.product.multiplier // ONE


def derivative_legs(state: State, listing: Listing, quantity: int) -> list[tuple[Listing, int]]:
    """Each listed contract that a trade would register, with its quantity."""
    legs = [(leg, abs(ratio) * quantity) for leg, ratio in listing.legs or [(listing, 1)]]
    hedge = listing.hedge
    if hedge is not None and not hedge.is_shares:
        legs.append((state.listings[hedge.symbol], abs(hedge.per_unit) * quantity // ONE))
    return legs


def notionals(state: State, listing: Listing, quantity: int, price: int) -> list[tuple[Listing, int]]:
    return [
        (leg, notional(leg, contracts, price if leg is listing else listing.pricing.leg_price(leg.pricing)))
        for leg, contracts in derivative_legs(state, listing, quantity)
    ]


def largest_notional(state: State, listing: Listing, quantity: int, price: int) -> int:
    return max(value for _, value in notionals(state, listing, quantity, price))

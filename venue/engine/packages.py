"""A trade in a time spread or a strategy registers a trade in each leg (A13, S4)."""

from venue.engine import trades
from venue.engine.base_price import fair_price
from venue.engine.records import Trade, TradeType
from venue.engine.state import Listing, State
from venue.market.units import round_to


def register_legs(state: State, listing: Listing, package: Trade) -> tuple[Trade, ...]:
    legs = []
    buyer, seller = (package.buy_order, package.buyer), (package.sell_order, package.seller)
    for (leg, ratio), price in zip(listing.legs, leg_prices(listing, package.price), strict=True):
        buy, sell = (buyer, seller) if ratio > 0 else (seller, buyer)
        quantity = package.quantity * abs(ratio)
        trade = Trade(
            trades.next_id(state),
            state.now,
            leg.symbol,
            price,
            quantity,
            TradeType.LEG,
            *buy,
            *sell,
            0,
            False,
            package.id,
        )
        trades.register(state, leg, trade)
        legs.append(trade)
    return tuple(legs)


def leg_prices(listing: Listing, net: int) -> list[int]:
    """The near leg is at its base price, and the far leg makes up the difference."""
    (near, _), (_, far_ratio) = listing.legs
    near_price = round_to(fair_price(near), near.tick)
    return [near_price, near_price + net * far_ratio]

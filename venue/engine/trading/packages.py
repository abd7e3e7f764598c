"""A trade in a time spread or a strategy registers a trade in each leg, and in the hedge (A13, S4, S5)."""

from msgspec.structs import replace

from venue.engine import trades
from venue.engine.controls.base_price import fair_price, leg_price
from venue.engine.records import Trade, TradeType
from venue.engine.state import Listing, State
from venue.engine.terms import CASH_BROKER, Terms
from venue.market.units import ONE, divide, round_to


def register_legs(state: State, listing: Listing, package: Trade) -> tuple[Trade, ...]:
    legs = [
        _leg(state, package, leg.symbol, ratio * package.quantity, price, TradeType.LEG)
        for (leg, ratio), price in zip(listing.legs, leg_prices(listing, package.price), strict=True)
    ]
    if (hedge := listing.hedge) is not None:
        leg = _leg(
            state, package, hedge.symbol, hedge.per_unit * package.quantity // ONE, hedge.price, TradeType.DELTA_LEG
        )
        brokers = cash_broker(state, leg.buyer), cash_broker(state, leg.seller)
        legs.append(replace(leg, cash_brokers=brokers) if hedge.is_shares else leg)
    for leg in legs:
        trades.register(state, None if leg.cash_brokers else state.listings[leg.symbol], leg)
    return tuple(legs)


def leg_prices(listing: Listing, net: int) -> list[int]:
    """Prices whose sum, weighted by the ratios, is exactly the net price. The first leg's ratio is always 1 or -1."""
    if len(listing.legs) == 1:
        return [net]
    (first, first_ratio), (second, ratio) = listing.legs
    tick = second.tick
    if listing.contract.strategy is None:
        near = max(round_to(fair_price(first), tick), round_to(tick - net * ratio, tick))
        return [near, near + net * ratio]
    # The difference from the theoretical price is shared out by least squares.
    excess = net - fair_price(listing)
    price = round_to(leg_price(listing, second) + divide(excess * ratio, 1 + ratio * ratio), tick)
    if first_ratio * (net - ratio * price) < 0:
        # The first premium would be negative: move the second just far enough to prevent it.
        price = net // (ratio * tick) * tick if first_ratio * ratio > 0 else -(-net // (ratio * tick)) * tick
    price = max(price, 0)
    return [first_ratio * (net - ratio * price), price]


def cash_broker(state: State, terms: Terms) -> str:
    """The one named for this trade, or else the member's own."""
    member = state.market.members.get(terms.member)
    return terms.party(CASH_BROKER) or (member.cash_broker if member else "")


def _leg(state: State, package: Trade, symbol: str, bought: int, price: int, kind: TradeType) -> Trade:
    """`bought` is by the package's buyer."""
    trade = package if bought > 0 else trades.with_sides_swapped(package)
    return replace(
        trade, id=trades.next_id(state), symbol=symbol, price=price, quantity=abs(bought), type=kind,
        aggressor=0, sets_last=False, parent=package.id,
    )  # fmt: skip

"""A trade in a time spread or a strategy registers a trade in each leg, and in the hedge (A13, S4, S5)."""

from msgspec.structs import replace

from venue.engine.state import Listing, State
from venue.engine.terms.order import CASH_BROKER, Terms
from venue.engine.terms.trade import Trade, TradeType
from venue.engine.trading import trades
from venue.market.units import ONE, divide, round_to


def register_legs(state: State, listing: Listing, package: Trade) -> tuple[Trade, ...]:
    prices = leg_prices(listing, package.price)
    if package.type is TradeType.PACKAGE and not state.is_first_edition:
        prices = _within_limits(listing, prices)
    legs = [
        _leg(state, package, leg.symbol, ratio * package.quantity, price, TradeType.LEG)
        for (leg, ratio), price in zip(listing.legs, prices, strict=True)
    ]
    if (hedge := listing.hedge) is not None:
        leg = _leg(
            state, package, hedge.symbol, hedge.per_unit * package.quantity // ONE, hedge.price, TradeType.DELTA_LEG
        )
        brokers = _broker(state, package, leg.buyer), _broker(state, package, leg.seller)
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
        near = max(round_to(first.pricing.fair_price(), tick), round_to(tick - net * ratio, tick))
        return [near, near + net * ratio]
    # The difference from the theoretical price is shared out by least squares.
    excess = net - listing.pricing.fair_price()
    price = round_to(listing.pricing.leg_price(second.pricing) + divide(excess * ratio, 1 + ratio * ratio), tick)
    if first_ratio * (net - ratio * price) < 0:
        # The first premium would be negative: move the second just far enough to prevent it.
        price = net // (ratio * tick) * tick if first_ratio * ratio > 0 else -(-net // (ratio * tick)) * tick
    price = max(price, 0)
    return [first_ratio * (net - ratio * price), price]


def own_broker(state: State, terms: Terms) -> str:
    member = state.market.members.get(terms.member)
    return member.cash_broker if member else ""


def book_broker(state: State, terms: Terms) -> str:
    """S5: in the book it is always the member's own."""
    return (terms.party(CASH_BROKER) if state.is_first_edition else "") or own_broker(state, terms)


def _broker(state: State, package: Trade, terms: Terms) -> str:
    return ("" if package.type is TradeType.PACKAGE else terms.party(CASH_BROKER)) or book_broker(state, terms)


def _within_limits(listing: Listing, prices: list[int]) -> list[int]:
    """F3: two futures, one bought and one sold, move together just far enough for both to be within their limits."""
    bands = [band for leg, _ in listing.legs if (band := leg.fluctuation.band()) is not None]
    if len(bands) != 2:
        return prices
    tick = listing.legs[0][0].tick
    least = -(min([price - low for price, (low, _) in zip(prices, bands, strict=True)]) // tick) * tick
    most = min([high - price for price, (_, high) in zip(prices, bands, strict=True)]) // tick * tick
    return [price + min(max(0, least), most) for price in prices] if least <= most else prices


def _leg(state: State, package: Trade, symbol: str, bought: int, price: int, kind: TradeType) -> Trade:
    """`bought` is by the package's buyer."""
    trade = package if bought > 0 else trades.with_sides_swapped(package)
    return replace(
        trade, id=trades.next_id(state), symbol=symbol, price=price, quantity=abs(bought), type=kind,
        aggressor=0, sets_last=False, parent=package.id,
    )  # fmt: skip

"""One fill between two orders in the same book, or three through an implied price."""

from venue.engine.books import implied, orders
from venue.engine.controls import gate, protections, self_match
from venue.engine.controls.gate import Way
from venue.engine.state import Order, State
from venue.engine.terms.order import BUY
from venue.engine.terms.trade import Trade, TradeType
from venue.engine.trading import packages, trades


def trade(state: State, way: Way, one: Order, other: Order, price: int, aggressor: int) -> None:
    listing = one.listing
    made = trades.between(state, listing, one, other, price, min(one.leaves, other.leaves), aggressor)
    legs = packages.register_legs(state, listing, made) if listing.legs else ()
    _fill(state, way, one, made, legs)
    _fill(state, way, other, made, legs)


def prevent_implied(state: State, order: Order, match: implied.Match) -> bool:
    return gate.IMPLIED.self_match and self_match.prevent_implied(state, order, *implied.parties(order, match))


def trade_implied(state: State, order: Order, match: implied.Match) -> None:
    spread, outrights = implied.parties(order, match)
    quantity = min(one.leaves for one in (spread, *outrights))
    prices = {listing.symbol: price for listing, price in match.prices(order.listing)}
    own, nobody = (spread.id, spread.terms), (0, trades.IMPLIED)
    buy, sell = (own, nobody) if spread.side == BUY else (nobody, own)
    symbol = spread.listing.symbol
    package = Trade(
        trades.next_id(state), state.now, symbol, prices[symbol], quantity, TradeType.PACKAGE,
        *buy, *sell, _aggressor(spread, order), buy_base=spread.base, sell_base=spread.base,
    )  # fmt: skip
    trades.register(state, spread.listing, package)
    legs = tuple(
        trades.between(
            state, one.listing, one, spread, prices[one.listing.symbol], quantity, _aggressor(one, order), package.id
        )
        for one in outrights
    )
    _fill(state, gate.LEG, spread, package, legs)
    for one, leg in zip(outrights, legs, strict=True):
        _fill(state, gate.IMPLIED, one, leg, ())


def _aggressor(order: Order, incoming: Order) -> int:
    return order.side if order is incoming else -order.side


def _fill(state: State, way: Way, order: Order, made: Trade, legs: tuple[Trade, ...]) -> None:
    orders.fill(state, order, made, legs)
    protections.count(state, way, order, made)

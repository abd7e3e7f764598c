"""Finds what a correction is about: trades, contracts and orders, of today or from the archive."""

from collections.abc import Iterable
from itertools import chain

from venue.engine.state import Listing, Order, State
from venue.engine.terms.contract_day import Day
from venue.engine.terms.order import BUY, SELL, Terms
from venue.engine.terms.trade import Trade, TradeType
from venue.market.contracts import Contract

Parts = tuple[Trade, ...]
"""A trade, followed by its legs if it has any."""


def trades(state: State) -> Iterable[Trade]:
    """All that are at hand, oldest first."""
    return chain(state.ledger.archive.trades.values(), state.trades.select())


def trade(state: State, trade_id: int) -> Trade | None:
    return state.trades.get(trade_id) or state.ledger.archive.trades.get(trade_id)


def kept_trade(state: State, trade_id: int) -> Trade:
    found = trade(state, trade_id)
    assert found is not None, "a trade stays at hand until its claim or review is decided"
    return found


def first_id(one: Trade) -> int:
    """The number that a trade had before any correction."""
    return one.first_id or one.id


def whole_id(state: State, one: Trade) -> int:
    """One number for a package, its legs, and all their corrections."""
    first = trade(state, first_id(one)) or one
    return first.parent or first_id(first)


def is_of_today(state: State, one: Trade) -> bool:
    return first_id(one) in state.trades


def stands(state: State, one: Trade) -> bool:
    return one.type is not TradeType.REVERSAL and one.id not in state.ledger.reversed


def with_legs(state: State, whole: Trade) -> Parts:
    """The legs that still stand: one of a strategy's may have been corrected alone."""
    traded = contract(state, whole.symbol)
    if traded is None or not traded.legs:
        return (whole,)
    legs = [leg for leg in trades(state) if leg.parent == whole.id and stands(state, leg)]
    return whole, *sorted(legs, key=first_id)


def side_of(one: Trade, order_id: int) -> int:
    return BUY if one.buy_order == order_id else SELL


def party(one: Trade, side: int) -> tuple[int, Terms]:
    return (one.buy_order, one.buyer) if side == BUY else (one.sell_order, one.seller)


def left_to_correct(state: State, order_id: int) -> list[Trade]:
    """An order's trades of today that a claim would judge."""
    own = [one for one in state.trades.select() if order_id in (one.buy_order, one.sell_order)]
    return [one for one in own if stands(state, one) and is_judged(state, one, side_of(one, order_id))]


def is_judged(state: State, one: Trade, side: int) -> bool:
    """A time spread is judged as a whole, and a strategy leg by leg. A hedge has its stated price."""
    symbol = party(one, side)[1].symbol
    if one.corrects or one.symbol not in state.listings:
        return False
    is_strategy = symbol in state.listings and state.listings[symbol].is_strategy
    return one.type is TradeType.LEG if is_strategy else symbol == one.symbol


def contract(state: State, symbol: str) -> Contract | None:
    return state.listings[symbol].contract if symbol in state.listings else state.ledger.archive.contracts.get(symbol)


def is_known(state: State, symbol: str) -> bool:
    found = contract(state, symbol)
    return found is not None and found.product in state.market.products


def symbols_in(state: State, recorded: Iterable[Trade], scope: str) -> set[str]:
    symbols = {one.symbol for one in recorded}
    return {symbol for symbol in symbols if is_known(state, symbol) and listing(state, symbol).is_in(scope)}


def listing(state: State, symbol: str) -> Listing:
    """A contract that has gone gets one for the occasion, which has its terms and no market."""
    if symbol in state.listings:
        return state.listings[symbol]
    gone = state.ledger.archive.contracts[symbol]
    return Listing(gone, state.market.products[gone.product], Day(0))


def order(state: State, order_id: int, terms: Terms) -> Order | None:
    """One that was in a book today."""
    trader = state.traders.get(terms.trader)
    return None if trader is None else state.order(trader, order_id)

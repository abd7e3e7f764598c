"""Registers trades and keeps each contract's statistics."""

from typing import Final

from venue.engine import volatility
from venue.engine.book import Order
from venue.engine.events import Published
from venue.engine.records import Day, Trade, TradeType
from venue.engine.state import Listing, State
from venue.engine.terms import BUY, Terms

_BOOK: Final = TradeType.BOOK
_PACKAGE: Final = TradeType.PACKAGE
IMPLIED: Final = Terms("", "", "", 0, 0)
"""The other side of a time spread that traded against its legs' books."""


def between(
    state: State, listing: Listing, one: Order, other: Order, price: int, quantity: int, aggressor: int, parent: int = 0
) -> Trade:
    """A trade in a contract's book. `one` is an order in that contract, and `other` takes the opposite side."""
    buy, sell = (one, other) if one.side == BUY else (other, one)
    trade = Trade(
        next_id(state), state.now, listing.symbol, price, quantity, _PACKAGE if listing.legs else _BOOK,
        buy.id, buy.terms, sell.id, sell.terms, aggressor, True, parent,
    )  # fmt: skip
    register(state, listing, trade)
    return trade


def next_id(state: State) -> int:
    state.last_trade_id += 1
    return state.last_trade_id


def register(state: State, listing: Listing, trade: Trade) -> None:
    state.ledger.trades[trade.id] = trade
    state.note(trade.price + 3 * trade.quantity + 5 * trade.buy_order + 7 * trade.sell_order)
    listing.trades.append(trade)
    count_in(listing.day, trade)
    if listing.longest_look_back and trade.sets_last:
        volatility.remember(listing, state.now, trade.price)
    state.touch(listing)
    state.events.append(Published(trade))


def count_in(day: Day, trade: Trade) -> None:
    day.volume += trade.quantity
    if trade.sets_last:
        price = day.last = trade.price
        if day.open is None:
            day.open = price
        if day.high is None or price > day.high:
            day.high = price
        if day.low is None or price < day.low:
            day.low = price

"""Registers trades and keeps each contract's statistics."""

from venue.engine.book import Order
from venue.engine.events import Published
from venue.engine.records import Day, Trade, TradeType
from venue.engine.state import Listing, State
from venue.engine.terms import BUY


def between(
    state: State, listing: Listing, one: Order, other: Order, price: int, quantity: int, aggressor: int
) -> Trade:
    """A trade in the book between two orders on opposite sides."""
    buy, sell = (one, other) if one.side == BUY else (other, one)
    state.last_trade_id += 1
    trade = Trade(
        state.last_trade_id, state.now, listing.symbol, price, quantity, TradeType.BOOK,
        buy.id, buy.terms, sell.id, sell.terms, aggressor,
    )  # fmt: skip
    state.ledger.trades[trade.id] = trade
    state.note(price + 3 * quantity + 5 * buy.id + 7 * sell.id)
    listing.trades.append(trade)
    count_in(listing.day, trade)
    state.touch(listing)
    state.events.append(Published(trade))
    return trade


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

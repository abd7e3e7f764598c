"""Registers trades and keeps each contract's statistics."""

from collections.abc import Iterable
from typing import Final

from msgspec.structs import replace

from venue.engine.controls.surveillance import monitor
from venue.engine.state import Listing, Order, State
from venue.engine.terms.events import Notice, Published
from venue.engine.terms.order import BUY, Terms
from venue.engine.terms.trade import Trade, TradeType
from venue.market.calendar import format_time
from venue.market.units import decimal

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
        buy.id, buy.terms, sell.id, sell.terms, aggressor, True, parent, buy.base, sell.base,
    )  # fmt: skip
    register(state, listing, trade)
    return trade


def next_id(state: State) -> int:
    state.last_trade_id += 1
    return state.last_trade_id


def register(state: State, listing: Listing | None, trade: Trade) -> None:
    """A share hedge has no listing: the cash market publishes it."""
    if listing is None:
        record(state, trade)
        return
    trade = monitor.with_market(state, listing, trade)
    record(state, trade)
    publish(state, trade)
    monitor.alert_if_outside(state, listing, trade)
    count_in(listing, trade)
    if trade.sets_last:
        listing.volatility.remember(state.now, trade.price)
    state.touch(listing)


def record(state: State, trade: Trade) -> None:
    state.trades.add(trade)
    count_positions(state, trade)
    state.note(trade.price + 3 * trade.quantity + 5 * trade.buy_order + 7 * trade.sell_order)


def count_positions(state: State, trade: Trade) -> None:
    listing = state.listings.get(trade.symbol)
    if listing is not None:
        first = (state.trades.get(trade.first_id) or trade) if trade.first_id else trade
        is_in_book = first.type is _BOOK or first.type is _PACKAGE
        listing.traded.add(trade.buyer, trade.quantity, is_in_book and trade.buyer.symbol == trade.symbol)
        listing.traded.add(trade.seller, -trade.quantity, is_in_book and trade.seller.symbol == trade.symbol)


def publish(state: State, trade: Trade) -> None:
    if trade.publish_at:
        state.ledger.deferred[trade.id] = trade
        state.schedule(trade.publish_at, "publication", str(trade.id))
    else:
        state.events.append(Published(trade))


def standing_in(state: State, listing: Listing, since: int = 0) -> list[Trade]:
    """This may read the whole day from disk, so it is not for the order path."""
    return standing(state, state.trades.select(listing.symbol, since=since))


def standing(state: State, recorded: Iterable[Trade]) -> list[Trade]:
    """Without the pairs that cancel out, and with each replacement where its original was."""
    ledger = state.ledger
    kept = [
        trade
        for trade in recorded
        if not (trade.id in ledger.reversed or (trade.type is TradeType.REVERSAL and trade.corrects in state.trades))
    ]
    return sorted(kept, key=lambda trade: trade.first_id or trade.id)


def publish_deferred(state: State, trade_id: str) -> None:
    """N4. It is told as news too, since the contract may have expired by now."""
    trade = state.ledger.deferred.pop(int(trade_id))
    state.events.append(Published(trade))
    if trade.symbol in state.listings:
        state.touch(state.listings[trade.symbol])
    words = f"{trade.quantity} {trade.symbol} at {decimal(trade.price)} on {format_time(trade.time)}"
    state.events.append(
        Notice(f"DeferredTrade: {trade.id}, {words}, {' '.join([trade.type.value, *trade.flags])}", None)
    )


def public_flags(trade: Trade, is_package: bool) -> tuple[str, ...]:
    is_leg = trade.parent != 0 and trade.type is not _BOOK
    return ("TPAC", *trade.flags) if is_package or is_leg else trade.flags


def with_sides_swapped(trade: Trade) -> Trade:
    brokers = trade.cash_brokers and (trade.cash_brokers[1], trade.cash_brokers[0])
    return replace(
        trade, buy_order=trade.sell_order, buyer=trade.seller, sell_order=trade.buy_order, seller=trade.buyer,
        cash_brokers=brokers,
    )  # fmt: skip


def count_in(listing: Listing, trade: Trade) -> None:
    day = listing.day
    if trade.publish_at:
        day.deferred_volume += trade.quantity
    else:
        day.volume += trade.quantity
    if trade.sets_last:
        price = day.last = trade.price
        listing.last_trade = trade
        if day.open is None:
            day.open = price
        if day.high is None or price > day.high:
            day.high = price
        if day.low is None or price < day.low:
            day.low = price

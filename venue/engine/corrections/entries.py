"""E6: the entries that correct a trade, and the statistics that follow."""

from msgspec.structs import replace

from venue.engine.books import orders
from venue.engine.controls import iftl
from venue.engine.corrections import first_edition, lookup
from venue.engine.corrections.lookup import Parts
from venue.engine.day import closing, positions
from venue.engine.state import Listing, State
from venue.engine.terms.events import Corrected, CorrectionRegistered
from venue.engine.terms.order import BUY, SELL, Status
from venue.engine.terms.trade import Trade, TradeType
from venue.engine.trading import trades

Figures = tuple[int, int, int]
"""An order's open quantity, filled quantity and filled value."""


def members(parts: Parts) -> tuple[str, ...]:
    return tuple(
        dict.fromkeys([terms.member for trade in parts for terms in (trade.buyer, trade.seller) if terms.trader])
    )


def cancel(state: State, parts: Parts, words: str, figures: Figures | None = None) -> None:
    _reverse(state, parts)
    _tell(state, parts, (), f"TradeCancelled: {words}", figures)


def amend(state: State, parts: Parts, new: Parts, kind: TradeType, words: str, figures: Figures | None = None) -> Trade:
    _reverse(state, parts)
    registered = _register(state, new, kind)
    _tell(state, parts, registered, f"TradeCorrected: {words}", figures)
    return registered[0]


def restore(state: State, new: Parts, words: str) -> None:
    _tell(state, (), _register(state, new, TradeType.CROSS), f"TradeRestored: {words}")


def repriced(state: State, parts: Parts, price: int) -> Parts:
    if len(parts) == 1:
        return (replace(parts[0], price=price),)
    symbol, ratio = moving_leg(lookup.listing(state, parts[0].symbol))
    shift = (price - parts[0].price) * ratio
    legs = [replace(leg, price=leg.price + shift) if leg.symbol == symbol else leg for leg in parts[1:]]
    return replace(parts[0], price=price), *legs


def moving_leg(package: Listing) -> tuple[str, int]:
    """The leg that takes a change of price, whose ratio is 1 or -1: a time spread's far one, a strategy's first."""
    return package.contract.legs[0 if package.is_strategy else -1]


def recount(state: State, last_trade_id: int) -> None:
    """Call it once after a command's entries, with the last trade before them: it goes through the whole day."""
    added: dict[str, list[Trade]] = {}
    for trade_id in range(last_trade_id + 1, state.last_trade_id + 1):
        trade = state.trades[trade_id]
        added.setdefault(trade.symbol, []).append(trade)
    for symbol, corrections in added.items():
        if symbol in state.listings:
            _recount_contract(state, state.listings[symbol], corrections)
    iftl.recount(state)


def _reverse(state: State, parts: Parts) -> None:
    for trade in parts:
        state.ledger.reversed[trade.id] = True
    if len(parts) > 1:  # a leg that waits to be restored goes with its package
        choices = state.ledger.choices.items()
        state.ledger.choices = {leg: choice for leg, choice in choices if choice.parts[0].parent != parts[0].id}
    _register(state, tuple([trades.with_sides_swapped(trade) for trade in parts]), TradeType.REVERSAL)


def _register(state: State, parts: Parts, kind: TradeType) -> Parts:
    """Each is dated now. One whose original is still deferred stays secret with it."""
    registered: list[Trade] = []
    flag = "CANC" if kind is TradeType.REVERSAL else "AMND"
    for old in parts:
        is_secret = old.publish_at > state.now
        new = replace(
            old, id=trades.next_id(state), time=state.now, type=kind, aggressor=0,
            parent=registered[0].id if registered else old.parent,
            flags=(flag, *[other for other in old.flags if is_secret and other not in ("CANC", "AMND")]),
            publish_at=old.publish_at if is_secret else 0,
            corrects=old.id, first_id=old.first_id or old.id, first_time=old.first_time or old.time,
        )  # fmt: skip
        trades.record(state, new)
        if new.symbol in state.listings or not new.cash_brokers:
            trades.publish(state, new)
        registered.append(new)
    state.events.append(CorrectionRegistered(tuple(registered)))
    return tuple(registered)


def _recount_contract(state: State, listing: Listing, corrections: list[Trade]) -> None:
    standing, day = trades.standing_in(state, listing), listing.day
    listing.last_trade = None
    day.last = day.open = day.high = day.low = None
    day.volume = day.deferred_volume = 0
    for trade in standing:
        # A correction of an earlier day's trade moves positions, and is no part of today's statistics.
        if lookup.is_of_today(state, trade):
            trades.count_in(listing, trade)
    earlier = [trade for trade in standing if not lookup.is_of_today(state, trade)]
    if state.is_first_edition or any(lookup.is_of_today(state, trade) for trade in corrections):
        listing.volatility.reset(listing.pricing.last_or_close())
    else:  # until the close, open interest is that of the start of the day
        day.open_interest = positions.open_interest(positions.after(state, listing, earlier))
    # A later expiry that did not trade closes at its base price, which follows this one's last trade.
    for one in state.by_product[listing.code]:
        if one.pricing.front is listing.pricing and one.day.close is not None:
            closing.settle(state, one)
    if day.close is not None:
        closing.settle(state, listing)
    state.touch(listing)


def _tell(state: State, old: Parts, new: Parts, text: str, known: Figures | None = None) -> None:
    """Each order that took part hears once: of the package if it was for one, else of its own leg."""
    told = {0}
    for index, trade in enumerate(old or new):
        for order_id, terms, side in ((trade.buy_order, trade.buyer, BUY), (trade.sell_order, trade.seller, SELL)):
            if order_id not in told and terms.trader in state.traders:
                told.add(order_id)
                before, after = (parts[index] if parts else None for parts in (old, new))
                legs = (new or old)[1:] if index == 0 else ()
                if state.is_first_edition:
                    about, figures = (
                        replace(terms, symbol=trade.symbol, side=side),
                        known or first_edition.figures(state, order_id, terms, trade),
                    )
                    state.events.append(Corrected(order_id, about, terms.price, *figures, before, after, legs, text))
                else:
                    correction = Corrected(order_id, terms, terms.price, 0, 0, 0, before, after, legs, text)
                    state.events.append(_with_order(state, correction, side, known))


def _with_order(state: State, correction: Corrected, side: int, known: Figures | None) -> Corrected:
    """A correction leaves an order's quantities alone. A new price changes its average."""
    terms, trade = correction.terms, correction.new or correction.old
    assert trade is not None, "a correction has a trade"
    order, past = lookup.order(state, correction.order_id, terms), state.ledger.archive.orders.get(correction.order_id)
    was = (lookup.trade(state, trade.corrects) or trade) if correction.new else trade
    change = (trade.price - was.price) * trade.quantity * side * terms.side
    if order is not None:
        order.value += change
        terms, price, figures = order.terms, orders.limit_of(order), (order.leaves, order.filled, order.value)
    elif past is not None:
        past = state.ledger.archive.orders[correction.order_id] = replace(past, value=past.value + change)
        terms, price, figures = past.terms, past.price, (0, past.filled, past.value)
    else:  # off the book, where one trade fills a side whole
        changes = state.ledger.value_changes
        changes[correction.order_id] = changes.get(correction.order_id, 0) + change
        value = (terms.price or 0) * terms.quantity + changes[correction.order_id]
        price, figures = terms.price, known or (0, terms.quantity, value)
    has_expired = order.status is Status.EXPIRED if order is not None else past is not None and past.has_expired
    leaves, filled, value = figures
    return replace(
        correction, terms=replace(terms, symbol=trade.symbol, side=side), price=price, leaves=leaves, filled=filled,
        value=value, has_expired=has_expired, is_of_one_leg=trade.symbol != terms.symbol,
    )  # fmt: skip

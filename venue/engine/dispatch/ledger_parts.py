"""Cuts out of the ledger what concerns some underlyings, and joins it to another partition's."""

import heapq
from collections.abc import Callable
from typing import TypeVar

from msgspec.structs import replace

from venue.engine.corrections import lookup
from venue.engine.state import State
from venue.engine.terms.claims_and_reviews import Archive
from venue.engine.terms.ledger import Ledger, Timer
from venue.engine.terms.trade import Trade

K = TypeVar("K")
V = TypeVar("V")

_TABLES = (
    *("inputs", "positions", "pair_positions", "changed_today", "changed_yesterday", "deferred", "xrolling"),
    *("reversed", "reviewed", "value_changes", "claims", "choices"),
)


def cut(state: State, underlyings: list[str]) -> Ledger:
    """Between days, when nothing is pending but what outlasts a day. Call it while their contracts are listed."""
    ledger, archive = state.ledger, state.ledger.archive
    products = {code: one for code, one in state.market.products.items() if one.underlying in underlyings}
    groups = {listing.protection_group for listing in state.listings.values() if listing.code in products}

    def is_theirs(symbol: str) -> bool:
        contract = lookup.contract(state, symbol)
        return symbol in products or (contract is not None and contract.product in products)

    def has_theirs(trade: Trade) -> bool:
        """A share hedge has no contract, but its order has. One whose contract is forgotten still needs one home."""
        known = [one for one in (trade.symbol, trade.buyer.symbol, trade.seller.symbol) if lookup.is_known(state, one)]
        return is_theirs(known[0]) if known else next(iter(state.market.underlyings)) in underlyings

    trades = _take(archive.trades, lambda _, trade: has_theirs(trade))
    order_ids = {order_id for trade in trades.values() for order_id in (trade.buy_order, trade.sell_order)}
    part = Ledger(
        ledger.seed,
        ledger.day,
        inputs=_take(ledger.inputs, lambda code, _: code in underlyings),
        fast_markets=[code for code in ledger.fast_markets if code in underlyings],
        positions=_take(ledger.positions, lambda symbol, _: is_theirs(symbol)),
        pair_positions=_take(ledger.pair_positions, lambda key, _: is_theirs(key.split()[0])),
        changed_today=_take(ledger.changed_today, lambda key, _: key.split()[0] in products),
        changed_yesterday=_take(ledger.changed_yesterday, lambda key, _: key.split()[0] in products),
        protections={name: _take(own, lambda group, _: group in groups) for name, own in ledger.protections.items()},
        deferred=_take(ledger.deferred, lambda _, trade: has_theirs(trade)),
        xrolling=_take(ledger.xrolling, lambda _, rfq: is_theirs(rfq.request.terms.symbol)),
        reversed=_take(ledger.reversed, lambda trade_id, _: trade_id in trades),
        reviewed=_take(ledger.reviewed, lambda trade_id, _: trade_id in trades),
        choices=_take(ledger.choices, lambda trade_id, _: trade_id in trades),
        value_changes=_take(ledger.value_changes, lambda order_id, _: order_id in order_ids),
        claims=_take(ledger.claims, lambda _, claim: any(one.trade_id in trades for one in claim.exhibits or ())),
    )
    orders = _take(archive.orders, lambda order_id, _: order_id in order_ids)
    part.archive = Archive(trades, _take(archive.contracts, lambda _, one: one.product in products), orders)
    for name, review in list(ledger.reviews.items()):  # one review can hold trades of several underlyings
        if theirs := _take(review.keep_requests, lambda trade_id, _: trade_id in trades):
            part.reviews[name] = replace(review, keep_requests=theirs)
            if not review.keep_requests:
                del ledger.reviews[name]
    ledger.fast_markets = [code for code in ledger.fast_markets if code not in underlyings]
    part.timers = sorted([timer for timer in ledger.timers if _is_for(part, timer)])
    ledger.timers = [timer for timer in ledger.timers if not _is_for(part, timer)]
    heapq.heapify(ledger.timers)
    return part


def join(state: State, part: Ledger) -> None:
    ledger = state.ledger
    for name in _TABLES:
        getattr(ledger, name).update(getattr(part, name))
    ledger.fast_markets += part.fast_markets
    for trader, groups in part.protections.items():
        ledger.protections.setdefault(trader, {}).update(groups)
    for name, review in part.reviews.items():
        ledger.reviews.setdefault(name, review).keep_requests.update(review.keep_requests)
    ledger.archive.trades.update(part.archive.trades)
    ledger.archive.contracts.update(part.archive.contracts)
    ledger.archive.orders.update(part.archive.orders)
    for timer in part.timers:
        state.schedule(timer.due, timer.kind, timer.key)


def _is_for(part: Ledger, timer: Timer) -> bool:
    if timer.kind == "publication":
        return int(timer.key) in part.deferred
    return timer.kind == "restoration" and int(timer.key) in part.choices


def _take(table: dict[K, V], is_taken: Callable[[K, V], bool]) -> dict[K, V]:
    return {key: table.pop(key) for key in [key for key, value in table.items() if is_taken(key, value)]}

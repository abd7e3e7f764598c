"""E5: claims and reviews outlast their day, so the archive keeps what their decisions will need."""

from itertools import islice
from typing import Final

from venue.engine.books import orders
from venue.engine.corrections import evidence, first_edition, lookup
from venue.engine.state import State
from venue.engine.terms.claims_and_reviews import PastOrder
from venue.engine.terms.events import Notice
from venue.engine.terms.order import BUY, SELL, Status
from venue.engine.terms.trade import Trade, TradeType

MAX_CLAIMED_TRADES: Final = 100_000
LATEST_TRADES_KEPT: Final = 20_000  # for a malfunction that is only noticed the next day


def keep_cases(state: State) -> None:
    """Call it as the day ends, while its trades and contracts are still there."""
    ledger = state.ledger
    if state.is_first_edition:
        first_edition.end_cases(state)
    else:
        _fix_exhibits(state)
        _fill_archive(state)
    for rfq in list(ledger.xrolling.values()):
        if rfq.day != ledger.day:
            if rfq.claim_is_open:
                words = f"Undecided: the claim on {rfq.request.id} was not reconciled in time, and its trades stand"
                state.events.append(Notice(words, (rfq.request.terms.member, rfq.provider)))
            if any(execution.trade_id in ledger.archive.trades for execution in rfq.executions):
                rfq.is_claimed = rfq.claim_is_open = False
            else:
                del ledger.xrolling[rfq.request.id]
    for table in (ledger.cash_orders, ledger.cash_trades, ledger.conditions):
        table.clear()
    state.conditions_version += 1


def keep_orders(state: State) -> None:
    """Call it once the day's orders have expired, and before their ClOrdIDs are forgotten."""
    ledger, kept, changes = state.ledger, {}, {}
    for trade in ledger.archive.trades.values():
        for order_id, terms in (lookup.party(trade, BUY), lookup.party(trade, SELL)):
            if (order := lookup.order(state, order_id, terms)) is not None:
                has_expired = order.status is Status.EXPIRED
                kept[order_id] = PastOrder(order.terms, orders.limit_of(order), order.filled, order.value, has_expired)
            elif order_id in ledger.archive.orders:
                kept[order_id] = ledger.archive.orders[order_id]
            elif order_id in ledger.value_changes:
                changes[order_id] = ledger.value_changes[order_id]
    ledger.archive.orders, ledger.value_changes = kept, changes


def contracts_in_question(state: State) -> list[tuple[str, str]]:
    """Each open review, and each claim of an earlier day, with the contract of each of its trades."""
    return [(name, lookup.kept_trade(state, trade_id).symbol) for name, trade_id in _trades_in_question(state)]


def _trades_in_question(state: State) -> list[tuple[str, int]]:
    ledger = state.ledger
    claimed = [(claim.id, exhibit.trade_id) for claim in ledger.claims.values() for exhibit in claim.exhibits or ()]
    return claimed + [(review.id, one) for review in ledger.reviews.values() for one in review.keep_requests]


def _fix_exhibits(state: State) -> None:
    tape, room = evidence.Tape(state), MAX_CLAIMED_TRADES
    for claim in list(state.ledger.claims.values()):
        claim.exhibits = evidence.exhibits(tape, claim)
        if len(claim.exhibits) > room:
            del state.ledger.claims[claim.id]
            words = f"{claim.id} ended with the day, as open claims can keep {MAX_CLAIMED_TRADES} trades"
            state.events.append(Notice(f"Undecided: {words}; its trades stand", (claim.member,)))
        else:
            room -= len(claim.exhibits)


def _fill_archive(state: State) -> None:
    """A trade is kept with its package, its legs and their replacements."""
    ledger, archive = state.ledger, state.ledger.archive
    wanted: list[Trade] = [lookup.kept_trade(state, trade_id) for _, trade_id in _trades_in_question(state)]
    wanted += [choice.parts[0] for choice in ledger.choices.values()]
    wanted += [trade for trade in islice(state.trades.newest_first(), LATEST_TRADES_KEPT) if not trade.corrects]
    wholes = {lookup.whole_id(state, trade) for trade in wanted}
    kept = {
        trade.id: trade
        for trade in lookup.trades(state)
        if trade.type is not TradeType.REVERSAL and lookup.whole_id(state, trade) in wholes
    }
    symbols = dict.fromkeys([trade.symbol for trade in kept.values()])
    archive.contracts = {symbol: found for symbol in symbols if (found := lookup.contract(state, symbol)) is not None}
    archive.trades = kept
    ledger.reversed = {trade_id: True for trade_id in ledger.reversed if trade_id in kept}
    ledger.reviewed = {trade_id: True for trade_id in ledger.reviewed if trade_id in kept}

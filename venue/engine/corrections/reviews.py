"""E8: trades that a malfunction made. The supervisor puts them under review, then cancels, reprices or keeps each."""

from typing import Final

from venue.engine.commands import AskToKeep, DecideReview, OpenReview
from venue.engine.corrections import entries
from venue.engine.corrections.records import Review
from venue.engine.events import Notice, Reviewed
from venue.engine.records import Trade, TradeType
from venue.engine.refusal import Refusal
from venue.engine.state import State
from venue.engine.trading import admission
from venue.market.calendar import format_time
from venue.market.model import Family
from venue.market.units import decimal

_MOST_DIGITS: Final = 12


def open_review(state: State, command: OpenReview) -> None:
    """A leg goes with its package, which is reviewed whole."""
    state.check_scope(command.scope)
    taken = {trade_id for review in state.ledger.reviews.values() for trade_id in review.keep_requests}
    inside = [
        trade
        for trade in state.ledger.trades.values()
        if command.first <= trade.id <= command.last and trade.symbol in state.listings
        if state.listings[trade.symbol].is_in(command.scope)
    ]
    wholes = {whole.id: whole for whole in [state.ledger.trades.get(trade.parent, trade) for trade in inside]}
    chosen = [trade for trade in wholes.values() if trade.id not in taken and entries.stands(state, trade)]
    chosen = [trade for trade in chosen if trade.symbol in state.listings]
    chosen = [trade for trade in chosen if state.listings[trade.symbol].product.family is not Family.XROLLING_STOCK]
    if not chosen:
        raise Refusal(
            "UnknownId",
            f"no trade from {command.first} to {command.last} is open to review",
        )
    review = Review(f"V{state.next_name()}", command.reason, {trade.id: [] for trade in chosen})
    state.ledger.reviews[review.id] = review
    state.events.extend([Reviewed(review.id, review.reason, trade, "under review") for trade in chosen])
    span = f"from {format_time(chosen[0].time)} to {format_time(chosen[-1].time)}"
    words = f"trades {command.first} to {command.last} in {command.scope or 'any contract'}, {span}"
    state.events.append(
        Notice(f"UnderReview: {review.id}: {words}, may be cancelled or repriced: {review.reason}", None)
    )


def ask_to_keep(state: State, command: AskToKeep) -> None:
    review, member = _review_of(state, command.trade_id), command.by.member
    parties = _parties(state, state.ledger.trades[command.trade_id]) if review else []
    if review is None or member not in parties or not command.by.trader:
        raise Refusal("UnknownId", f"you have no trade {command.trade_id} under review")
    asked = review.keep_requests[command.trade_id]
    if member not in asked:
        asked.append(member)
        if len(asked) == len(parties):
            state.events.append(Notice(f"KeepRequested: both parties ask to keep trade {command.trade_id}"))


def decide(state: State, command: DecideReview) -> None:
    """For one trade, or all that are left of a review."""
    review = state.ledger.reviews.get(command.target)
    is_number = command.target.isdecimal() and len(command.target) <= _MOST_DIGITS
    trade_ids = list(review.keep_requests) if review else [int(command.target) if is_number else 0]
    review = review or _review_of(state, trade_ids[0])
    if review is None:
        raise Refusal("UnknownId", f"{command.target} is neither an open review nor a trade under review")
    if command.price is not None:
        _check_price(state, trade_ids, command.price)
    last_trade_id = state.last_trade_id
    for trade_id in trade_ids:
        trade, asked = state.ledger.trades[trade_id], review.keep_requests.pop(trade_id)
        both_asked = len(asked) == len(_parties(state, trade))
        outcome = _apply(state, trade, command, f"after a malfunction: {review.reason}")
        state.events.append(Reviewed(review.id, review.reason, trade, outcome, command.price, both_asked, command.by))
    entries.recount(state, last_trade_id)
    if not review.keep_requests:
        del state.ledger.reviews[review.id]
        state.events.append(Notice(f"ReviewEnded: every trade of {review.id} has been decided", None))


def _apply(state: State, trade: Trade, command: DecideReview, words: str) -> str:
    if not entries.stands(state, trade):
        return "corrected under a claim"
    parts = entries.with_legs(state, trade)
    if command.price is not None:
        new = entries.repriced(state, parts, command.price)
        entries.amend(
            state, parts, new, TradeType.AMENDMENT, f"trade {trade.id} is now at {decimal(command.price)}, {words}"
        )
        return "repriced"
    if command.cancels:
        entries.cancel(state, parts, f"trade {trade.id}, {words}")
    return "cancelled" if command.cancels else "kept"


def _check_price(state: State, trade_ids: list[int], price: int) -> None:
    symbols = {state.ledger.trades[trade_id].symbol for trade_id in trade_ids}
    listing = state.listings[min(symbols)]
    if len(symbols) > 1 or listing.contract.strategy is not None:
        raise Refusal(
            "BadCommand", "one price is for the trades of one contract; a strategy's can only be kept or cancelled"
        )
    admission.check_tick(listing, price)
    for trade_id in trade_ids:
        for part in entries.repriced(state, entries.with_legs(state, state.ledger.trades[trade_id]), price):
            admission.check_price_range(state.listings[part.symbol], part.price)


def _review_of(state: State, trade_id: int) -> Review | None:
    return next((review for review in state.ledger.reviews.values() if trade_id in review.keep_requests), None)


def _parties(state: State, trade: Trade) -> list[str]:
    return list(entries.members(entries.with_legs(state, trade)))

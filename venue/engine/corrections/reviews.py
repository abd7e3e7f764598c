"""E8: trades that a malfunction made. The supervisor puts them under review, then cancels, reprices or keeps each."""

from typing import Final

from venue.engine.controls import validation
from venue.engine.corrections import entries, first_edition, lookup, xrolling_entries
from venue.engine.corrections.lookup import Parts
from venue.engine.state import State
from venue.engine.terms.claims_and_reviews import Review
from venue.engine.terms.commands import AskToKeep, DecideReview, OpenReview
from venue.engine.terms.events import Notice, Reviewed
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import Trade, TradeType
from venue.market.calendar import format_time
from venue.market.units import decimal

MAX_UNDER_REVIEW: Final = 100_000
_MOST_DIGITS: Final = 12


class _Present:
    """What has become of each whole trade, whatever number it is asked for by."""

    def __init__(self, state: State) -> None:
        self._state = state
        self._standing: dict[int, list[Trade]] = {}
        self._waiting: dict[int, list[int]] = {}
        self.xrolling = xrolling_entries.by_trade(state)
        for trade in lookup.trades(state):
            if lookup.stands(state, trade):
                self._standing.setdefault(lookup.whole_id(state, trade), []).append(trade)
        for trade_id in state.ledger.choices:
            if (cancelled := lookup.trade(state, trade_id)) is not None:
                self._waiting.setdefault(lookup.whole_id(state, cancelled), []).append(trade_id)

    def standing(self, trade: Trade) -> Parts:
        if self._state.is_first_edition:  # it did not follow a trade to its replacement
            return lookup.with_legs(self._state, trade) if lookup.stands(self._state, trade) else ()
        return tuple(sorted(self._standing.get(lookup.whole_id(self._state, trade), []), key=lookup.first_id))

    def choices(self, trade: Trade) -> list[int]:
        """E4: the numbers under which it, or a leg of it, waits to be restored."""
        return [] if self._state.is_first_edition else self._waiting.get(lookup.whole_id(self._state, trade), [])

    def waiting(self, trade: Trade) -> Parts:
        """Those parts, as they were before they were cancelled."""
        choices = [self._state.ledger.choices[trade_id] for trade_id in self.choices(trade)]
        return tuple([lookup.kept_trade(self._state, part.id) for choice in choices for part in choice.parts])

    def parts(self, trade: Trade) -> Parts:
        return tuple(sorted([*self.standing(trade), *self.waiting(trade)], key=lookup.first_id))


def open_review(state: State, command: OpenReview) -> None:
    if command.scope not in state.ledger.archive.contracts:
        state.check_scope(command.scope)
    in_range = [trade for trade in lookup.trades(state) if command.first <= trade.id <= command.last]
    symbols = lookup.symbols_in(state, in_range, command.scope)
    named = [trade for trade in in_range if trade.symbol in symbols]
    chosen = first_edition.reviewable(state, named) if state.is_first_edition else _reviewable(state, named)
    if not chosen:
        raise Refusal("UnknownId", f"no trade from {command.first} to {command.last} is open to review")
    review = Review(f"V{state.next_name()}", command.reason, {trade.id: [] for trade in chosen})
    state.ledger.reviews[review.id] = review
    state.events.extend([Reviewed(review.id, review.reason, trade, "under review") for trade in chosen])
    times = [trade.first_time or trade.time for trade in chosen]
    span = f"from {format_time(min(times))} to {format_time(max(times))}"
    words = f"trades {command.first} to {command.last} in {command.scope or 'any contract'}, {span}"
    state.events.append(
        Notice(f"UnderReview: {review.id}: {words}, may be cancelled or repriced: {review.reason}", None)
    )


def ask_to_keep(state: State, command: AskToKeep) -> None:
    (review, trade_id), member = _review_of(state, command.trade_id), command.by.member
    parties = _parties(state, _Present(state), lookup.kept_trade(state, trade_id)) if review else ()
    if review is None or member not in parties or not command.by.trader:
        raise Refusal("UnknownId", f"you have no trade {command.trade_id} under review")
    asked = review.keep_requests[trade_id]
    if member not in asked:
        asked.append(member)
        if len(asked) == len(parties):
            state.events.append(Notice(f"KeepRequested: both parties ask to keep trade {trade_id}"))


def decide(state: State, command: DecideReview) -> None:
    """For one trade, or all that are left of a review."""
    review = state.ledger.reviews.get(command.target)
    trade_ids = list(review.keep_requests) if review else []
    if command.target.isdecimal() and len(command.target) <= _MOST_DIGITS:
        review, trade_id = _review_of(state, int(command.target))
        trade_ids = [trade_id]
    if review is None:
        raise Refusal("UnknownId", f"{command.target} is neither an open review nor a trade under review")
    present, decided = _Present(state), [lookup.kept_trade(state, trade_id) for trade_id in trade_ids]
    if command.price is not None:
        _check_price(state, present, decided, command.price)
    last_trade_id = state.last_trade_id
    for trade in decided:
        both_asked = len(review.keep_requests.pop(trade.id)) == len(_parties(state, present, trade))
        outcome = _apply(state, present, trade, command, f"after a malfunction: {review.reason}")
        state.events.append(Reviewed(review.id, review.reason, trade, outcome, command.price, both_asked, command.by))
    entries.recount(state, last_trade_id)
    if not review.keep_requests:
        del state.ledger.reviews[review.id]
        state.events.append(Notice(f"ReviewEnded: every trade of {review.id} has been decided", None))


def _reviewable(state: State, named: list[Trade]) -> list[Trade]:
    """A leg goes with its package, and a corrected trade is reviewed as it now is."""
    present, reviews = _Present(state), state.ledger.reviews.values()
    taken = {_whole_id(state, trade_id) for review in reviews for trade_id in review.keep_requests}
    wholes = {lookup.whole_id(state, trade): trade for trade in named}
    chosen = [parts[0] for whole, trade in wholes.items() if whole not in taken and (parts := present.parts(trade))]
    if len(taken) + len(chosen) > MAX_UNDER_REVIEW:
        raise Refusal("TooMany", f"{MAX_UNDER_REVIEW} trades can be under review at once; decide some first")
    return [trade for trade in chosen if lookup.is_known(state, trade.symbol)]


def _apply(state: State, present: _Present, trade: Trade, command: DecideReview, words: str) -> str:
    standing, waiting, parts, price = (
        present.standing(trade),
        present.waiting(trade),
        present.parts(trade),
        command.price,
    )
    if not parts:
        return "corrected under a claim"
    for trade_id in present.choices(trade):
        del state.ledger.choices[trade_id]
    if not state.is_first_edition:
        state.ledger.reviewed |= {lookup.first_id(part): True for part in parts}
    name = f"trade {parts[0].id}"
    words = f"{name}, {words}" if price is None else f"{name} is now at {decimal(price)}, {words}"
    if parts[0].id in present.xrolling:
        rfq, execution = present.xrolling[parts[0].id]
        execution.is_reviewed = True
        if price is not None:
            xrolling_entries.amend(state, rfq, execution, price, execution.quantity, words)
        elif command.cancels:
            xrolling_entries.cancel(state, rfq, execution, words)
    elif command.cancels:
        if waiting:
            state.events.append(Notice(f"NotRestored: a review has cancelled {words}", entries.members(waiting)))
        if standing:
            entries.cancel(state, standing, words)
    else:
        _stand_at(state, standing, waiting, price, words)
    return "repriced" if price is not None else "cancelled" if command.cancels else "kept"


def _stand_at(state: State, standing: Parts, waiting: Parts, price: int | None, words: str) -> None:
    """What waited to be restored comes back as the review decides, and not at its claim's limit price."""
    if not standing:
        entries.restore(state, waiting if price is None else entries.repriced(state, waiting, price), words)
        return
    for leg in waiting:
        entries.restore(state, (leg,), words)
    if price is not None:
        parts = lookup.with_legs(state, standing[0]) if waiting else standing
        entries.amend(state, parts, entries.repriced(state, parts, price), TradeType.AMENDMENT, words)


def _check_price(state: State, present: _Present, decided: list[Trade], price: int) -> None:
    listing = lookup.listing(state, decided[0].symbol)
    if any(trade.symbol != listing.symbol for trade in decided):
        raise Refusal("BadCommand", "one price is for the trades of one contract")
    if listing.is_strategy and state.is_first_edition:
        raise Refusal("BadCommand", "a strategy's trade can only be kept or cancelled")
    validation.check_tick(listing, price)
    for trade in decided:
        parts = present.parts(trade) or lookup.with_legs(state, trade)
        symbol = entries.moving_leg(listing)[0] if listing.contract.legs else listing.symbol
        if symbol not in [part.symbol for part in parts] and not state.is_first_edition:
            raise Refusal("BadCommand", f"trade {trade.id} has lost its leg in {symbol}; keep it or cancel it")
        for old, new in zip(parts, entries.repriced(state, parts, price), strict=True):
            if new.price != old.price or state.is_first_edition:
                validation.check_price_range(lookup.listing(state, new.symbol), new.price)


def _review_of(state: State, trade_id: int) -> tuple[Review | None, int]:
    """With the number under which the review has it: that of a leg or a correction serves too."""
    is_known = lookup.trade(state, trade_id) is not None and not state.is_first_edition
    whole = _whole_id(state, trade_id) if is_known else 0
    for review in state.ledger.reviews.values():
        if trade_id in review.keep_requests:
            return review, trade_id
    for review in state.ledger.reviews.values() if whole else ():
        for number in review.keep_requests:
            if _whole_id(state, number) == whole:
                return review, number
    return None, 0


def _whole_id(state: State, trade_id: int) -> int:
    return lookup.whole_id(state, lookup.kept_trade(state, trade_id))


def _parties(state: State, present: _Present, trade: Trade) -> tuple[str, ...]:
    return entries.members(present.parts(trade) or lookup.with_legs(state, trade))

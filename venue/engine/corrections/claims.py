"""A claim that an order was an error, the supervisor's decision, and the innocent side's choice (E4 to E6)."""

from typing import Final

from venue.engine.controls import validation
from venue.engine.corrections import assessment, entries, entry_price, evidence, lookup
from venue.engine.corrections.assessment import CANCELLED, CORRECTED, REPRICED, Verdict
from venue.engine.corrections.lookup import Parts
from venue.engine.state import Listing, State
from venue.engine.terms.claims_and_reviews import Choice, Claim
from venue.engine.terms.commands import ChooseRestoration, DecideClaim, MakeClaim, SetClaimReference
from venue.engine.terms.events import Notice
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.trade import Trade, TradeType
from venue.market.calendar import format_time
from venue.market.model import Family
from venue.market.units import MINUTE, decimal

CHOICE_TIME: Final = 30 * MINUTE
MAX_OPEN_CLAIMS_A_MEMBER: Final = 1000
_MEMBERS_TOLD_PRIVATELY: Final = 3
_PRICES_TOLD: Final = 10  # each correction has its own limit price in its report


def make(state: State, command: MakeClaim) -> None:
    """The supervisor may open one unasked, after the close, and on an order that was reasonable."""
    by, order_id = command.by, command.order_id
    own = lookup.left_to_correct(state, order_id)
    of_order = own or [t for t in state.ledger.archive.trades.values() if order_id in (t.buy_order, t.sell_order)]
    member = next((lookup.party(trade, lookup.side_of(trade, order_id))[1].member for trade in of_order), "")
    if not member or not (by.is_supervisor or (by.trader and member == by.member)):
        raise Refusal("UnknownOrder", f"there is no trade of today, left to correct, for your order {order_id}")
    listing = state.listings.get(of_order[0].symbol)
    if listing is not None and listing.product.family is Family.XROLLING_STOCK:
        raise Refusal("BadCommand", "an xRolling trade is claimed by its request, such as `claim R12`")
    if not own or listing is None:
        words = f"order {order_id} traded on an earlier day, and only a review can reach its trades now"
        raise Refusal("TooLate", words)
    # An order that is good for days can err on each of them.
    if same := [one.id for one in state.ledger.claims.values() if one.order_id == order_id and one.exhibits is None]:
        raise Refusal("DuplicateId", f"order {order_id} is already claimed, as {same[0]}")
    if not by.is_supervisor:
        _check_members_claim(state, listing, order_id, own)
    most = MAX_OPEN_CLAIMS_A_MEMBER * (2 if by.is_supervisor else 1)
    is_bounded = not (by.is_supervisor and state.is_first_edition)
    if is_bounded and sum(claim.member == member for claim in state.ledger.claims.values()) >= most:
        raise Refusal("TooMany", f"{most} claims are open on orders of {member}")
    is_members = not (by.is_supervisor or state.is_first_edition)
    claim = Claim(f"C{state.next_name()}", order_id, member, by.comp_id, is_members=is_members)
    state.ledger.claims[claim.id] = claim
    state.events.append(
        Notice(f"Claim: {claim.id}, by {by.comp_id}, on order {order_id} of {member} in {listing.symbol}", (member,))
    )


def _check_members_claim(state: State, listing: Listing, order_id: int, own: list[Trade]) -> None:
    if listing.day.close is not None:
        raise Refusal("TooLate", f"{listing.symbol} has closed, and a claim must come before the close")
    if all(trade.id in state.ledger.reviewed for trade in own):
        raise Refusal("TooLate", f"a review has decided the trades of order {order_id}, and that is final")
    if all(entry_price.was_reasonable(state, trade, order_id) for trade in own):
        raise Refusal("NotAnError", f"the price of order {order_id} was reasonable or favourable when it came in")


def find(state: State, claim_id: str) -> Claim:
    if claim_id not in state.ledger.claims:
        raise Refusal("UnknownId", f"there is no open claim {claim_id}")
    return state.ledger.claims[claim_id]


def set_reference(state: State, command: SetClaimReference) -> None:
    claim = find(state, command.claim_id)
    verdicts = [verdict for verdict in assessment.assess(state, claim) if verdict.outcome != CORRECTED]
    symbols = list(dict.fromkeys([verdict.trade.symbol for verdict in verdicts]))
    symbol = command.symbol or (symbols[0] if len(symbols) == 1 else "")
    if symbol not in symbols:
        raise Refusal(
            "BadCommand", f"name the contract: {claim.id} is about {' and '.join(symbols) or 'none any more'}"
        )
    validation.check_price_range(lookup.listing(state, symbol), command.price)
    claim.references[symbol] = command.price


def decide(state: State, command: DecideClaim) -> None:
    claim = find(state, command.claim_id)
    verdicts = assessment.assess(state, claim, command.waives_minimum) if command.upheld else []
    corrected = [verdict for verdict in verdicts if verdict.outcome in (REPRICED, CANCELLED)]
    if command.upheld and not (corrected or claim.upheld_with):
        why = verdicts[0].why if verdicts else "its trades were corrected already"
        raise Refusal(
            "NothingToCorrect", f"every trade of {claim.id} would stand, so dismiss it or change the reference: {why}"
        )
    del state.ledger.claims[claim.id]
    if corrected and not state.is_first_edition:
        _share_decision(state, claim, corrected)
    last_trade_id = state.last_trade_id
    for verdict in corrected:
        _correct(state, claim, verdict)
    entries.recount(state, last_trade_id)
    if not corrected:
        fate = f"are as {claim.upheld_with} left them" if claim.upheld_with else "stand"
        code = "ClaimUpheld" if command.upheld else "ClaimDismissed"
        state.events.append(Notice(f"{code}: {claim.id}; the trades of order {claim.order_id} {fate}", (claim.member,)))
    for symbol in dict.fromkeys([verdict.trade.symbol for verdict in corrected]):
        _announce(state, [verdict for verdict in corrected if verdict.trade.symbol == symbol])


def choose(state: State, command: ChooseRestoration) -> None:
    choice, by = state.ledger.choices.get(command.trade_id), command.by
    if choice is None or not (by.is_supervisor or (by.trader and by.member in choice.members)):
        raise Refusal("UnknownId", f"no choice about trade {command.trade_id} waits for you")
    del state.ledger.choices[command.trade_id]
    if command.restores:
        _restore(state, choice.parts, f"trade {command.trade_id} stands at the limit price, as the other side chose")
    else:
        state.events.append(
            Notice(f"NotRestored: trade {command.trade_id} stays cancelled", entries.members(choice.parts))
        )


def on_timer(state: State, trade_id: str) -> None:
    choice = state.ledger.choices.pop(int(trade_id), None)
    if choice is not None:
        _restore(state, choice.parts, f"trade {trade_id} stands at the limit price, after 30 minutes with no answer")


def _restore(state: State, parts: Parts, words: str) -> None:
    last_trade_id = state.last_trade_id
    entries.restore(state, parts, words)
    entries.recount(state, last_trade_id)


def _share_decision(state: State, claim: Claim, corrected: list[Verdict]) -> None:
    """E1: an error has one reference, however many of its orders were claimed."""
    trade_ids = {verdict.trade.id for verdict in corrected}
    tape = evidence.Tape(state)
    for other in state.ledger.claims.values():
        if any(exhibit.trade_id in trade_ids for exhibit in evidence.exhibits(tape, other)):
            other.upheld_with, other.references = claim.id, other.references | claim.references


def _correct(state: State, claim: Claim, verdict: Verdict) -> None:
    trade, limit = verdict.trade, verdict.limit or 0
    parts = lookup.with_legs(state, trade)
    new = entries.repriced(state, parts, limit)
    words = f"trade {trade.id} at {decimal(trade.price)} was beyond the limit price, {decimal(limit)}"
    if verdict.outcome == REPRICED:
        entries.amend(state, parts, new, TradeType.AMENDMENT, words)
    elif verdict.outcome == CANCELLED:
        entries.cancel(state, parts, words)
        innocent = tuple([member for member in entries.members(parts) if member != claim.member]) or (claim.member,)
        state.ledger.choices[trade.id] = Choice(new, innocent, state.now + CHOICE_TIME)
        state.schedule(state.now + CHOICE_TIME, "restoration", str(trade.id))
        offer = f"send `restore {trade.id}` to have it at {decimal(limit)}, or `forgo {trade.id}`"
        state.events.append(
            Notice(f"Choice: {offer}; at {format_time(state.now + CHOICE_TIME)} it is restored", innocent)
        )


def _announce(state: State, verdicts: list[Verdict]) -> None:
    symbol = verdicts[0].trade.symbol
    corrected = {verdict.trade.id for verdict in verdicts}
    parts = [trade for trade in lookup.trades(state) if trade.id in corrected or trade.parent in corrected]
    affected = entries.members(tuple(parts))
    is_ibex = lookup.listing(state, symbol).product.family is Family.INDEX_FUTURE
    audience = None if is_ibex and len(affected) > _MEMBERS_TOLD_PRIVATELY else affected
    pairs = list(dict.fromkeys([(verdict.reference or 0, verdict.limit or 0) for verdict in verdicts]))
    prices = [f"the reference price was {decimal(one)} and the limit price {decimal(limit)}" for one, limit in pairs]
    state.events.append(Notice(f"ErroneousTrades: in {symbol} {'; then '.join(prices[:_PRICES_TOLD])}", audience))

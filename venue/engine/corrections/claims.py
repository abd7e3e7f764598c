"""A claim that an order was an error, the supervisor's decision, and the innocent side's choice (E4 to E6)."""

from typing import Final

from venue.engine.commands import ChooseRestoration, DecideClaim, MakeClaim, SetClaimReference
from venue.engine.corrections import assessment, entries
from venue.engine.corrections.assessment import CANCELLED, REPRICED, STANDS, Verdict
from venue.engine.corrections.records import Claim
from venue.engine.events import Notice
from venue.engine.records import Choice, TradeType
from venue.engine.refusal import Refusal
from venue.engine.state import State
from venue.engine.trading import admission
from venue.market.calendar import format_time
from venue.market.model import Family
from venue.market.units import MINUTE, decimal

CHOICE_TIME: Final = 30 * MINUTE
MAX_OPEN_CLAIMS_A_MEMBER: Final = 1000
_MEMBERS_TOLD_PRIVATELY: Final = 3


def make(state: State, command: MakeClaim) -> None:
    """The supervisor may open one unasked, after the close, and on an order that was reasonable."""
    by, order_id = command.by, command.order_id
    own = assessment.trades_of(state, order_id)
    member = next((trade.buyer.member if trade.buy_order == order_id else trade.seller.member for trade in own), "")
    if not own or not (by.is_supervisor or (by.trader and member == by.member)):
        raise Refusal("UnknownOrder", f"there is no trade of today, left to correct, for your order {order_id}")
    listing = state.listings[own[0].symbol]
    if listing.product.family is Family.XROLLING_STOCK:
        raise Refusal("BadCommand", "an xRolling trade is claimed by its request, such as `claim R12`")
    claims = state.ledger.claims.values()
    if same := [claim.id for claim in claims if claim.order_id == order_id]:
        raise Refusal("DuplicateId", f"order {order_id} is already claimed, as {same[0]}")
    if not by.is_supervisor:
        if listing.day.close is not None:
            raise Refusal("TooLate", f"{listing.symbol} has closed, and a claim must come before the close")
        if all(assessment.was_reasonable(state, order_id, trade) for trade in own):
            raise Refusal("NotAnError", f"the price of order {order_id} was reasonable when it came in")
        if sum(claim.member == member for claim in claims) >= MAX_OPEN_CLAIMS_A_MEMBER:
            raise Refusal("TooMany", f"a member can have {MAX_OPEN_CLAIMS_A_MEMBER} claims open")
    claim = Claim(f"C{state.next_name()}", order_id, member, by.comp_id)
    state.ledger.claims[claim.id] = claim
    state.events.append(
        Notice(f"Claim: {claim.id}, by {by.comp_id}, on order {order_id} of {member} in {listing.symbol}", (member,))
    )


def find(state: State, claim_id: str) -> Claim:
    if claim_id not in state.ledger.claims:
        raise Refusal("UnknownId", f"there is no open claim {claim_id}")
    return state.ledger.claims[claim_id]


def set_reference(state: State, command: SetClaimReference) -> None:
    claim = find(state, command.claim_id)
    symbols = list(dict.fromkeys([trade.symbol for trade in assessment.trades_of(state, claim.order_id)]))
    symbol = command.symbol or (symbols[0] if len(symbols) == 1 else "")
    if symbol not in symbols:
        raise Refusal(
            "BadCommand", f"name the contract: {claim.id} is about {' and '.join(symbols) or 'none any more'}"
        )
    admission.check_price_range(state.listings[symbol], command.price)
    claim.references[symbol] = command.price


def decide(state: State, command: DecideClaim) -> None:
    claim = find(state, command.claim_id)
    verdicts = assessment.assess(state, claim, command.waives_minimum) if command.upheld else []
    corrected = [verdict for verdict in verdicts if verdict.outcome != STANDS]
    if command.upheld and not corrected:
        why = verdicts[0].why if verdicts else "its trades were corrected already"
        raise Refusal(
            "NothingToCorrect", f"every trade of {claim.id} would stand, so dismiss it or change the reference: {why}"
        )
    del state.ledger.claims[claim.id]
    last_trade_id = state.last_trade_id
    for verdict in corrected:
        _correct(state, claim, verdict)
    entries.recount(state, last_trade_id)
    if not corrected:
        state.events.append(
            Notice(f"ClaimDismissed: {claim.id}; the trades of order {claim.order_id} stand", (claim.member,))
        )
    for symbol in dict.fromkeys([verdict.trade.symbol for verdict in corrected]):
        _announce(state, [verdict for verdict in verdicts if verdict.trade.symbol == symbol])


def choose(state: State, command: ChooseRestoration) -> None:
    choice, by = state.ledger.choices.get(command.trade_id), command.by
    if choice is None or not (by.is_supervisor or (by.trader and by.member in choice.members)):
        raise Refusal("UnknownId", f"no choice about trade {command.trade_id} waits for you")
    del state.ledger.choices[command.trade_id]
    if command.restores:
        entries.restore(
            state, choice.parts, f"trade {command.trade_id} stands at the limit price, as the other side chose"
        )
    else:
        state.events.append(
            Notice(f"NotRestored: trade {command.trade_id} stays cancelled", entries.members(choice.parts))
        )


def on_timer(state: State, trade_id: str) -> None:
    choice = state.ledger.choices.pop(int(trade_id), None)
    if choice is not None:
        entries.restore(
            state, choice.parts, f"trade {trade_id} stands at the limit price, after 30 minutes with no answer"
        )


def _correct(state: State, claim: Claim, verdict: Verdict) -> None:
    trade, limit = verdict.trade, verdict.limit or 0
    parts = entries.with_legs(state, trade)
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
    first = verdicts[0]
    corrected = {verdict.trade.id for verdict in verdicts if verdict.outcome != STANDS}
    parts = [trade for trade in state.ledger.trades.values() if trade.id in corrected or trade.parent in corrected]
    affected = entries.members(tuple(parts))
    is_ibex = state.listings[first.trade.symbol].product.family is Family.INDEX_FUTURE
    prices = f"the reference price was {decimal(first.reference or 0)} and the limit price {decimal(first.limit or 0)}"
    audience = None if is_ibex and len(affected) > _MEMBERS_TOLD_PRIVATELY else affected
    state.events.append(Notice(f"ErroneousTrades: in {first.trade.symbol} {prices}", audience))

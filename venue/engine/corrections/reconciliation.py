"""E9: what liquidity providers reported of their cash hedges, against the cash market's own record."""

from datetime import date
from typing import Final

from msgspec import Struct
from msgspec.structs import replace

from venue.engine.commands import ClaimXRolling, CreateXRollingTrade, LoadCashRecord, Reconcile
from venue.engine.corrections import entries
from venue.engine.corrections.records import CashRecord
from venue.engine.events import Notice
from venue.engine.offbook import names, xrolling
from venue.engine.offbook.records import CashExecution, XRollingRfq
from venue.engine.records import Trade, TradeType
from venue.engine.refusal import Refusal
from venue.engine.state import State
from venue.engine.terms import SIDE_NAMES
from venue.engine.trading import admission
from venue.market.calendar import format_time, madrid
from venue.market.units import decimal
from venue.market.values import LocalTime

MAX_CASH_RECORDS: Final = 1_000_000
_CLAIM_DEADLINE: Final = LocalTime(18 * 60)


class Finding(Struct, frozen=True):
    rfq: XRollingRfq
    words: str
    correction: tuple[int, int, int] | None = None  # which execution, and its new price and quantity


def load(state: State, command: LoadCashRecord) -> None:
    record = command.record
    table = state.ledger.cash_trades if record.order else state.ledger.cash_orders
    if len(table) >= MAX_CASH_RECORDS:
        raise Refusal("TooMany", f"a day holds {MAX_CASH_RECORDS} cash market records")
    table[_key(madrid(record.time).date(), record.share, record.number)] = record


def claim(state: State, command: ClaimXRolling) -> None:
    """A claim brings the previous trading day's request into today's reconciliation."""
    rfq, by = state.ledger.xrolling.get(names.in_full(command.request_id, state.ledger.xrolling)), command.by
    if rfq is None or not (by.is_supervisor or (by.trader and by.member in (rfq.request.terms.member, rfq.provider))):
        raise Refusal(
            "UnknownId", f"you have no xRolling request {command.request_id} from today or the last trading day"
        )
    if rfq.day < state.ledger.day and state.now > _CLAIM_DEADLINE.on(state.ledger.day) and not by.is_supervisor:
        raise Refusal("TooLate", "an xRolling claim must come by 18:00 of the next trading day")
    rfq.is_claimed = True
    state.events.append(
        Notice(f"Claim: on xRolling request {rfq.request.id}, by {by.comp_id}", (by.member,) if by.member else ())
    )


def findings(state: State) -> list[Finding]:
    by_order: dict[str, dict[str, CashRecord]] = {}
    for record in state.ledger.cash_trades.values():
        by_order.setdefault(_key(madrid(record.time).date(), record.share, record.order), {})[record.number] = record
    found = []
    for rfq in state.ledger.xrolling.values():
        listing = state.listings.get(rfq.request.terms.symbol)
        if listing is not None and rfq.cash_order and (rfq.day == state.ledger.day or rfq.is_claimed):
            key = _key(rfq.day, listing.product.underlying, rfq.cash_order)
            found += [Finding(rfq, words) for words in _order_faults(rfq, state.ledger.cash_orders.get(key))]
            found += _trade_faults(rfq, by_order.get(key, {}))
    return found


def reconcile(state: State, _: Reconcile) -> None:
    found, last_trade_id = findings(state), state.last_trade_id
    corrections = [(finding, *finding.correction) for finding in found if finding.correction is not None]
    # Volumes that fall go first, so that no request is ever above its own.
    for finding, index, price, quantity in sorted(corrections, key=lambda c: c[3] > c[0].rfq.executions[c[1]].quantity):
        _amend(state, finding.rfq, index, price, quantity, finding.words)
    entries.recount(state, last_trade_id)


def create_trade(state: State, command: CreateXRollingTrade) -> None:
    """For a cash order that was missing, late or mispriced, and would have filled. It is at the request's limit."""
    rfq = state.ledger.xrolling.get(names.in_full(command.request_id, state.ledger.xrolling))
    if rfq is None or not rfq.provider:
        raise Refusal("UnknownId", f"there is no awarded xRolling request {command.request_id}")
    terms, left = rfq.request.terms, rfq.request.terms.quantity - rfq.filled()
    admission.check_quantity(state.listing(terms.symbol), command.quantity)
    if command.quantity > left:
        raise Refusal("BadQuantity", f"only {left} of {rfq.request.id} is unfilled")
    xrolling.execute(state, rfq, "", terms.price or 0, command.quantity, in_auction=False)
    xrolling.end_if_filled(state, rfq)


def _order_faults(rfq: XRollingRfq, order: CashRecord | None) -> list[str]:
    terms, name = rfq.request.terms, f"cash order {rfq.cash_order}"
    if order is None:
        return [f"{name} is not in the file"]
    checks = (
        (order.side != terms.side, f"{name} is a {SIDE_NAMES[order.side]}"),
        (order.price != terms.price, f"{name} was at {decimal(order.price)}, not {decimal(terms.price or 0)}"),
        (order.quantity != terms.quantity, f"{name} was for {order.quantity}, not {terms.quantity}"),
        (order.time > rfq.confirmed_at, f"{name} came at {format_time(order.time)}, after it was reported"),
    )
    return [words for is_wrong, words in checks if is_wrong]


def _trade_faults(rfq: XRollingRfq, of_order: dict[str, CashRecord]) -> list[Finding]:
    terms, found = rfq.request.terms, []
    records = {number: record for number, record in of_order.items() if record.side == terms.side}
    # Volumes that fall make room for those that rise.
    room = terms.quantity - sum(min(e.quantity, (records.get(e.number) or e).quantity) for e in rfq.executions)
    for index, execution in enumerate(rfq.executions):
        name, record = f"cash trade {execution.number}", records.pop(execution.number, None)
        if record is None:
            found += [Finding(rfq, f"{name} is not in the file for this order and side")] if execution.number else []
            continue
        if record.time > execution.time:
            found.append(Finding(rfq, f"{name} came at {format_time(record.time)}, after it was reported"))
        price = min(record.price * terms.side, (terms.price or 0) * terms.side) * terms.side
        quantity = min(record.quantity, execution.quantity + room)
        room -= max(quantity - execution.quantity, 0)
        if (price, quantity) != (execution.price, execution.quantity):
            change = f"{execution.quantity} at {decimal(execution.price)} becomes {quantity} at {decimal(price)}"
            words = f"{name} was {record.quantity} at {decimal(record.price)}, so {change}"
            found.append(Finding(rfq, words, (index, price, quantity)))
    for left in records.values():
        words = f"cash trade {left.number}, {left.quantity} at {decimal(left.price)}, was not reported"
        found.append(Finding(rfq, words))
    return found


def _amend(state: State, rfq: XRollingRfq, index: int, price: int, quantity: int, words: str) -> None:
    execution = rfq.executions[index]
    old = _trade(state, rfq, execution)
    kind = TradeType.XROLLING_AUCTION_AMENDMENT if execution.in_auction else TradeType.XROLLING_AMENDMENT
    xrolling.move_position(state, rfq, quantity - execution.quantity)
    execution.price, execution.quantity = price, quantity
    new = replace(old, price=price, quantity=quantity)
    execution.trade_id = entries.amend(state, (old,), (new,), kind, words, rfq.figures()).id
    if quantity > old.quantity:
        xrolling.end_if_filled(state, rfq)


def _key(day: date, share: str, number: str) -> str:
    """The cash market's numbers may start again each day."""
    return f"{day} {share} {number}"


def _trade(state: State, rfq: XRollingRfq, execution: CashExecution) -> Trade:
    """Yesterday's trades have left the ledger, but the request remembers enough."""
    known = state.ledger.trades.get(execution.trade_id) or state.ledger.deferred.get(execution.trade_id)
    buy, sell = rfq.parties()
    figures = execution.trade_id, execution.time, rfq.request.terms.symbol, execution.price, execution.quantity
    return known or Trade(*figures, TradeType.XROLLING, *buy, *sell, sets_last=False)

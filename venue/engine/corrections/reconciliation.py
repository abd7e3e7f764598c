"""E9: what liquidity providers reported of their cash hedges, against the cash market's own record."""

from datetime import date
from typing import Final

from attrs import frozen

from venue.engine.books import venue_names
from venue.engine.controls import validation
from venue.engine.corrections import entries, xrolling_entries
from venue.engine.off_book import xrolling
from venue.engine.state import State
from venue.engine.terms.claims_and_reviews import CashRecord
from venue.engine.terms.commands import ClaimXRolling, CreateXRollingTrade, LoadCashRecord, Reconcile
from venue.engine.terms.events import Notice
from venue.engine.terms.off_book import XRollingRfq
from venue.engine.terms.order import SIDE_NAMES
from venue.engine.terms.refusal import Refusal
from venue.market.calendar import add_trading_days, format_time, madrid
from venue.market.units import MINUTE, decimal
from venue.market.values import LocalTime

MAX_CASH_RECORDS: Final = 1_000_000
_CLOCK_SLACK: Final = MINUTE  # the two markets do not share a clock
_CLAIM_DEADLINE: Final = LocalTime(18 * 60)


@frozen
class Finding:
    rfq: XRollingRfq
    words: str
    correction: tuple[int, int, int] | None = None  # which execution, and its new price and quantity
    cash_trade: str = ""  # that a trade of the supervisor's making turns out to stand for
    left_over: int = 0  # of that trade's volume, which is then made again


def load(state: State, command: LoadCashRecord) -> None:
    record = command.record
    table = state.ledger.cash_trades if record.order else state.ledger.cash_orders
    if len(table) >= MAX_CASH_RECORDS:
        raise Refusal("TooMany", f"a day holds {MAX_CASH_RECORDS} cash market records")
    table[_key(madrid(record.time).date(), record.share, record.number)] = record


def claim(state: State, command: ClaimXRolling) -> None:
    """A claim brings the previous trading day's request into today's reconciliation."""
    rfq, by = state.ledger.xrolling.get(venue_names.in_full(command.request_id, state.ledger.xrolling)), command.by
    if rfq is None or not (by.is_supervisor or (by.trader and by.member in (rfq.request.terms.member, rfq.provider))):
        raise Refusal(
            "UnknownId", f"you have no xRolling request {command.request_id} from today or the last trading day"
        )
    last_day = state.ledger.day if state.is_first_edition else add_trading_days(state.market, rfq.day, 1)
    is_late = rfq.day < state.ledger.day and state.now > _CLAIM_DEADLINE.on(last_day)
    if is_late and not (by.is_supervisor and last_day == state.ledger.day):
        raise Refusal("TooLate", "an xRolling claim must come by 18:00 of the next trading day")
    rfq.is_claimed, rfq.claim_is_open = True, not state.is_first_edition
    state.events.append(
        Notice(f"Claim: on xRolling request {rfq.request.id}, by {by.comp_id}", (by.member,) if by.member else ())
    )


def findings(state: State) -> list[Finding]:
    by_order = _cash_trades_by_order(state)
    found = []
    first_users: dict[str, str] = {}
    for rfq in state.ledger.xrolling.values():
        is_due = rfq.day == state.ledger.day or rfq.is_claimed
        if is_due and rfq.cash_order and rfq.request.terms.symbol in state.listings:
            key = _order_key(state, rfq)
            found += [Finding(rfq, words) for words in _order_faults(rfq, state.ledger.cash_orders.get(key))]
            if (first := first_users.setdefault(key, rfq.request.id)) != rfq.request.id and not state.is_first_edition:
                found.append(Finding(rfq, f"cash order {rfq.cash_order} already hedges request {first}"))
                continue
            found += _trade_faults(rfq, by_order.get(key, {}))
            found += _unreported_faults(state, rfq, _unreported(rfq, by_order.get(key, {})))
    return found


def reconcile(state: State, _: Reconcile) -> None:
    found, last_trade_id = findings(state), state.last_trade_id
    corrections = [(finding, *finding.correction) for finding in found if finding.correction is not None]
    # Volumes that fall go first, so that no request is ever above its own.
    for finding, index, price, quantity in sorted(corrections, key=lambda c: c[3] > c[0].rfq.executions[c[1]].quantity):
        execution = finding.rfq.executions[index]
        execution.number = execution.number or finding.cash_trade
        if (price, quantity) != (execution.price, execution.quantity):
            xrolling_entries.amend(state, finding.rfq, execution, price, quantity, finding.words)
    entries.recount(state, last_trade_id)
    by_order = _cash_trades_by_order(state)
    for finding in found:
        if quantity := min(finding.left_over, finding.rfq.request.terms.quantity - finding.rfq.filled()):
            _create(state, finding.rfq, quantity, by_order)
    loaded = {madrid(record.time).date() for table in _tables(state) for record in table.values()}
    for rfq in state.ledger.xrolling.values():
        rfq.claim_is_open = rfq.claim_is_open and rfq.day not in loaded


def create_trade(state: State, command: CreateXRollingTrade) -> None:
    """For a cash order that was missing, late or mispriced, and would have filled, or that filled unreported."""
    rfq = state.ledger.xrolling.get(venue_names.in_full(command.request_id, state.ledger.xrolling))
    if rfq is None or not rfq.provider:
        raise Refusal("UnknownId", f"there is no awarded xRolling request {command.request_id}")
    terms, left = rfq.request.terms, rfq.request.terms.quantity - rfq.filled()
    validation.check_quantity(state.listing(terms.symbol), command.quantity)
    if command.quantity > left:
        raise Refusal("BadQuantity", f"only {left} of {rfq.request.id} is unfilled")
    _create(state, rfq, command.quantity, {} if state.is_first_edition else _cash_trades_by_order(state))


def _create(state: State, rfq: XRollingRfq, quantity: int, by_order: dict[str, dict[str, CashRecord]]) -> None:
    """At the prices of the cash trades that nobody reported, as far as they go, and then at the request's limit."""
    for record in _unreported(rfq, by_order.get(_order_key(state, rfq), {})):
        if part := min(quantity, record.quantity):
            xrolling.execute(state, rfq, record.number, _within_limit(rfq, record), part, in_auction=False)
            quantity -= part
    if quantity:
        xrolling.execute(state, rfq, "", rfq.request.terms.price or 0, quantity, in_auction=False)
    xrolling.end_if_filled(state, rfq)


def _tables(state: State) -> tuple[dict[str, CashRecord], ...]:
    return state.ledger.cash_orders, state.ledger.cash_trades


def _cash_trades_by_order(state: State) -> dict[str, dict[str, CashRecord]]:
    by_order: dict[str, dict[str, CashRecord]] = {}
    for record in state.ledger.cash_trades.values():
        by_order.setdefault(_key(madrid(record.time).date(), record.share, record.order), {})[record.number] = record
    return by_order


def _unreported(rfq: XRollingRfq, of_order: dict[str, CashRecord]) -> list[CashRecord]:
    reported = {execution.number for execution in rfq.executions}
    return [one for one in of_order.values() if one.side == rfq.request.terms.side and one.number not in reported]


def _within_limit(rfq: XRollingRfq, record: CashRecord) -> int:
    terms = rfq.request.terms
    return min(record.price * terms.side, (terms.price or 0) * terms.side) * terms.side


def _order_faults(rfq: XRollingRfq, order: CashRecord | None) -> list[str]:
    terms, name = rfq.request.terms, f"cash order {rfq.cash_order}"
    if order is None:
        return [f"{name} is not in the file"]
    checks = (
        (order.side != terms.side, f"{name} is a {SIDE_NAMES[order.side]}"),
        (order.price != terms.price, f"{name} was at {decimal(order.price)}, not {decimal(terms.price or 0)}"),
        (order.quantity != terms.quantity, f"{name} was for {order.quantity}, not {terms.quantity}"),
        (order.time > rfq.confirmed_at, f"{name} came at {format_time(order.time)}, after it was reported"),
        (order.time < rfq.asked_at - _CLOCK_SLACK, f"{name} came at {format_time(order.time)}, before the request"),
    )
    return [words for is_wrong, words in checks if is_wrong]


def _trade_faults(rfq: XRollingRfq, of_order: dict[str, CashRecord]) -> list[Finding]:
    terms, found = rfq.request.terms, []
    final = {execution.number for execution in rfq.executions if execution.is_reviewed}
    records = {number: one for number, one in of_order.items() if one.side == terms.side and number not in final}
    # Volumes that fall make room for those that rise.
    room = terms.quantity - sum(min(e.quantity, (records.get(e.number) or e).quantity) for e in rfq.executions)
    for index, execution in enumerate(rfq.executions):
        name, record = f"cash trade {execution.number}", records.pop(execution.number, None)
        if record is None:
            if execution.number and not execution.is_reviewed:
                found.append(Finding(rfq, f"{name} is not in the file for this order and side"))
            continue
        if record.time > execution.time:
            found.append(Finding(rfq, f"{name} came at {format_time(record.time)}, after it was reported"))
        price = _within_limit(rfq, record)
        quantity = min(record.quantity, execution.quantity + room)
        room -= max(quantity - execution.quantity, 0)
        if (price, quantity) != (execution.price, execution.quantity):
            change = f"{execution.quantity} at {decimal(execution.price)} becomes {quantity} at {decimal(price)}"
            words = f"{name} was {record.quantity} at {decimal(record.price)}, so {change}"
            found.append(Finding(rfq, words, (index, price, quantity)))
    return found


def _unreported_faults(state: State, rfq: XRollingRfq, records: list[CashRecord]) -> list[Finding]:
    """A trade that the supervisor created at the limit takes the price of a cash trade that turns up later."""
    created = [index for index, one in enumerate(rfq.executions) if not (one.number or one.is_reviewed)]
    found = []
    for record in records:
        words = f"cash trade {record.number}, {record.quantity} at {decimal(record.price)}, was not reported"
        if created and not state.is_first_edition:
            index = created.pop(0)
            execution, price = rfq.executions[index], _within_limit(rfq, record)
            quantity = min(execution.quantity, record.quantity)
            words += f", so {quantity} of trade {execution.trade_id} is at {decimal(price)}"
            found.append(Finding(rfq, words, (index, price, quantity), record.number, execution.quantity - quantity))
        else:
            found.append(Finding(rfq, words))
    return found


def _order_key(state: State, rfq: XRollingRfq) -> str:
    return _key(rfq.day, state.listings[rfq.request.terms.symbol].product.underlying, rfq.cash_order)


def _key(day: date, share: str, number: str) -> str:
    """The cash market's numbers may start again each day."""
    return f"{day} {share} {number}"

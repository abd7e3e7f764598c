"""Corrections of xRolling trades on stocks, which also move their request's figures and the pair's position."""

from msgspec.structs import replace

from venue.engine.corrections import entries, lookup
from venue.engine.off_book import xrolling
from venue.engine.state import State
from venue.engine.terms.off_book import CashExecution, XRollingRfq
from venue.engine.terms.trade import Trade, TradeType


def by_trade(state: State) -> dict[int, tuple[XRollingRfq, CashExecution]]:
    return {one.trade_id: (rfq, one) for rfq in state.ledger.xrolling.values() for one in rfq.executions}


def amend(state: State, rfq: XRollingRfq, execution: CashExecution, price: int, quantity: int, words: str) -> None:
    old = _trade(state, rfq, execution)
    kind = TradeType.XROLLING_AUCTION_AMENDMENT if execution.in_auction else TradeType.XROLLING_AMENDMENT
    xrolling.move_position(state, rfq, quantity - execution.quantity)
    execution.price, execution.quantity = price, quantity
    new = replace(old, price=price, quantity=quantity)
    execution.trade_id = entries.amend(state, (old,), (new,), kind, words, rfq.figures()).id
    if quantity > old.quantity:
        xrolling.end_if_filled(state, rfq)


def cancel(state: State, rfq: XRollingRfq, execution: CashExecution, words: str) -> None:
    """The execution stays, with no volume, so that its cash trade cannot be reported again."""
    old = _trade(state, rfq, execution)
    xrolling.move_position(state, rfq, -execution.quantity)
    execution.quantity = 0
    entries.cancel(state, (old,), words, rfq.figures())


def _trade(state: State, rfq: XRollingRfq, execution: CashExecution) -> Trade:
    """Yesterday's trade may have been let go, but the request remembers enough."""
    known = lookup.trade(state, execution.trade_id) or state.ledger.deferred.get(execution.trade_id)
    buy, sell = rfq.parties()
    figures = execution.trade_id, execution.time, rfq.request.terms.symbol, execution.price, execution.quantity
    return known or Trade(*figures, TradeType.XROLLING, *buy, *sell, sets_last=False)

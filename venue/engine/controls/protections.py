"""Counts each fill against Delta Protection and the HFT filter, and trips them when the matcher says that it may."""

from venue.engine.controls import delta_protection, hft_filter
from venue.engine.controls.gate import Way
from venue.engine.state import Order, State
from venue.engine.terms.trade import Trade


def count(state: State, way: Way, order: Order, trade: Trade) -> None:
    if way.delta_protection and order.trader.protections:
        delta_protection.count(state, order, trade.quantity)
    if way.hft_filter and trade.aggressor == order.side:
        hft_filter.count(state, order, trade.quantity)
    state.unchecked.append(order)


def enforce(state: State) -> None:
    """After each fill; but only after the whole of a FOK or an uncrossing."""
    for order in state.unchecked:
        if state.ledger.attacks:
            hft_filter.enforce(state, order)
        if order.trader.protections:
            delta_protection.enforce(state, order)
    state.unchecked.clear()

"""P1: self-match prevention."""

from venue.engine.books import orders
from venue.engine.state import Order, State
from venue.engine.terms.order import FOK


def prevent(state: State, incoming: Order, resting: Order) -> bool:
    """If the two may not trade, cancel as the incoming order instructs and say so."""
    own, other = incoming.terms.self_match, resting.terms.self_match
    if own is None or other is None or own.id != other.id or incoming.trader.member != resting.trader.member:
        return False
    if incoming.terms.validity is FOK:
        return False
    for order, counterpart, goes in (
        (resting, incoming, own.cancels_resting),
        (incoming, resting, own.cancels_incoming),
    ):
        if goes:
            words = f"it would have traded with order {counterpart.id} of the same member and ID {own.id}"
            orders.cancel(state, order, f"SelfMatch: {words}")
    return True


def prevent_implied(state: State, incoming: Order, spread: Order, outrights: list[Order]) -> bool:
    """The time spread order trades with each outright order. Of two resting orders, the newer counts as incoming."""
    if incoming.terms.validity is FOK:
        return False
    for outright in outrights:
        is_spread_newer = spread is incoming or (outright is not incoming and spread.priority > outright.priority)
        if prevent(state, spread, outright) if is_spread_newer else prevent(state, outright, spread):
            return True
    return False

"""P5: the filter for high-frequency traders."""

from venue.engine.books import removals
from venue.engine.controls.limits import filters_in
from venue.engine.state import Order, State, Trader
from venue.engine.terms.commands import Suspend
from venue.engine.terms.events import Notice, Suspended
from venue.engine.terms.windows import Window
from venue.market.units import SECOND


def count(state: State, order: Order, quantity: int) -> None:
    """For contracts that the order took as the aggressor."""
    if filters_in(state, order.trader, order.listing).hft:
        signed = quantity * order.side
        state.ledger.attacks.setdefault(_key(order), Window(SECOND)).add(state.now, max(signed, 0), max(-signed, 0), 0)


def enforce(state: State, order: Order) -> None:
    trader, product = order.trader, order.listing.product
    limit = filters_in(state, trader, order.listing).hft
    window = state.ledger.attacks.get(_key(order)) if limit else None
    if window is None or max(window.bought, window.sold) <= limit:
        return
    if window.fills[-1][0] != state.now:
        return  # Only taking rolls the window on: this fill was passive, and the counts are from an earlier second.
    taken = f"{window.bought} bought" if window.bought > limit else f"{window.sold} sold"
    excess = f"{taken} in {product.code} in one second is above the supervisor's limit of {limit}"
    words = f"{trader.name} is suspended: {excess}"
    del state.ledger.attacks[_key(order)]
    _suspend(state, trader, words)
    if state.ledger.placement is not None:
        state.events.append(Suspended(trader.name, words))


def suspend(state: State, command: Suspend) -> None:
    """As another partition asks. The one that asks hears it too, in case a reinstatement came in between."""
    if command.trader not in state.traders:
        state.ledger.suspensions[command.trader] = command.words
    elif command.trader not in state.ledger.suspensions:
        _suspend(state, state.traders[command.trader], command.words)


def _suspend(state: State, trader: Trader, words: str) -> None:
    state.ledger.suspensions[trader.name] = words
    removals.pull(state, removals.SUSPENSION, trader, f"HftFilter: {words}")
    state.events.append(Notice(f"HftFilter: {words}", (trader.member,)))


def _key(order: Order) -> str:
    return f"{order.trader.name} {order.listing.product.code}"

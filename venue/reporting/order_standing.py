"""Follows each order's place in its queue, and whether it can trade. The engine has no event for some such changes."""

from attrs import define

from venue.engine.books import orders
from venue.engine.state import State
from venue.engine.terms import events
from venue.engine.terms.order import AT_AUCTION, HELD, STOPPED, Terms
from venue.engine.terms.saved_order import SavedOrder


@define
class Standing:
    order_id: int
    terms: Terms
    price: int | None
    leaves: int
    priority_time: int | None = None
    awaits_trigger: bool = False
    is_held: bool = False
    is_of_book: bool = True  # False too for one that had already left it
    queued_elsewhere: bool = False  # it has the place that it took in another journal


class Standings:
    def __init__(self, state: State) -> None:
        self._live: dict[str, dict[int, Standing]] = {}  # by symbol
        self._held: dict[int, Standing] = {}
        for order in sorted(state.live_orders(), key=lambda order: order.id):
            waits = order.status is STOPPED, order.status is HELD
            self._keep(Standing(order.id, order.terms, orders.limit_of(order), order.leaves, None, *waits))

    def in_contract(self, symbol: str) -> list[Standing]:
        return list(self._live.get(symbol, {}).values())

    def everywhere(self) -> list[Standing]:
        return [standing for own in self._live.values() for standing in own.values()]

    def take_out(self, symbol: str) -> list[Standing]:
        return list(self._live.pop(symbol, {}).values())

    def take_in(self, orders: list[SavedOrder]) -> None:
        for order in sorted(orders, key=lambda order: order.id):
            price = None if order.price == 0 and order.terms.validity is AT_AUCTION else order.price
            waits = order.status is STOPPED, order.status is HELD
            self._keep(Standing(order.id, order.terms, price, order.leaves, None, *waits, queued_elsewhere=True))

    def after(self, event: events.OrderEvent, state: State) -> Standing:
        known = self._live.get(event.terms.symbol, {}).pop(event.order_id, None)
        standing = known or Standing(event.order_id, event.terms, event.price, event.leaves, is_of_book=False)
        standing.terms, standing.price, standing.leaves = event.terms, event.price, event.leaves
        lost_place = isinstance(event, events.Amended) and not event.kept_priority
        is_placed = lost_place or isinstance(event, events.Accepted | events.Triggered)
        if is_placed:
            standing.priority_time, standing.is_of_book, standing.queued_elsewhere = state.now, True, False
            standing.awaits_trigger = event.terms.stop is not None and not isinstance(event, events.Triggered)
            standing.is_held = _is_held(state, standing)
        self._held.pop(event.order_id, None)
        if event.leaves and standing.is_of_book:
            self._keep(standing)
        return standing

    def release(self, order_id: int, now: int) -> Standing | None:
        """The order, if latency protection was holding it."""
        standing = self._held.pop(order_id, None)
        if standing:
            standing.is_held, standing.priority_time = False, now
        return standing

    def no_longer_held(self, state: State) -> list[int]:
        return [order_id for order_id, standing in self._held.items() if not _is_held(state, standing)]

    def _keep(self, standing: Standing) -> None:
        self._live.setdefault(standing.terms.symbol, {})[standing.order_id] = standing
        if standing.is_held:
            self._held[standing.order_id] = standing


def _is_held(state: State, standing: Standing) -> bool:
    trader = state.traders.get(standing.terms.trader)
    order = trader.live.get(standing.order_id) if trader else None
    return order is not None and order.status is HELD

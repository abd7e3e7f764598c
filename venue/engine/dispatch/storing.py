"""Moves what the day has finished with from memory to disk, in two steps, so that trading goes on in between."""

from collections.abc import Iterator
from typing import Any

from venue.engine.state import State
from venue.engine.state.finished import Stored
from venue.engine.terms.saved_order import SavedOrder
from venue.engine.terms.trade import Trade


class SetAside:
    def __init__(self, state: State) -> None:
        self._state, self.day = state, state.ledger.day
        state.ended_orders.set_aside()
        state.trades.table.set_aside()
        for trader in state.traders.values():
            trader.client_ids.set_aside()

    def client_ids(self) -> Iterator[tuple[str, str, int]]:
        for trader in self._state.traders.values():
            for client_id, order_id in trader.client_ids.leaving.items():
                yield trader.stored_name, client_id, order_id

    def orders(self) -> Iterator[SavedOrder]:
        return (order.saved() for order in self._state.ended_orders.leaving.values())

    def trades(self) -> Iterator[Trade]:
        return iter(self._state.trades.table.leaving.values())

    def let_go(self, stored: Stored) -> list[dict[Any, Any]]:
        """Once they are on disk. They are returned so that the caller can free them a few at a time."""
        state = self._state
        if state.ledger.day != self.day:
            return []
        state.stored = stored
        client_ids = [trader.client_ids.let_go() for trader in state.traders.values()]
        return [state.ended_orders.let_go(), state.trades.let_go(stored), *client_ids]

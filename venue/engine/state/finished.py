"""What the day has finished with: spent ClOrdIDs, ended orders and trades.

They start in memory. From time to time the server sets them aside, writes them to disk, and lets them go. Where one is
never changes what the engine does, so a replay need not store them at the same moments, or at all.
"""

from collections.abc import Iterator
from typing import Generic, Protocol, TypeVar

from venue.engine.terms.saved_order import SavedOrder
from venue.engine.terms.trade import Trade

K = TypeVar("K")
V = TypeVar("V")


class Stored(Protocol):
    """The part of one day that is on disk."""

    def order_id(self, trader: str, client_id: str) -> int | None:
        """0 for a ClOrdID that was spent and names no order; None for one that is not here."""

    def order(self, order_id: int) -> SavedOrder | None: ...

    def trades(self, ids: range, symbol: str = "", member: str = "", since: int = 0) -> Iterator[Trade]:
        """In the order of the range, which may run backwards."""


class Table(Generic[K, V]):
    """The part that is in memory."""

    def __init__(self, entries: dict[K, V]) -> None:
        self.recent = entries
        self.leaving: dict[K, V] = {}  # being written to disk

    def get(self, key: K) -> V | None:
        found = self.recent.get(key)
        return self.leaving.get(key) if found is None and self.leaving else found

    def whole(self) -> dict[K, V]:
        return self.leaving | self.recent

    def set_aside(self) -> None:
        """Something is still leaving only if the last attempt to store it failed."""
        self.leaving, self.recent = self.whole() if self.leaving else self.recent, {}

    def let_go(self) -> dict[K, V]:
        gone, self.leaving = self.leaving, {}
        return gone


class TradeLog:
    """Every trade of the day, corrections included, by number. The numbers run without a gap."""

    def __init__(self, in_memory: dict[int, Trade]) -> None:
        self.table: Table[int, Trade] = Table({})
        self.stored: Stored | None = None
        self.stored_ids = range(0)
        self._by_symbol: dict[str, list[Trade]] = {}
        for trade in in_memory.values():
            self.add(trade)

    def add(self, trade: Trade) -> None:
        self.table.recent[trade.id] = trade
        self._by_symbol.setdefault(trade.symbol, []).append(trade)

    def __len__(self) -> int:
        return len(self.stored_ids) + len(self.table.leaving) + len(self.table.recent)

    def __contains__(self, trade_id: int) -> bool:
        return trade_id in self.table.recent or trade_id in self.table.leaving or trade_id in self.stored_ids

    def __getitem__(self, trade_id: int) -> Trade:
        found = self.get(trade_id)
        if found is None:
            raise KeyError(trade_id)
        return found

    def get(self, trade_id: int) -> Trade | None:
        found = self.table.get(trade_id)
        if found is None and self.stored is not None and trade_id in self.stored_ids:
            return next(self.stored.trades(range(trade_id, trade_id + 1)))
        return found

    def select(self, symbol: str = "", member: str = "", after: int = 0, since: int = 0) -> Iterator[Trade]:
        """Oldest first."""
        if self.stored is not None:
            ids = self.stored_ids
            yield from self.stored.trades(
                range(min(max(ids.start, after + 1), ids.stop), ids.stop), symbol, member, since
            )
        for trade in self._in_memory(symbol):
            if (
                trade.id > after
                and trade.time >= since
                and (not member or member in (trade.buyer.member, trade.seller.member))
            ):
                yield trade

    def newest_first(self, symbol: str = "") -> Iterator[Trade]:
        yield from reversed(self._in_memory(symbol))
        if self.stored is not None:
            yield from self.stored.trades(self.stored_ids[::-1], symbol)

    def sample(self, symbol: str, most: int) -> list[Trade]:
        """Up to that many, spread over the day, oldest first."""
        in_memory, ids = self._in_memory(symbol), self.stored_ids
        share = most * len(ids) // max(len(self), 1)
        found = []
        if self.stored is not None and share:
            step = len(ids) // share + 1
            for start in ids[::step]:
                first = next(self.stored.trades(range(start, min(start + step, ids.stop)), symbol), None)
                found += [] if first is None else [first]
        return found + in_memory[:: -(len(in_memory) // max(most - share, 1) + 1)][::-1]

    def let_go(self, stored: Stored) -> dict[int, Trade]:
        gone = self.table.let_go()
        if gone:
            first = self.stored_ids.start if self.stored_ids else next(iter(gone))
            self.stored_ids = range(first, first + len(self.stored_ids) + len(gone))
        self.stored, self._by_symbol = stored, {}
        for trade in self.table.recent.values():
            self._by_symbol.setdefault(trade.symbol, []).append(trade)
        return gone

    def _in_memory(self, symbol: str) -> list[Trade]:
        return self._by_symbol.get(symbol, []) if symbol else list(self.table.whole().values())

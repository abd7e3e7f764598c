"""What the venue counts about itself since it started. The order path pays only for a few additions."""

from bisect import bisect_left

from venue.console.protocol import TIMING_BOUNDS_US, Readings, Timings
from venue.console.views.market import phase_counts
from venue.console.views.supervision import live_orders
from venue.engine.terms.events import Accepted, ChangeRefused, Event, Rejected
from venue.gateway.gateway import Gateway

_BOUNDS_NS = [1000 * bound_us for bound_us in TIMING_BOUNDS_US]


class Counters:
    def __init__(self, gateway: Gateway) -> None:
        self.messages = self._orders = self._rejects = 0
        self.journal_sync, self.turn = (Timings([0] * (len(_BOUNDS_NS) + 1)) for _ in range(2))
        self._gateway = gateway
        self._earlier_trades = gateway.adapter.state.last_trade_id

    def count(self, events: list[Event]) -> None:
        for event in events:
            kind = type(event)
            if kind is Accepted:
                self._orders += 1
            elif kind is Rejected or kind is ChangeRefused:
                self._rejects += 1

    def read(self) -> Readings:
        adapter = self._gateway.adapter
        trades = max(adapter.state.last_trade_id - self._earlier_trades, 0)
        levels = {"live_orders": live_orders(adapter.state), "connections": len(adapter.peers.online())}
        if adapter.mailbox is not None:
            levels["cut_off"] = int(bool(adapter.mailbox.trouble))
        return Readings(
            {"messages": self.messages, "orders": self._orders, "rejects": self._rejects, "trades": trades},
            levels,
            phase_counts(adapter.state),
            {"journal_sync": self.journal_sync, "turn": self.turn},
        )


def note(timings: Timings, span_ns: int) -> None:
    timings.counts[bisect_left(_BOUNDS_NS, span_ns)] += 1
    timings.total_ns += span_ns

"""Order-to-trade ratios after Regulation 2017/566, by member and contract."""

from collections.abc import Iterable, Iterator
from datetime import date
from decimal import Decimal

from venue.engine.state import State
from venue.engine.terms import events
from venue.engine.terms.order import FOK, IOC
from venue.gateway.codes import code_of
from venue.market.units import ONE, divide
from venue.reporting.csv_files import Row, number
from venue.reporting.reader import Moment
from venue.reporting.reasons import was_asked_for
from venue.reporting.shared_facts import SharedFacts
from venue.reporting.table import Table

_TOTALS = ("orders", "order_volume", "trades", "trade_volume")


class Ratios(Table):
    name = "order-to-trade-ratios"
    columns = "member symbol orders order_volume trades trade_volume ratio_by_number ratio_by_volume"

    def __init__(self, day: date, state: State, shared: SharedFacts) -> None:
        super().__init__(day, state, shared)
        self._leaves = {order.id: order.leaves for order in state.live_orders()}

    def rows(self, moment: Moment) -> Iterable[Row]:
        for event in moment.events:
            if isinstance(event, events.OrderEvent) and not isinstance(event, events.OffBookFilled | events.Corrected):
                counts = _counts(event, self._leaves.pop(event.order_id, 0))
                if event.leaves:
                    self._leaves[event.order_id] = event.leaves
                if counts and moment.day == self.day:
                    self.shared.ratio_totals[event.terms.member, event.terms.symbol].update(counts)
            elif isinstance(event, events.MovedIn):
                self._leaves |= {order.id: order.leaves for order in event.parcel.orders}
        return ()

    def last_rows(self, state: State) -> Iterator[Row]:
        """The first journal to be asked gives those of the whole market."""
        for member, symbol in sorted(self.shared.ratio_totals):
            totals = self.shared.ratio_totals.pop((member, symbol))
            yield {
                "member": member,
                "symbol": symbol,
                **{name: totals[name] for name in _TOTALS},
                "ratio_by_number": _ratio(totals["orders"], totals["trades"]),
                "ratio_by_volume": _ratio(totals["order_volume"], totals["trade_volume"]),
            }


def _counts(event: events.OrderEvent, leaves_before: int) -> dict[str, int]:
    match event:
        case events.Accepted():
            return {"orders": 1, "order_volume": event.leaves}
        case events.Amended():
            return {"orders": 2, "order_volume": leaves_before + event.leaves}
        case events.Cancelled() if was_asked_for(event.reason) or _is_unfilled_immediate(event):
            return {"orders": 1, "order_volume": leaves_before}
        case events.Filled():
            return {"trades": 1, "trade_volume": event.trade.quantity}
    return {}


def _is_unfilled_immediate(event: events.Cancelled) -> bool:
    return event.terms.validity in (IOC, FOK) and code_of(event.reason) not in ("Killed", "Disconnected")


def _ratio(ordered: int, traded: int) -> Decimal | None:
    return number(divide(ordered * ONE, traded) - ONE) if traded else None

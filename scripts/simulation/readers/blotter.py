"""A trader's or a drop copy's orders and fills."""

import re
from typing import NamedTuple

from scripts.simulation.readers.fields import Contradiction, Fields, message_type, read_entries, read_fields, read_price
from venue.market.units import parse_decimal

NEW, PARTLY_FILLED, FILLED, CANCELLED, REJECTED, EXPIRED = "01248C"
_TRADE, _TRADE_CORRECT, _TRADE_CANCEL = "FGH"
_FIX42_TRANSACTION_TYPES = {"1": _TRADE_CANCEL, "2": _TRADE_CORRECT, "3": "I"}
_FIX42_EXEC_TYPES = {"1": _TRADE, "2": _TRADE}
_FIX42_REPLACED = "5"
_OF_ONE_LEG = "2"  # MultiLegReportingType(442)
_QUOTE_ENDS = ("1", "2", "3", "4", "6", "7", "17")  # QuoteStatus(297): cancelled, removed or expired
_ENTERING_TRADER = re.compile("\x01448=([^\x01]+)\x01447=D\x01452=36\x01")


class OrderState(NamedTuple):
    status: str
    quantity: int
    price: int | None
    filled: int
    leaves: int
    average_price: int


class Fill(NamedTuple):
    order_id: int
    symbol: str
    quantity: int
    price: int


def exec_id(trade_number: object, is_buy: bool) -> str:
    """A fill's ExecID. A leg has no report of its own, yet a correction of that leg alone names it this way."""
    return f"T{trade_number}{'B' if is_buy else 'S'}"


class News:
    """What some messages said."""

    def __init__(self) -> None:
        self.states: list[tuple[int, OrderState]] = []
        self.fills: set[str] = set()
        self.called_rejected: list[int] = []
        """Live orders whose ClOrdID came with OrdStatus(39) Rejected."""
        self.ended_requests: set[str] = set()


class Blotter:
    def __init__(self, has_legs: bool) -> None:
        self.has_legs = has_legs
        """FIX 4.2 has no fields for the legs of a fill."""
        self.orders: dict[int, OrderState] = {}
        self.fills: dict[str, Fill] = {}
        """Those that stand, legs included, by ExecID."""
        self._order_ids: dict[tuple[str, str], int] = {}  # by entering trader and ClOrdID
        self._packages: dict[str, str] = {}  # a leg's ExecID, to its package's
        self._packages_of_cancelled_legs: dict[tuple[int, str], str] = {}  # by OrderID and symbol

    def read(self, texts: list[str]) -> News:
        news = News()
        for text in texts:
            kind = message_type(text)
            if kind == "8":
                self._execution_report(text, news)
            elif kind == "9":
                self._cancel_reject(read_fields(text), news)
            elif kind in ("AI", "b") and "131" in (status := read_fields(text)) and status["297"] in _QUOTE_ENDS:
                news.ended_requests.add(status["131"])
        return news

    def _execution_report(self, text: str, news: News) -> None:
        report = read_fields(text)
        name = _entering_trader(text, report), report.get("11", "")
        if report["39"] == REJECTED:
            self._note_rejection(name, news)
            return
        order_id = int(report["37"])
        quantity, filled, leaves = (int(report[tag]) for tag in ("38", "14", "151"))
        status = NEW if report["39"] == _FIX42_REPLACED and not filled else report["39"]
        state = OrderState(status, quantity, read_price(report, "44"), filled, leaves, parse_decimal(report["6"]))
        self._set(order_id, state, news)
        kind = _exec_type(report)
        if kind not in (_TRADE_CORRECT, _TRADE_CANCEL):
            self._order_ids.pop((name[0], report.get("41", "")), None)  # the venue forgets it at midnight
            self._order_ids[name] = order_id
        if report.get("442") == _OF_ONE_LEG and not self.has_legs:
            return
        package = self._remove_fill(report["19"], news) if kind in (_TRADE_CORRECT, _TRADE_CANCEL) else ""
        if kind in (_TRADE, _TRADE_CORRECT):
            fill = Fill(order_id, report["55"], int(report["32"]), parse_decimal(report["31"]))
            package = package or self._packages_of_cancelled_legs.get((order_id, fill.symbol), "")
            if "527" in report and report["17"] != exec_id(report["527"], report["54"] == "1"):
                raise Contradiction(f"the ExecID is not that of the trade in {text!r}")
            self._add_fill(report["17"], fill, package, news)
            for leg in read_entries(text, "600") if self.has_legs else ():
                fill = Fill(order_id, leg["600"], int(leg["687"]), parse_decimal(leg["637"]))
                self._add_fill(exec_id(leg["654"], leg["624"] == "1"), fill, report["17"], news)

    def _cancel_reject(self, reject: Fields, news: News) -> None:
        if reject["39"] == REJECTED:
            self._note_rejection(("", reject["41"]), news)
        elif (order_id := int(reject["37"])) in self.orders:
            self._set(order_id, self.orders[order_id]._replace(status=reject["39"]), news)

    def _note_rejection(self, name: tuple[str, str], news: News) -> None:
        if name in self._order_ids and self.orders[self._order_ids[name]].leaves:
            news.called_rejected.append(self._order_ids[name])

    def _set(self, order_id: int, state: OrderState, news: News) -> None:
        self.orders[order_id] = state
        news.states.append((order_id, state))

    def _add_fill(self, fill_id: str, fill: Fill, package: str, news: News) -> None:
        if fill_id in self.fills:
            raise Contradiction(f"fill {fill_id} came twice")
        self.fills[fill_id] = fill
        news.fills.add(fill_id)
        if package:
            self._packages[fill_id] = package

    def _remove_fill(self, fill_id: str, news: News) -> str:
        """With its legs. Returns the ExecID of its package, if it is a leg."""
        if fill_id not in self.fills:
            raise Contradiction(f"ExecRefID {fill_id} names no standing fill")
        fill, package = self.fills.pop(fill_id), self._packages.pop(fill_id, "")
        news.fills.add(fill_id)
        if package:
            self._packages_of_cancelled_legs[fill.order_id, fill.symbol] = package
        for leg in [leg for leg, parent in self._packages.items() if parent == fill_id]:
            self._remove_fill(leg, news)
        return package


def _exec_type(report: Fields) -> str:
    """In FIX 4.4's terms."""
    if "20" not in report:
        return report["150"]
    return _FIX42_TRANSACTION_TYPES.get(report["20"]) or _FIX42_EXEC_TYPES.get(report["150"], report["150"])


def _entering_trader(text: str, report: Fields) -> str:
    """Only a drop copy is told: as a party, or on FIX 4.2 in ClientID(109)."""
    found = _ENTERING_TRADER.search(text) if "453" in report else None
    return found[1] if found else report.get("109", "")

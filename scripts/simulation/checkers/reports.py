"""Each trader and each drop copy, reading only its own messages, agrees with the engine."""

from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

from scripts.simulation.checkers.base import Checker, Outgoing
from scripts.simulation.market_setup import CONNECTIONS
from scripts.simulation.readers import blotter
from scripts.simulation.readers.blotter import Blotter, Fill, News, OrderState, exec_id
from scripts.simulation.readers.fields import Contradiction
from venue.engine.terms import events
from venue.engine.terms.ledger import Ledger
from venue.engine.terms.lifecycles import XROLLING
from venue.engine.terms.off_book import Request, XRollingRfq
from venue.engine.terms.order import Terms
from venue.engine.terms.trade import Trade, TradeType
from venue.fix.wire import FIX42
from venue.journal.records import Record
from venue.market.connections import Role, trader_name
from venue.market.units import divide

_ENDS = {events.Cancelled: blotter.CANCELLED, events.Expired: blotter.EXPIRED}
_BOOK_EVENTS = (events.Accepted, events.Amended, events.Triggered, events.Filled, events.Cancelled, events.Expired)


class _Part(NamedTuple):
    """A request for quote, or a response to one."""

    order_id: int
    trader: str
    request: Request


def _state(quantity: int, price: int | None, leaves: int, filled: int, value: int, end: str = "") -> OrderState:
    working = blotter.PARTLY_FILLED if filled else blotter.NEW
    status = end or (working if leaves else blotter.FILLED if filled == quantity else blotter.CANCELLED)
    return OrderState(status, quantity, price, filled, leaves, divide(value, filled) if filled else 0)


class _ReportsAgree(Checker):
    """`QuantityIsConserved` holds the events to the books, so an order's events stand for the order."""

    role: Role

    def __init__(self) -> None:
        readers = [one for one in CONNECTIONS if one.role is self.role]
        self._blotters = {one.comp_id: Blotter(has_legs=one.version != FIX42) for one in readers}
        self._readers = {
            trader_name(trader.member, trader.trader): [
                one.comp_id for one in readers if one.member == trader.member and one.trader in ("", trader.trader)
            ]
            for trader in CONNECTIONS
            if trader.trader
        }
        self._orders: dict[int, tuple[Terms, OrderState]] = {}
        self._off_book: set[int] = set()
        self._unpriced: set[int] = set()  # an xRolling provider has no limit
        self._xrolling: dict[int, str] = {}  # orders that have traded, to their request
        self._fills: dict[str, tuple[str, Fill]] = {}  # those that stand, with the trader, by ExecID
        self._values: dict[int, int] = {}  # of each order's fills
        self._prices: dict[int, int] = {}  # by trade
        self._legs: set[str] = set()
        self._last_trade_id = 0
        self._open_parts: dict[int, _Part] = {}
        # The rest are of the current record.
        self._passed_through: dict[int, list[OrderState]] = defaultdict(list)
        self._unreported: set[int] = set()
        self._changed_fills: dict[str, str] = {}
        self._ended_parts: dict[int, _Part] = {}

    def after_command(self, happened: list[events.Event]) -> None:
        for event in happened:
            if isinstance(event, _BOOK_EVENTS):
                self._follow_order(event)
            elif isinstance(event, events.Corrected) and event.order_id in self._xrolling:
                terms, before = self._orders[event.order_id]  # one reconciliation may correct it several times
                self._set(
                    event.order_id, terms, _state(terms.quantity, before.price, event.leaves, event.filled, event.value)
                )
            elif isinstance(event, events.Corrected) and event.new is not None:
                self._follow_new_price(event, event.new)
        if any(isinstance(event, events.RfqStatus | events.Corrected | events.DayEnded) for event in happened):
            self._follow_xrolling()
        self._follow_trades()
        self._follow_requests(happened)

    def after_record(self, record: Record, sent: Outgoing) -> None:
        news = {comp_id: self._read(comp_id, sent[comp_id]) for comp_id in self._blotters if comp_id in sent}
        for order_id in self._passed_through.keys() - self._unreported:
            for comp_id in self._readers[self._orders[order_id][0].trader]:
                seen, actual = self._blotters[comp_id].orders.get(order_id), self._orders[order_id][1]
                if seen is None or not self._is_same(order_id, seen, actual):
                    self.fail(f"{comp_id} is left with {seen} for order {order_id}, and the engine has {actual}")
        for fill_id, trader in self._changed_fills.items():
            for comp_id in self._readers[trader]:
                self._compare_fill(comp_id, fill_id)
        for part in self._ended_parts.values():
            self._check_told_of_end(part, news)
        for of_the_record in (self._passed_through, self._unreported, self._changed_fills, self._ended_parts):
            of_the_record.clear()

    def _read(self, comp_id: str, texts: list[str]) -> News:
        try:
            news = self._blotters[comp_id].read(texts)
        except Contradiction as contradiction:
            self.fail(f"{comp_id}: {contradiction}")
        for order_id, seen in news.states:
            if order_id not in self._orders and (part := self._ended_parts.get(order_id)):
                if comp_id not in self._readers[part.trader] or not _is_unfilled_end(seen):
                    self.fail(f"{comp_id} was told {seen} of the part of {part.trader} in {part.request.id}")
                continue
            if order_id not in self._orders or comp_id not in self._readers[self._orders[order_id][0].trader]:
                self.fail(f"{comp_id} was told of order {order_id}, which is not its own")
            actual = self._passed_through.get(order_id) or [self._orders[order_id][1]]
            if not any(self._is_same(order_id, seen, state) for state in actual):
                self.fail(f"{comp_id} was told {seen} of order {order_id}, and the engine had {actual}")
        for order_id in news.called_rejected:
            # The sides of one mass quote share a QuoteID, and each stands or falls alone.
            if not self._orders[order_id][0].is_quote and order_id not in self._off_book:
                self.fail(f"{comp_id} was told that {self._orders[order_id][0].client_id} is rejected while it is live")
        for fill_id in news.fills:
            self._compare_fill(comp_id, fill_id)
        return news

    def _check_told_of_end(self, part: _Part, news: dict[str, News]) -> None:
        if self.role is Role.TRADER and part.request.id in self.state.ledger.rfqs:
            return  # it withdrew its own response
        for comp_id in self._readers[part.trader]:
            told = news.get(comp_id, News())
            in_a_report = any(order_id == part.order_id and not seen.leaves for order_id, seen in told.states)
            if not (in_a_report or told.ended_requests & {part.request.id, part.request.terms.client_id}):
                self.fail(f"{comp_id} was not told that the part of {part.trader} in {part.request.id} has ended")

    def _is_same(self, order_id: int, seen: OrderState, actual: OrderState) -> bool:
        if order_id in self._off_book and seen.status == blotter.EXPIRED:  # the engine has one state for both ends
            seen = seen._replace(status=blotter.CANCELLED)
        return actual == (seen._replace(price=actual.price) if order_id in self._unpriced else seen)

    def _compare_fill(self, comp_id: str, fill_id: str) -> None:
        if fill_id in self._legs and not self._blotters[comp_id].has_legs:
            return
        trader, actual = self._fills.get(fill_id, ("", None))
        if (seen := self._blotters[comp_id].fills.get(fill_id)) != actual:
            self.fail(f"{comp_id} has {seen} as fill {fill_id}, and the engine has {actual}")
        if trader and comp_id not in self._readers[trader]:
            self.fail(f"{comp_id} was told of fill {fill_id}, which is not its own")

    def _set(self, order_id: int, terms: Terms, state: OrderState) -> None:
        states = self._passed_through[order_id]
        if not states and order_id in self._orders:
            states.append(self._orders[order_id][1])
        states.append(state)
        self._orders[order_id] = terms, state

    def _follow_order(self, event: events.OrderEvent) -> None:
        order_id, terms, figures = event.order_id, event.terms, (event.leaves, event.filled, event.value)
        self._set(order_id, terms, _state(terms.quantity, event.price, *figures, _ENDS.get(type(event), "")))
        self._values[order_id] = event.value
        # A quote's owner knows its new sides from the answer to the quote, which has no OrderID.
        if self.role is Role.TRADER and terms.is_quote and isinstance(event, events.Accepted | events.Amended):
            self._unreported.add(order_id)
        else:
            self._unreported.discard(order_id)
        if isinstance(event, events.OffBookFilled):
            self._off_book.add(order_id)
            for name, rfq in self.state.ledger.xrolling.items():
                if order_id in _order_ids(rfq):
                    self._xrolling[order_id] = name
                    self._unpriced.add(rfq.accepted[rfq.provider].order_id)

    def _follow_new_price(self, event: events.Corrected, new: Trade) -> None:
        terms, before = self._orders[event.order_id]
        sign = 1 if event.terms.side == terms.side else -1
        self._values[event.order_id] += (new.price - self._prices[new.corrects]) * new.quantity * sign
        average = divide(self._values[event.order_id], before.filled)
        self._set(event.order_id, terms, before._replace(average_price=average))
        self._unreported.discard(event.order_id)

    def _follow_xrolling(self) -> None:
        """A request changes with no event of its orders': it ends, or reconciliation changes what it has filled."""
        for order_id, name in list(self._xrolling.items()):
            if (rfq := self.state.ledger.xrolling.get(name)) is None:
                del self._xrolling[order_id]
                continue
            terms, before = self._orders[order_id]
            if (state := _state(terms.quantity, before.price, *rfq.figures())) != before:
                self._set(order_id, terms, state)

    def _follow_trades(self) -> None:
        for number in range(self._last_trade_id + 1, self.state.last_trade_id + 1):
            trade = self.state.trades[number]
            self._prices[number] = trade.price
            for is_buy, order_id, terms in (
                (True, trade.buy_order, trade.buyer),
                (False, trade.sell_order, trade.seller),
            ):
                if terms.trader and trade.type is TradeType.REVERSAL:
                    fill_id = exec_id(trade.corrects, not is_buy)
                    self._changed_fills[fill_id] = self._fills.pop(fill_id)[0]
                elif terms.trader:
                    fill_id = exec_id(number, is_buy)
                    self._fills[fill_id] = terms.trader, Fill(order_id, trade.symbol, trade.quantity, trade.price)
                    self._changed_fills[fill_id] = terms.trader
                    if terms.symbol != trade.symbol:
                        self._legs.add(fill_id)
        self._last_trade_id = self.state.last_trade_id

    def _follow_requests(self, happened: list[events.Event]) -> None:
        """From the ledger, so that one which ends in silence is noticed."""
        before, self._open_parts = self._open_parts, {part.order_id: part for part in _open_parts(self.state.ledger)}
        for status in (event for event in happened if isinstance(event, events.RfqStatus)):
            for one in status.ended:  # an acceptance can end in the command that made it
                before.setdefault(one.order_id, _Part(one.order_id, one.terms.trader, status.request))
        traded = {event.order_id for event in happened if isinstance(event, events.OffBookFilled)}
        self._ended_parts |= {number: before[number] for number in before.keys() - self._open_parts.keys() - traded}


def _open_parts(ledger: Ledger) -> Iterator[_Part]:
    for rfq in ledger.rfqs.values():
        yield _Part(rfq.request.order_id, rfq.request.terms.trader, rfq.request)
        yield from (_Part(one.order_id, one.sides[0].trader, rfq.request) for one in rfq.responses.values())
    for asked in ledger.xrolling.values():
        if XROLLING.is_open(asked.state):
            yield _Part(asked.request.order_id, asked.request.terms.trader, asked.request)
            for member, one in asked.accepted.items():
                if asked.provider in ("", member):
                    yield _Part(one.order_id, one.sides[0].trader, asked.request)


def _is_unfilled_end(seen: OrderState) -> bool:
    return seen.status in _ENDS.values() and not (seen.leaves or seen.filled)


def _order_ids(rfq: XRollingRfq) -> list[int]:
    return [order_id for order_id, _ in rfq.parties()] if rfq.provider else []


class TradersAgreeWithEngine(_ReportsAgree):
    role = Role.TRADER


class DropCopiesAgreeWithEngine(_ReportsAgree):
    role = Role.DROP_COPY

"""Counts how often a run reaches each way of trading, and each removal with each thing that a member has working."""

from collections import Counter
from collections.abc import Iterator
from itertools import product
from typing import Final, NamedTuple

from scripts.simulation.checkers.rule import RuleChecker, is_award
from scripts.simulation.readers.requests import DISCONNECTION
from venue.engine.terms import events
from venue.engine.terms.contract_day import Phase
from venue.engine.terms.lifecycles import XROLLING
from venue.engine.terms.order import HELD, STOPPED
from venue.engine.terms.trade import TradeType

WAYS: Final = (
    "book", "uncrossing", "triggered stop", "GTD order of an earlier day", "implied price", "strategy leg",
    "share hedge", "future hedge", "cross", "RFQ", "priced RFQ", "prearranged", "prearranged within a member",
    "prearranged strategy", "xRolling award", "xRolling execution", "correction", "correction on a later day",
)  # fmt: skip
REMOVALS: Final = (
    "cancel", "mass cancel", "cancel of all quotes", "disconnection", "kill", "trip", "suspension", "halt", "close",
    "expiry",
)  # fmt: skip
THINGS: Final = ("order", "stop", "held order", "quote", "RFQ", "response", "xRolling request", "pending report")
_NEVER_EXPIRE: Final = ("held order", "xRolling request")  # xRolling contracts do not
MEETINGS: Final = tuple(
    f"{removal}: {thing}"
    for removal, thing in product(REMOVALS, THINGS)
    if not (removal == "expiry" and thing in _NEVER_EXPIRE)
)


class _Working(NamedTuple):
    thing: str
    trader: str
    symbol: str
    name: int | str


class Census(RuleChecker):
    """Checks nothing. A removal meets what was within its scope, whether or not the rules have it removed."""

    def __init__(self) -> None:
        self.counts = Counter(dict.fromkeys((*WAYS, *MEETINGS), 0))
        self._working: list[_Working] = []
        self._triggered: set[int] = set()
        self._priced_responses: set[int] = set()
        self._last_of_yesterday = (0, 0)  # order, trade
        self._reached: set[str] = set()  # by the current command

    def after_command(self, happened: list[events.Event]) -> None:
        super().after_command(happened)
        before, self._working = self._working, list(self._survey())
        request = self.request
        may_cancel = request.kind in ("F", "Z", "AE") and not request.cancels_all_quotes()
        if may_cancel and not any(isinstance(event, events.Filled) for event in happened):
            self._reached |= {f"cancel: {one.thing}" for one in set(before) - set(self._working)}
        for removal, scope in self._removals(happened):
            met = [one for one in before if scope in (one.trader, one.trader.partition("/")[0], one.symbol)]
            self._reached |= {f"{removal}: {one.thing}" for one in met}
        self.counts.update(self._reached)
        self._reached = set()

    def on_event(self, event: events.Event) -> None:
        if isinstance(event, events.Triggered):
            self._triggered.add(event.order_id)
        elif isinstance(event, events.RfqAnswered) and event.request.terms.price is not None:
            self._priced_responses.add(event.order_id)
        elif isinstance(event, events.RfqStatus) and is_award(event):
            self._reached.add("xRolling award")
        elif isinstance(event, events.DayEnded):
            self._last_of_yesterday = self.state.last_order_id, self.state.last_trade_id
        elif isinstance(event, events.CorrectionRegistered):
            is_late = event.trades[0].first_id <= self._last_of_yesterday[1]
            self._reached.add("correction on a later day" if is_late else "correction")

    def on_book_fill(self, fill: events.Filled) -> None:
        trade = fill.trade
        self._note_legs(fill)
        self._note("book" if trade.aggressor else "uncrossing", True)
        self._note("triggered stop", fill.order_id in self._triggered)
        self._note("GTD order of an earlier day", fill.order_id <= self._last_of_yesterday[0])
        self._note("implied price", bool(trade.parent))
        self._note("cross", self.request.kind == "s" and trade.buyer.trader == trade.seller.trader)

    def on_off_book_fill(self, fill: events.OffBookFilled) -> None:
        trade = fill.trade
        self._note_legs(fill)
        if trade.type is TradeType.CROSS:
            self._note("prearranged", True)
            self._note("prearranged within a member", trade.buyer.member == trade.seller.member)
            self._note("prearranged strategy", self.state.listings[trade.symbol].is_strategy)
        else:
            self._note("RFQ" if trade.type is TradeType.RFQ else "xRolling execution", True)
            self._note("priced RFQ", fill.order_id in self._priced_responses)

    def _note(self, way: str, is_reached: bool) -> None:
        if is_reached:
            self._reached.add(way)

    def _note_legs(self, fill: events.Filled) -> None:
        listing = self.state.listings[fill.trade.symbol]
        self._note("strategy leg", listing.is_strategy)
        if listing.hedge is not None:
            self._reached.add("share hedge" if listing.hedge.is_shares else "future hedge")

    def _removals(self, happened: list[events.Event]) -> Iterator[tuple[str, str]]:
        """Each with a member, a trader or a contract."""
        request = self.request
        if request.cancels_all_orders():
            yield "mass cancel", request.trader
        elif request.cancels_all_quotes():
            yield "cancel of all quotes", request.trader
        elif request.kind == DISCONNECTION:
            yield "disconnection", request.trader
        elif request.words[0] == "kill":
            yield "kill", "/".join(request.words[1:])
        for event in happened:
            if isinstance(event, events.ProtectionTripped):
                yield "trip", event.trader
            elif isinstance(event, events.Notice) and event.text.startswith("HftFilter"):
                yield "suspension", event.text.split()[1]
            elif isinstance(event, events.PhaseChanged) and event.phase is Phase.HALTED:
                yield "halt", event.symbol
            elif isinstance(event, events.PhaseChanged) and self.adapter.cause.startswith("timer: close"):
                is_last_day = self.state.listings[event.symbol].last_trading_day() == self.state.ledger.day
                yield "expiry" if is_last_day else "close", event.symbol

    def _survey(self) -> Iterator[_Working]:
        ledger = self.state.ledger
        for order in self.state.live_orders():
            thing = "held order" if order.status is HELD else "stop" if order.status is STOPPED else "order"
            yield _Working("quote" if order.terms.is_quote else thing, order.terms.trader, order.terms.symbol, order.id)
        for name, rfq in ledger.rfqs.items():
            symbol = rfq.request.terms.symbol
            yield _Working("RFQ", rfq.request.terms.trader, symbol, name)
            yield from (_Working("response", one.sides[0].trader, symbol, one.id) for one in rfq.responses.values())
        for name, asked in ledger.xrolling.items():
            if XROLLING.is_open(asked.state):
                yield _Working("xRolling request", asked.request.terms.trader, asked.request.terms.symbol, name)
        for name, deal in ledger.deals.items():
            yield _Working("pending report", deal.reporter, deal.symbol, name)

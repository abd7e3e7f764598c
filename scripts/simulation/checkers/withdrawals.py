"""What a trader has pulled stays pulled (B8, R2, R10)."""

from collections import defaultdict
from typing import NamedTuple

from scripts.simulation.checkers.rule import RuleChecker, is_award
from scripts.simulation.readers.requests import DISCONNECTION, Request
from venue.engine.terms import events
from venue.engine.terms.trade import TradeType
from venue.journal.records import Entry, LoggedOn
from venue.market.model import Family

_Name = int | tuple[str, str]
"""An OrderID. A response, whose second side trades under a new OrderID, goes by its trader and QuoteID, and a
provider's acceptance by its member and the xRolling request."""


class _Working(NamedTuple):
    is_quote: bool
    cancels_on_disconnect: bool | None = None  # None: as the connection chose


class NothingPulledTrades(RuleChecker):
    """After a cancel of all orders or of all quotes, or a disconnection. An award that came first stands."""

    def __init__(self) -> None:
        self._cancels_on_disconnect: dict[str, bool] = {}  # by CompID, as its Logon asked
        self._working: defaultdict[str, dict[_Name, _Working]] = defaultdict(dict)  # by trader
        self._pulled: dict[_Name, str] = {}  # and by what
        self._xrolling: set[str] = set()

    def before_record(self, entry: Entry, time: int) -> None:
        super().before_record(entry, time)
        if isinstance(entry, LoggedOn):
            self._cancels_on_disconnect[entry.comp_id] = entry.cancel_on_disconnect

    def on_request(self, request: Request) -> None:
        if request.cancels_all_orders():
            self._pull("a mass cancel", list(self._working[request.trader]))
        elif request.cancels_all_quotes():
            working = self._working[request.trader].items()
            self._pull("a cancel of all quotes", [name for name, one in working if one.is_quote])
        elif request.kind == DISCONNECTION:
            going = (True, None) if self._cancels_on_disconnect[request.sender.comp_id] else (True,)
            working = self._working[request.trader].items()
            self._pull("a disconnection", [name for name, one in working if one.cancels_on_disconnect in going])
        elif request.kind == "S" and request.fields.get("131") in self._xrolling:
            self._add(request.trader, (request.sender.member, request.fields["131"]), _Working(True))

    def on_event(self, event: events.Event) -> None:
        if isinstance(event, (events.Accepted, events.Amended)):
            terms = event.terms
            self._working[terms.trader][event.order_id] = _Working(terms.is_quote, terms.cancels_on_disconnect)
        elif isinstance(event, (events.Cancelled, events.Expired)):
            self._working[event.terms.trader].pop(event.order_id, None)
        elif isinstance(event, events.RfqAnswered):
            terms = event.sides[0]
            self._add(terms.trader, (terms.trader, terms.client_id), _Working(True, terms.cancels_on_disconnect))
        elif isinstance(event, events.RfqSent):
            if self.product(event.request.terms.symbol).family is Family.XROLLING_STOCK:
                self._xrolling.add(event.request.id)
                self._add(event.request.terms.trader, event.request.order_id, _Working(False))
        elif isinstance(event, events.RfqStatus) and is_award(event):
            self._check(event.request.order_id, "an xRolling request", event)
            self._check((event.members[0], event.request.id), "a provider's acceptance", event)

    def on_book_fill(self, fill: events.Filled) -> None:
        self._check(fill.order_id, "an order", fill)
        if not fill.leaves:
            del self._working[fill.terms.trader][fill.order_id]

    def on_off_book_fill(self, fill: events.OffBookFilled) -> None:
        if fill.trade.type is TradeType.RFQ and not fill.response_id:
            self._check((fill.terms.trader, fill.terms.client_id), "a response", fill)

    def _add(self, trader: str, name: _Name, working: _Working) -> None:
        self._working[trader][name] = working
        self._pulled.pop(name, None)

    def _pull(self, removal: str, names: list[_Name]) -> None:
        for name in names:
            del self._working[self.request.trader][name]
            self._pulled[name] = removal

    def _check(self, name: _Name, thing: str, event: events.Event) -> None:
        if name in self._pulled:
            self.fail(f"{thing} traded after {self._pulled[name]}: {event}")

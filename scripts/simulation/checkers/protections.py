"""Who may trade, and with whom (P1, P2, P4, P5)."""

from scripts.simulation.checkers.base import Checker
from scripts.simulation.checkers.rule import XROLLING_TYPES, RuleChecker, is_award
from scripts.simulation.readers.requests import Request
from venue.engine.terms.events import DealChanged, Event, Filled, Notice, OffBookFilled, ProtectionTripped, RfqStatus
from venue.engine.terms.order import Terms, Validity
from venue.engine.terms.trade import TradeType
from venue.market.model import OPTION_FAMILIES, Family

_SUSPENSION = "HftFilter: "


class StoppedTradersDoNotTrade(RuleChecker):
    """Killed or suspended. What it had committed to may still trade: a confirmed report, or an awarded request."""

    def __init__(self) -> None:
        self._stopped: dict[str, bool] = {}  # members and traders, and whether only the supervisor can lift it
        self._confirmed: set[tuple[str, int]] = set()  # by prearranged trade and side
        self._awarded: set[int] = set()  # xRolling requests, by OrderID

    def on_request(self, request: Request) -> None:
        is_supervisor = request.sender.is_supervisor
        match request.words:
            case ("kill", *names):
                target = "/".join(names)
                self._stopped[target] = is_supervisor or self._stopped.get(target, False)
            case ("reinstate", *names):
                self._stopped = {
                    name: needs_supervisor
                    for name, needs_supervisor in self._stopped.items()
                    if name.split("/")[: len(names)] != names or (needs_supervisor and not is_supervisor)
                }

    def on_event(self, event: Event) -> None:
        if isinstance(event, Notice) and event.text.startswith(_SUSPENSION):
            self._stopped[event.text.removeprefix(_SUSPENSION).split()[0]] = True
        elif isinstance(event, RfqStatus) and is_award(event):
            self._awarded.add(event.request.order_id)
            self._check(event.request.terms, "had its request awarded")
            if event.members[0] in self._stopped:
                self.fail(f"{event.members[0]} is stopped, and was awarded {event.request.id}")
        elif isinstance(event, DealChanged):
            for terms in (event.deal.buy.terms, event.deal.sell.terms):
                if terms is not None and (event.deal.id, terms.side) not in self._confirmed:
                    self._confirmed.add((event.deal.id, terms.side))
                    self._check(terms, "confirmed a prearranged trade")

    def on_book_fill(self, fill: Filled) -> None:
        self._check(fill.terms, "traded in the book")

    def on_off_book_fill(self, fill: Filled) -> None:
        is_providers = fill.trade.type in XROLLING_TYPES and fill.order_id not in self._awarded
        if fill.trade.type is TradeType.RFQ or is_providers:
            self._check(fill.terms, f"made a trade of type {fill.trade.type.name}")

    def _check(self, terms: Terms, deed: str) -> None:
        if self._stopped and (terms.trader in self._stopped or terms.member in self._stopped):
            self.fail(f"{terms.trader} is stopped, and {deed}: {terms}")


class TrippedTradersDoNotTrade(RuleChecker):
    """In the group's books or by a response, until the account that tripped is set up again."""

    def __init__(self) -> None:
        self._set_ups: dict[tuple[str, str, str], str] = {}  # ClOrdIDs, by trader, group and account
        self._tripped: set[tuple[str, str, str]] = set()

    def on_request(self, request: Request) -> None:
        if request.kind == "UD":
            key = request.trader, self._group(request.fields["55"]), request.fields.get("1", "")
            self._set_ups[key] = request.fields["11"]
            self._tripped.discard(key)

    def on_event(self, event: Event) -> None:
        if isinstance(event, ProtectionTripped):
            named = [key for key, name in self._set_ups.items() if (key[0], name) == (event.trader, event.client_id)]
            if len(named) == 1:  # a trader that gives two set-ups one ClOrdID cannot tell either
                self._tripped.update(named)

    def on_book_fill(self, fill: Filled) -> None:
        for trader, group, _ in self._tripped:
            if trader == fill.terms.trader and group == self._group(fill.terms.symbol):
                self.fail(f"{trader} has tripped in {group}: {fill}")

    def on_off_book_fill(self, fill: OffBookFilled) -> None:
        if fill.trade.type is TradeType.RFQ and not fill.response_id:
            self.on_book_fill(fill)

    def _group(self, symbol: str) -> str:
        product = self.product(symbol)
        if product.family is Family.XROLLING_FX:
            return "xRolling FX"
        return f"{product.underlying} {'options' if product.family in OPTION_FAMILIES else 'futures'}"


class NoSelfMatch(Checker):
    """Uncrossings and FOK orders are exempt. Through an implied price, one FOK order exempts both legs."""

    def after_command(self, events: list[Event]) -> None:
        trades = [event.trade for event in events if type(event) is Filled and event.trade.aggressor]
        exempt = {one.parent or one.id for one in trades if Validity.FOK in (one.buyer.validity, one.seller.validity)}
        for trade in trades:
            buyers, sellers = trade.buyer.self_match, trade.seller.self_match
            is_same = buyers and sellers and (buyers.id, trade.buyer.member) == (sellers.id, trade.seller.member)
            if is_same and (trade.parent or trade.id) not in exempt:
                self.fail(f"{trade}")

"""The prices and sizes of trades outside the book (R2, F8)."""

from scripts.simulation.checkers.rule import XROLLING_TYPES, RuleChecker, is_award
from scripts.simulation.readers.fields import read_price
from scripts.simulation.readers.limit_sheet import LimitSheet
from scripts.simulation.readers.requests import Request
from venue.engine.terms.events import DayEnded, Event, OffBookFilled, RfqAnswered, RfqSent, RfqStatus
from venue.engine.terms.trade import TradeType
from venue.market.units import decimal


class NoRfqTradeWorseThanAsked(RuleChecker):
    def __init__(self) -> None:
        self._asked: dict[str, int | None] = {}  # prices, by request
        self._answered: dict[tuple[str, str], int | None] = {}  # the same, by a response's trader and QuoteID

    def on_event(self, event: Event) -> None:
        if isinstance(event, RfqSent) and not event.is_firm:
            self._asked[event.request.id] = read_price(self.request.fields, "44")
        elif isinstance(event, RfqAnswered):
            self._answered[event.sides[0].trader, event.sides[0].client_id] = self._asked[event.request.id]
        elif isinstance(event, DayEnded):
            self._asked.clear()
            self._answered.clear()

    def on_off_book_fill(self, fill: OffBookFilled) -> None:
        if fill.trade.type is TradeType.RFQ and not fill.response_id:
            asked = self._answered[fill.terms.trader, fill.terms.client_id]
            if asked is not None and (asked - fill.trade.price) * fill.terms.side > 0:
                self.fail(f"the request was at {decimal(asked)}: {fill.trade}")


class OffBookTradesWithinClearersLimit(RuleChecker):
    """A package counts leg by leg, its futures hedge included. An xRolling request counts whole, at its award."""

    def __init__(self) -> None:
        self._limits = LimitSheet()

    def on_request(self, request: Request) -> None:
        self._limits.read(request)

    def on_event(self, event: Event) -> None:
        if isinstance(event, RfqStatus) and is_award(event):
            terms = event.request.terms
            for member in (terms.member, *event.members):
                self._check(member, terms.symbol, terms.quantity, event)

    def on_off_book_fill(self, fill: OffBookFilled) -> None:
        for trade in fill.legs or (fill.trade,):
            if trade.type not in XROLLING_TYPES and not trade.cash_brokers:
                self._check(fill.terms.member, trade.symbol, trade.quantity, fill)

    def _check(self, member: str, symbol: str, quantity: int, event: Event) -> None:
        limit = self._limits.off_book(self.state.market.members[member], self.product(symbol))
        if limit is not None and quantity > limit:
            self.fail(f"{quantity} {symbol} is above the limit for {member}, {limit}: {event}")

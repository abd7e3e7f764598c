"""The base of the checkers that hold trades to a rule of the market.

They keep their own model, from requests, events and the market file. Of the engine's state they read only what
contracts there are, and how things stood before the first command.
"""

from scripts.simulation.checkers.base import Checker
from scripts.simulation.readers.requests import COMMAND_LINE, NOBODYS, Request, read_request
from venue.engine.terms.events import Event, Filled, OffBookFilled, RfqStatus
from venue.engine.terms.trade import TradeType
from venue.journal.records import Entry
from venue.market.model import Product

XROLLING_TYPES = (TradeType.XROLLING, TradeType.XROLLING_AUCTION)


class RuleChecker(Checker):
    _entry: Entry | None = None
    request: Request = NOBODYS
    """What the current events came of."""

    def before_record(self, entry: Entry, time: int) -> None:
        self._entry = entry

    def after_command(self, events: list[Event]) -> None:
        self.request = read_request(self._entry, self.adapter.cause)
        self.on_request(self.request)
        for event in events:
            if not isinstance(event, Filled):
                self.on_event(event)
            elif not isinstance(event, OffBookFilled):
                self.on_book_fill(event)
            elif not is_correction(event, self.request):
                self.on_off_book_fill(event)

    def on_request(self, request: Request) -> None:
        """One that the venue did not refuse outright. Its events follow."""

    def on_event(self, event: Event) -> None:
        """Anything but a fill."""

    def on_book_fill(self, fill: Filled) -> None:
        """One order's part in a trade."""

    def on_off_book_fill(self, fill: OffBookFilled) -> None:
        """One side of a prearranged, RFQ or xRolling trade."""

    def product(self, symbol: str) -> Product:
        return self.state.listings[symbol].product


def is_correction(fill: Filled, request: Request) -> bool:
    """E9's are the only corrections that come as fills."""
    return fill.trade.type in XROLLING_TYPES and request.kind == COMMAND_LINE


def is_award(event: RfqStatus) -> bool:
    return event.text.startswith("Awarded")

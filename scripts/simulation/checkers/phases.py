"""When a contract may trade (A2, A11)."""

from scripts.simulation.checkers.rule import RuleChecker, is_award
from scripts.simulation.readers.requests import Request
from venue.engine.terms.contract_day import AUCTIONS, Phase
from venue.engine.terms.events import DayEnded, Event, Filled, PhaseChanged, RfqStatus
from venue.market.model import Family
from venue.server.state_machine import StateMachine


class NothingTradesWhileHalted(RuleChecker):
    """A halt runs from the supervisor's `halt` to the `resume` that lifts it, whatever phase the engine shows."""

    def __init__(self) -> None:
        self._halted: set[str] = set()

    def on_request(self, request: Request) -> None:
        if request.words[0] == "halt":
            scope = request.words[1]
            self._halted |= {
                symbol
                for symbol, one in self.state.listings.items()
                if scope.lower() == "all" or scope in (symbol, one.product.code, one.product.underlying)
                if one.contract.strategy is None  # a private one has no phase, and stops with its legs
            }

    def on_event(self, event: Event) -> None:
        if isinstance(event, PhaseChanged):
            if event.phase is Phase.HALTED:
                self._halted.add(event.symbol)
            elif self.request.words[0] == "resume":
                self._halted.discard(event.symbol)
        elif isinstance(event, DayEnded):
            self._halted &= self.state.listings.keys()
        elif isinstance(event, RfqStatus) and is_award(event) and event.request.terms.symbol in self._halted:
            self.fail(f"{event.request.id} was awarded while {event.request.terms.symbol} is halted")

    def on_book_fill(self, fill: Filled) -> None:
        for trade in (fill.trade, *fill.legs):
            if trade.symbol in self._halted:
                self.fail(f"a trade of type {trade.type.name} while {trade.symbol} is halted: {trade}")

    def on_off_book_fill(self, fill: Filled) -> None:
        self.on_book_fill(fill)


class BooksTradeOnlyWhenOpen(RuleChecker):
    """In continuous trading; or with no aggressor, at one price, in the command that ends an auction."""

    def __init__(self) -> None:
        self._phases: dict[str, Phase] = {}
        self._auction_prices: dict[str, int] = {}

    def start(self, machine: StateMachine) -> None:
        super().start(machine)
        self._phases = self._phases or {symbol: one.phase for symbol, one in self.state.listings.items()}

    def after_command(self, events: list[Event]) -> None:
        super().after_command(events)
        if self._auction_prices:
            self.fail(f"{', '.join(self._auction_prices)} traded in an auction that goes on")

    def on_event(self, event: Event) -> None:
        if isinstance(event, PhaseChanged):
            self._phases[event.symbol] = event.phase
            if event.phase is Phase.CONTINUOUS:
                self._auction_prices.pop(event.symbol, None)

    def on_book_fill(self, fill: Filled) -> None:
        trade = fill.trade
        phase = self._phases.get(trade.symbol, Phase.CLOSED)
        # A time spread waits for the opening closed, and its GTD orders may cross.
        is_waiting = phase is Phase.CLOSED and self.product(trade.symbol).family is Family.TIME_SPREAD
        if not (phase is Phase.CONTINUOUS if trade.aggressor else phase in AUCTIONS or is_waiting):
            self.fail(f"{trade.symbol} is {phase.value}: {trade}")
        if not trade.aggressor and self._auction_prices.setdefault(trade.symbol, trade.price) != trade.price:
            self.fail(f"an uncrossing has a second price: {trade}")

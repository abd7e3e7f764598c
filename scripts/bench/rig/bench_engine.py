"""The engine alone, on the example market."""

import gc
import itertools
import time
from collections.abc import Callable

from venue import resources
from venue.engine.dispatch import engine
from venue.engine.terms.commands import Command, SetTheoreticals
from venue.engine.terms.events import Event, Rejected
from venue.engine.terms.order import Terms
from venue.errors import VenueError
from venue.market.calendar import parse_time
from venue.market.market_file import parse_market
from venue.market.units import ONE
from venue.pricing.theoreticals import price_listings

FUTURE = "FIBXF7"
ALFA, BETA = "ALFA/1", "BETA/1"


class BenchEngine:
    def __init__(self, at: str = "2027-01-04T10:00:00") -> None:
        market, now = parse_market(resources.EXAMPLE_MARKET.read_text()), parse_time(at)
        self.engine = engine.configure(engine.genesis(market, now, 1), market, [("ALFA", "1"), ("BETA", "1")])
        self.state = self.engine.state
        self._ids = itertools.count(1)
        for code in list(self.state.ledger.unpriced):
            self.engine.apply(SetTheoreticals(price_listings(self.state, self.state.on_underlying(code)), code))
        while self.engine.next_due() <= now:
            self.engine.run_next_timer()

    def order(self, trader: str, side: int, quantity: int, points: int, symbol: str = FUTURE) -> Terms:
        return Terms(trader, str(next(self._ids)), symbol, side, quantity, points * ONE)

    def run(self, command: Terms | Command) -> list[Event]:
        """A reject is quicker than an order, so a run that had one must not give a figure."""
        events = self.engine.apply(command)
        if events and isinstance(events[0], Rejected):
            raise VenueError(f"the benchmark's order was rejected: {events[0].reason}")
        return events


def seconds(work: Callable[[], object]) -> float:
    """Processor time, with the collector held back as it is during one of the venue's turns."""
    was_enabled = gc.isenabled()
    gc.disable()
    start = time.process_time()
    work()
    elapsed = time.process_time() - start
    if was_enabled:
        gc.enable()
    return elapsed

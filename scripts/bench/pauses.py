"""The venue without its sockets, with 1,000,000 GTD orders in the book: milliseconds for which the loop stops to begin
a snapshot during the day, for the close, and for the change of day with its snapshot and full collection.
"""

import gc
import time
from collections.abc import Callable
from contextlib import closing
from datetime import date
from statistics import median

from msgspec.structs import replace

from scripts.bench.rig.plan import Plan, print_table
from venue import resources
from venue.engine.terms.editions import CURRENT_EDITION
from venue.engine.terms.order import BUY, GTD, Terms
from venue.errors import VenueError
from venue.journal.files import FileStore
from venue.journal.records import Configuration, Tick
from venue.journal.store import Store
from venue.market.calendar import parse_time
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.market.units import ONE
from venue.server import garbage_collection
from venue.server.cache import Cache
from venue.server.journal_writer import JournalWriter

SIZES = (10_000, 1_000_000)
_ORDER = Terms("ALFA/1", "", "FIBXF7", BUY, 1, None, GTD, date(2027, 1, 14))


def milliseconds(work: Callable[[], object]) -> float:
    started_s = time.perf_counter()
    work()
    return (time.perf_counter() - started_s) * 1000


def large_book(store: Store, orders: int, cache: Cache | None = None) -> JournalWriter:
    """The orders go straight into the engine, so the journal has them only from its next snapshot."""
    market = resources.EXAMPLE_MARKET.read_text()
    connections = parse_sessions(resources.EXAMPLE_SESSIONS.read_text(), parse_market(market)).connections
    configuration = Configuration(market, connections, True, CURRENT_EDITION)
    writer = JournalWriter(store, None, configuration, parse_time("2027-01-04T10:00:00"), cache=cache)
    garbage_collection.take_over()
    for number in range(orders):
        order = replace(_ORDER, client_id=str(number), price=(9999 - number % 100) * ONE)
        writer.machine.gateway.adapter.engine.apply(order)
    return writer


def measure(plan: Plan, orders: int) -> tuple[str, ...]:
    folder = plan.folder / str(orders)
    folder.mkdir()
    with closing(FileStore(folder)) as store, closing(Cache(folder)) as cache:
        writer = large_book(store, orders, cache)
        machine, position = writer.machine, store.position
        assert position is not None, "the segment has begun"

        def begin_snapshot() -> float:
            pause = milliseconds(lambda: cache.start(machine, position))
            cache.wait()
            return pause

        def change_day() -> None:
            writer.record(Tick(), at=parse_time("2027-01-05T00:00:01"))
            writer.commit()
            writer.checkpoint_if_new_day()
            garbage_collection.collect_all()

        snapshots = [begin_snapshot() for _ in range(plan.repeats)]
        close = milliseconds(lambda: writer.record(Tick(), at=parse_time("2027-01-04T23:30:00")))
        midnight = milliseconds(change_day)
        if len(machine.state.live_orders()) != orders:
            raise VenueError("the benchmark's orders did not all last the night")
    gc.unfreeze()
    gc.enable()
    return f"{orders:,}", *(f"{figure:,.1f}" for figure in (median(snapshots), max(snapshots), close, midnight))


def run(plan: Plan) -> None:
    heading = ("orders", "snapshot", "the longest", "close", "change of day")
    print_table(heading, [measure(plan, max(plan.size(size), index + 1)) for index, size in enumerate(SIZES)])
    print("  The target for a snapshot during the day is at most 20 ms.")

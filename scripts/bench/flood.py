"""Microseconds for a quiet member's round trip, one request each 2 ms: alone, and while another member floods the same
book with 5,000 requests unanswered. First with nobody watching, then among the connections of `market`, quotes resting.
"""

import multiprocessing
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import partial
from multiprocessing.synchronize import Event
from statistics import median, quantiles

from scripts.bench.rig.load import Load
from scripts.bench.rig.mixes import SYMBOL, Mix, passive
from scripts.bench.rig.option_market import SERIES, option_market
from scripts.bench.rig.plan import Plan, print_table, ratio
from venue.errors import VenueError
from venue.testing.process import VenueProcess

REQUESTS = 640
PAUSE_S = 0.002
TARGET_RATIO = 5
_FORK = multiprocessing.get_context("fork")


@contextmanager
def beside(work: Callable[[Event, Event], None]) -> Iterator[None]:
    """In a process of its own, so that it cannot delay the quiet member's reads. It says when it has begun."""
    has_begun, should_stop = _FORK.Event(), _FORK.Event()
    process = _FORK.Process(target=work, args=(has_begun, should_stop))
    process.start()
    try:
        has_begun.wait(60)
        yield
    finally:
        should_stop.set()
        process.join()
    if process.exitcode:
        raise VenueError("the flood failed")


def flooded(quiet: Load, port: int, mix: Mix, size: int) -> list[float]:
    def flood(has_begun: Event, should_stop: Event) -> None:
        with closing(Load(port, "BETA1", first_cycle)) as load:
            load.flood(mix, 400 * max(size, 100), has_begun.set, should_stop.is_set)

    first_cycle = int(quiet.new_id()[1:]) * 100_000
    with beside(flood):
        return quiet.round_trips_us(mix, size, PAUSE_S)


def measure(plan: Plan, port: int, symbol: str, name: str) -> list[tuple[str, ...]]:
    mix, size = partial(passive, symbol=symbol), plan.size(REQUESTS)
    with closing(Load(port)) as quiet:
        trials = {
            "alone": partial(quiet.round_trips_us, mix, size, PAUSE_S),
            "beside a flood": partial(flooded, quiet, port, mix, size),
        }
        times_us = plan.interleave(trials)
    p50, p99 = (
        {case: [quantiles(run, n=100, method="inclusive")[rank - 1] for run in runs] for case, runs in times_us.items()}
        for rank in (50, 99)
    )
    return [
        (f"{name}, {case}", f"{median(p50[case]):,.0f}", f"{median(p99[case]):,.0f}", ratio(p99[case], p99["alone"]))
        for case in trials
    ]


def run(plan: Plan) -> None:
    with VenueProcess(plan.folder / "unwatched") as venue:
        rows = measure(plan, venue.port, SYMBOL, "unwatched")
    with option_market(plan.folder / "market", min(plan.size(SERIES), SERIES)) as market:

        def watch(has_begun: Event, should_stop: Event) -> None:
            has_begun.set()
            while not should_stop.is_set():
                market.crowd.drain(0.1)

        with beside(watch):
            rows += measure(plan, market.port, market.future, "market")
    print_table(("", "p50", "p99", "p99 to alone"), rows)
    print(f"  The target is a ratio of at most {TARGET_RATIO}.")

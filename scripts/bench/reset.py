"""What a test pays for a clean example market: a new start of the kit, or a reset after a client has traded."""

import itertools
import time
from statistics import median

from scripts.bench.rig.plan import Plan, print_growth
from venue.errors import VenueError
from venue.testing import Exchange

RESETS = 20


def run(plan: Plan) -> None:
    folders = (plan.folder / str(number) for number in itertools.count())

    def start() -> tuple[float]:
        began = time.perf_counter()
        with Exchange(folder=next(folders)):
            return (time.perf_counter() - began,)

    with Exchange(folder=next(folders)) as exchange:
        times: list[float] = []

        def resets() -> tuple[float]:
            times.extend(latest := [_reset_s(exchange) for _ in range(plan.size(RESETS))])
            return (median(latest),)

        print_growth(("clean market", "ms", "ratio"), plan.interleave({"start": start, "reset": resets}), (1000,))
    print(f"  The longest of {len(times)} resets took {max(times) * 1000:.0f} ms. The target is 100 ms.")


def _reset_s(exchange: Exchange) -> float:
    exchange.stage_book("FIBXF7", bids=[(5, 9999)], offers=[(5, 10001)])
    exchange.client("ALFA1").buy(2, "FIBXF7", 10001)
    began = time.perf_counter()
    exchange.reset()
    elapsed = time.perf_counter() - began
    if exchange.book("FIBXF7").offers:
        raise VenueError("an order outlived the reset")
    return elapsed

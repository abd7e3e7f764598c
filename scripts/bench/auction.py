"""The engine alone, in an opening auction with 101 crossed levels a side: the uncrossing, and an order that is
followed by a new indicative price.
"""

import random
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from scripts.bench.rig.bench_engine import ALFA, BETA, FUTURE, BenchEngine, seconds
from scripts.bench.rig.plan import Plan, print_growth
from venue.engine.books.depth import public_book
from venue.engine.terms.commands import EndAuction
from venue.engine.terms.order import BUY, SELL, Terms

SIZES = (10_000, 100_000)
PROBES = 300


def measure(size: int) -> tuple[float, float]:
    bench, dice = BenchEngine("2027-01-04T07:56:00"), random.Random(1)

    def any_order() -> Terms:
        return bench.order(*dice.choice([(ALFA, BUY), (BETA, SELL)]), dice.randint(1, 9), dice.randint(9950, 10050))

    def enter_and_show(orders: list[Terms]) -> None:
        for order in orders:
            bench.run(order)
            public_book(bench.state.listings[FUTURE], 1)

    for _ in range(size):
        bench.run(any_order())
    indicative_s = seconds(partial(enter_and_show, [any_order() for _ in range(PROBES)])) / PROBES
    return seconds(partial(bench.run, EndAuction(FUTURE))), indicative_s


def measure_afresh(size: int) -> tuple[float, float]:
    """In a new process. Otherwise the small run reuses what the large one freed, and alone has no page faults."""
    with ProcessPoolExecutor(1, max_tasks_per_child=1) as pool:
        return pool.submit(measure, size).result()


def run(plan: Plan) -> None:
    results = plan.interleave({f"{plan.size(size):,}": partial(measure_afresh, plan.size(size)) for size in SIZES})
    print_growth(("orders", "uncrossing, ms", "ratio", "order and indicative, us", "ratio"), results, (1e3, 1e6))
    print("  The targets are ratios of at most 12, and about 1.")

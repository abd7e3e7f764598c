"""The engine alone: a kill and a Delta Protection trip, each of which cancels one member's 100 orders, among many
orders of another.
"""

import random
from functools import partial
from statistics import median

from scripts.bench.rig.bench_engine import ALFA, BETA, FUTURE, BenchEngine, seconds
from scripts.bench.rig.plan import Plan, print_growth
from venue.engine.terms.commands import Command, Kill, Protect, Reinstate
from venue.engine.terms.order import BUY, SELL, Terms
from venue.errors import VenueError
from venue.market.connections import Connection, Role

SIZES = (10_000, 100_000)
OWN_ORDERS = 100
TRIALS = 20
OPS = Connection("OPS", "FIX.4.4", Role.SUPERVISOR)


def measure(others: int) -> tuple[float, float]:
    bench, dice = BenchEngine(), random.Random(1)

    def rest(trader: str, count: int) -> None:
        for _ in range(count):
            bench.run(bench.order(trader, BUY, 1, dice.randint(9900, 9990)))

    def cancel_all(command: Terms | Command) -> float:
        rest(BETA, OWN_ORDERS)
        elapsed = seconds(partial(bench.run, command))
        if bench.state.traders[BETA].live:
            raise VenueError("the member's orders were not cancelled")
        return elapsed

    rest(ALFA, others)
    kills, trips = [], []
    for _ in range(TRIALS):
        bench.run(Protect(BETA, "p", FUTURE, "", 60, 0, 0, 1))
        kills.append(cancel_all(Kill(OPS, "BETA")))
        bench.run(Reinstate(OPS, "BETA"))
        bench.run(bench.order(BETA, BUY, 2, 10000))
        trips.append(cancel_all(bench.order(ALFA, SELL, 2, 10000)))
    return median(kills), median(trips)


def run(plan: Plan) -> None:
    results = plan.interleave({f"{plan.size(size):,}": partial(measure, plan.size(size)) for size in SIZES})
    print_growth(("other orders", "kill, us", "ratio", "trip, us", "ratio"), results, (1e6, 1e6))
    print("  The target is a ratio of at most 1.5.")

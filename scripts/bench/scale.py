"""The engine alone, as the book grows: an add and its cancel among many resting orders over 100 levels, a cancel in the
middle of one long queue, memory, and the garbage collector's longest pause under the venue's policy.
"""

import gc
import random
import time
import tracemalloc
from functools import partial

from scripts.bench.rig.bench_engine import ALFA, BenchEngine, seconds
from scripts.bench.rig.plan import Plan, print_growth
from venue.engine.terms.commands import Cancel, Command
from venue.engine.terms.order import BUY, Terms
from venue.server import garbage_collection

PROBES = 20_000
TURN = 1000


def fill(bench: BenchEngine, count: int, levels: int) -> tuple[list[str], float]:
    """Returns the orders' identifiers and the longest collection, which runs between turns as in the venue."""
    dice, ids, longest_s = random.Random(1), [], 0.0
    garbage_collection.take_over()
    for index in range(count):
        order = bench.order(ALFA, BUY, 1, 9999 - dice.randrange(levels))
        bench.run(order)
        ids.append(order.client_id)
        if index % TURN == 0:
            start = time.thread_time()
            garbage_collection.collect_new()
            longest_s = max(longest_s, time.thread_time() - start)
    return ids, longest_s


def cost_s(bench: BenchEngine, commands: list[Terms | Command]) -> float:
    def work() -> None:
        for command in commands:
            bench.engine.apply(command)

    return seconds(work) / len(commands)


def add_and_cancel(bench: BenchEngine, probes: int, pause_s: float) -> tuple[float, float]:
    dice, commands = random.Random(2), list[Terms | Command]()
    for _ in range(probes):
        order = bench.order(ALFA, BUY, 1, 9999 - dice.randrange(100))
        commands += [order, Cancel(ALFA, f"c{order.client_id}", order.client_id)]
    return cost_s(bench, commands), pause_s


def cancel_in_queue(total: int, length: int) -> tuple[float]:
    """The book holds as many orders either way, so only the queues' length differs."""
    bench = BenchEngine()
    ids, _ = fill(bench, total, total // length)
    return (cost_s(bench, [Cancel(ALFA, f"c{one}", one) for one in random.Random(3).sample(ids, total // 10)]),)


def bytes_an_order(count: int) -> float:
    bench = BenchEngine()
    tracemalloc.start()
    fill(bench, count, 100)
    size, _ = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    return size / count


def run(plan: Plan) -> None:
    trials = {}
    for size in (plan.size(100_000), plan.size(1_000_000)):
        bench = BenchEngine()
        trials[f"{size:,}"] = partial(add_and_cancel, bench, plan.size(PROBES) // 4 + 1, fill(bench, size, 100)[1])
    print_growth(
        ("resting", "a request, us", "ratio", "longest pause, ms", "ratio"), plan.interleave(trials), (1e6, 1e3)
    )
    trials.clear()
    total = max(plan.size(100_000), 100)
    queues = {f"{length:,}": partial(cancel_in_queue, total, length) for length in (total // 100, total)}
    print_growth(("queue", "a cancel, us", "ratio"), plan.interleave(queues), (1e6,))
    print(f"  A resting order takes {bytes_an_order(total):.0f} bytes.")
    print("  The targets are ratios of at most 1.3 for time, pauses of at most 20 ms, and 600 bytes.")
    gc.enable()

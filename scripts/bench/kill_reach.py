"""Milliseconds from sending a kill to one partition until the member has its cancel on every other. A venue that is
not split has only its own. Every journal is in three NATS servers on this machine, and there are no standbys. The load
is 1,000 requests a second on each partition. Each row is one run.
"""

import multiprocessing
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext
from random import Random
from statistics import quantiles

from scripts.bench.rig.load import TIMEOUT_S, Load
from scripts.bench.rig.plan import Plan, print_table
from scripts.bench.rig.split_market import RATE, SplitMarket, case_name, prepare, send_steadily, split_market
from venue.client import Client, Message
from venue.errors import VenueError
from venue.testing.nats_cluster import description

KILLS = 400
PARTITIONS = (0, 2, 4)
_LONGEST_PAUSE_S = 0.02  # so that kills do not fall in step with the load's bursts


def reach_ms(market: SplitMarket, kills: int) -> list[float]:
    times_ms, random = [], Random(1)
    with ExitStack() as stack:
        operator = stack.enter_context(Client("OPS", "demo", port=market.venues[0].port, timeout_s=TIMEOUT_S))
        members = [
            stack.enter_context(Client("BETA1", "demo", port=venue.port, timeout_s=TIMEOUT_S))
            for venue in market.venues
        ]
        for _ in range(kills):
            orders = {one: one.buy(1, symbol, 9950) for one, symbol in zip(members, market.symbols, strict=True)}
            if refused := [order for order in orders.values() if order[150] != "0"]:
                raise VenueError(f"an order was refused: {refused[0].text}")
            time.sleep(random.uniform(0, _LONGEST_PAUSE_S))
            start = time.perf_counter()
            operator.send("UA", {11: operator.new_id(), 58: "kill BETA"})
            for member in members[1:] or members:
                _wait_for_cancel(member, orders[member])
            times_ms.append((time.perf_counter() - start) * 1000)
            operator.command("reinstate BETA")
    return times_ms


def _wait_for_cancel(member: Client, order: Message) -> None:
    while (report := member.receive()).get(37) != order[37] or report[150] != "4":
        pass
    if not report.text.startswith("Killed"):
        raise VenueError(f"an order was cancelled, but not by the kill: {report.text}")


@contextmanager
def _under_load(market: SplitMarket) -> Iterator[None]:
    """From another process, so that it does not hold up the one that keeps the time."""
    context = multiprocessing.get_context("fork")
    should_stop = context.Event()
    with ExitStack() as stack:
        loads = [stack.enter_context(closing(Load(venue.port))) for venue in market.venues]

        def trade() -> None:
            while not should_stop.is_set():
                send_steadily(prepare(loads, market.symbols, 2 * RATE))

        (process := context.Process(target=trade, daemon=True)).start()
        try:
            yield
        finally:
            should_stop.set()
            process.join()
    if process.exitcode:
        raise VenueError("the load failed")


def run(plan: Plan) -> None:
    kills, rows = max(plan.size(KILLS), 2), []
    for partitions in PARTITIONS:
        with split_market(plan.folder / str(partitions), partitions) as market:
            for state, load in (("idle", nullcontext()), ("under load", _under_load(market))):
                with load:
                    times_ms = reach_ms(market, kills)
                cuts = quantiles(times_ms, n=100, method="inclusive")
                figures = (f"{figure:.1f}" for figure in (cuts[49], cuts[98], max(times_ms)))
                rows.append((f"{case_name(partitions)}, {state}", *figures))
    print_table((f"{kills} kills each", "p50", "p99", "longest"), rows)
    print(f"  The target is a p99 under 100 ms. {description()}.")

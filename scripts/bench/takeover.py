"""Seconds from kill -9 of a primary under load until a member, reconnected to the standby without a reset, has a new
order acknowledged. The journal is in three NATS servers on this machine. A lost machine takes the venue's helper
processes too, so the standby hears only silence. Every order that was acknowledged must still be there, once.
"""

import itertools
import signal
import time
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

from scripts.bench.rig.plan import Plan, print_table
from scripts.standby.processes import signal_family
from venue.client import Client
from venue.errors import VenueError
from venue.testing.nats_cluster import Cluster, description
from venue.testing.process import VenueProcess

ORDERS = 200
CASES = {
    "the venue's process": (False, False),
    "its machine": (True, False),
    "its machine, with a NATS server down": (True, True),
}


def takeovers_s(folder: Path, repeats: int, orders: int, loses_machine: bool, loses_a_server: bool) -> list[float]:
    folder.mkdir()
    numbers, times_s = itertools.count(), []
    with ExitStack() as stack:
        cluster = stack.enter_context(closing(Cluster(folder)))

        def launch() -> VenueProcess:
            venue = VenueProcess(folder / str(next(numbers)), arguments=["--journal", cluster.url("BENCH")])
            venue.launch()
            stack.push(venue)
            return venue

        primary = launch()
        primary.wait_until_ready()
        member = stack.enter_context(Client("BETA1", "demo", port=primary.port, timeout_s=40))
        if loses_a_server:
            cluster.kill(0)
        sent = 0
        for _ in range(repeats):
            standby = launch()
            standby.wait_until_standing_by()
            for index in range(2 * orders):
                order = {11: member.new_id(), 55: "FIBXF7", 54: 1, 38: 1, 40: 2, 44: 9990}
                # The second half is still in flight at the crash.
                (member.ask if index < orders else member.send)("D", order)
            start = time.perf_counter()
            if loses_machine:
                signal_family(primary.pid, signal.SIGKILL)
            primary.crash()
            standby.wait_until_ready()
            primary, member.port = standby, standby.port
            member.connect(reset=False)
            member.buy(1, "FIBXF7", 9990)
            times_s.append(time.perf_counter() - start)
            sent += 2 * orders + 1
            if (resting := member.book("FIBXF7").bids[0].quantity) != sent:
                raise VenueError(f"{sent} orders were sent, and {resting} rest")
    return times_s


def run(plan: Plan) -> None:
    rows = []
    for index, (name, case) in enumerate(CASES.items()):
        times_s = takeovers_s(plan.folder / str(index), plan.repeats, plan.size(ORDERS), *case)
        rows.append((name, f"{median(times_s):.2f}", f"{max(times_s):.2f}"))
    print_table(("lost", "median", "longest"), rows)
    print(f"  The target is 1 s. {description()}.")

"""Seconds from kill -9 of a primary under load until a member, reconnected to the standby without a reset, has a new
order acknowledged. The journal is in three NATS servers on this machine, each syncing every write. Every order that
was acknowledged must still be there, once.
"""

import itertools
import time
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import median

from scripts.bench.rig.plan import Plan, print_table
from scripts.nats_cluster import Cluster
from venue.client import Client
from venue.errors import VenueError
from venue.testing.process import VenueProcess

ORDERS = 200
TAKEOVER_AFTER_S = 2


def takeovers_s(folder: Path, repeats: int, orders: int, loses_a_server: bool) -> list[float]:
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
    for name, loses_a_server in (("three servers", False), ("one of them down", True)):
        times_s = takeovers_s(plan.folder / name.split()[0], plan.repeats, plan.size(ORDERS), loses_a_server)
        rows.append(
            (name, f"{median(times_s):.1f}", f"{max(times_s):.1f}", f"{median(times_s) / TAKEOVER_AFTER_S:.2f}")
        )
    print_table(("NATS", "median", "longest", "to the 2 s of silence"), rows)
    print("  The target is 5 s.")

"""A primary and its standby with 1,000,000 GTD orders. Seconds for which a change of day and a reload stop trading,
neither of which may make the standby take over; and then for a takeover, when the primary's machine is lost.
"""

import gc
import signal
import time
from contextlib import ExitStack, closing

from scripts.bench.pauses import large_book, milliseconds
from scripts.bench.rig.plan import Plan, print_table
from scripts.standby.processes import processor_s, signal_family
from venue import resources
from venue.client import Client, ClientError
from venue.errors import VenueError
from venue.journal.replicated import ReplicatedStore
from venue.testing.nats_cluster import Cluster, description
from venue.testing.process import VenueProcess

ORDERS = 1_000_000
_PATIENCE_S = 600


def _launch(venue: VenueProcess, until: str, stack: ExitStack) -> None:
    venue.launch()
    stack.callback(venue.crash)
    deadline_s = time.monotonic() + _PATIENCE_S
    while until not in venue.log:
        if not venue.is_running or time.monotonic() > deadline_s:
            raise VenueError(f"the venue did not start:\n{venue.log}")
        time.sleep(0.1)


def _wait_until_idle(venue: VenueProcess) -> None:
    """A standby does the primary's work after it."""
    used_s, deadline_s = -1.0, time.monotonic() + _PATIENCE_S
    while (now_s := processor_s(venue.pid)) - used_s > 0.2 and time.monotonic() < deadline_s:
        used_s = now_s
        time.sleep(3)


def run(plan: Plan) -> None:
    with ExitStack() as stack:
        url = stack.enter_context(closing(Cluster(plan.folder))).url("LARGE")
        with closing(ReplicatedStore(url, 1)) as store:
            list(store.read())
            large_book(store, plan.size(ORDERS)).checkpoint()
        gc.unfreeze()
        gc.enable()
        (market := plan.folder / "market.yaml").write_text(resources.EXAMPLE_MARKET.read_text())
        primary, standby = (
            VenueProcess(plan.folder / name, market=market, arguments=["--journal", url]) for name in "ab"
        )
        for venue, words in ((primary, "ready: "), (standby, "standby: ")):
            _launch(venue, words, stack)
        primary.wait_until_ready()
        operator = Client("OPS", "demo", port=primary.port, timeout_s=_PATIENCE_S, heartbeat_s=_PATIENCE_S)
        stack.enter_context(operator)
        market.write_text(market.read_text().replace("\nmembers:\n", "\nmembers:\n  NEWM: {clearer: NEWM}\n"))
        rows = []
        for line in ("clock set 2027-01-05T10:00:00", "reload"):
            started_s = time.monotonic()
            try:
                operator.command(line)
                operator.sync()
            except ClientError as error:
                raise VenueError(f"during `{line}`, {error}:\n{primary.log}\n{standby.log}") from None
            rows.append((line, f"{time.monotonic() - started_s:.1f}"))
            _wait_until_idle(standby)
            if "primary" in standby.log:
                raise VenueError(f"the standby took over during `{line}`")

        def take_over() -> None:
            signal_family(primary.pid, signal.SIGKILL)
            standby.wait_until_ready()
            stack.enter_context(Client("BETA1", "demo", port=standby.port, timeout_s=60)).buy(1, "FIBXF7", 9990)

        rows.append(("takeover", f"{milliseconds(take_over) / 1000:.2f}"))
    print_table(("", "seconds"), rows)
    print(f"  {description()}.")

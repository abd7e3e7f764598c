"""Seconds from launch to `ready` on an empty data folder, and the memory of the venue and its front door once every
connection has logged on: the example market, and one of 200 connections and over 20,000 contracts.
"""

import itertools
import re
import time
from contextlib import ExitStack
from functools import partial
from pathlib import Path

from scripts.bench.rig.plan import Plan, print_growth
from venue import resources
from venue.client import Client
from venue.errors import VenueError
from venue.testing.process import VenueProcess

CONNECTIONS = 200
STRIKES_EACH_SIDE = 620  # of 8 expiries, calls and puts
_folders = itertools.count()


def write_large_market(folder: Path, connections: int, strikes: int) -> tuple[Path, Path]:
    market = resources.EXAMPLE_MARKET.read_text().replace(
        "{step: 100, each_side: 10}", f"{{step: 5, each_side: {strikes}}}"
    )
    sessions = resources.EXAMPLE_SESSIONS.read_text()
    password_line = sessions.splitlines()[-1]
    for number in range(connections - sessions.count("[SESSION]")):
        version = ("FIX.4.4", "FIXT.1.1")[number % 2]
        sessions += f"[SESSION]\nTargetCompID=M{number}\nBeginString={version}\n"
        sessions += f"Member=BETA\nTrader=T{number}\n{password_line}\n"
    (folder / "market.yaml").write_text(market)
    (folder / "sessions.cfg").write_text(sessions)
    return folder / "market.yaml", folder / "sessions.cfg"


def measure(folder: Path, market: Path, sessions: Path, least_contracts: int) -> tuple[float, float]:
    start = time.perf_counter()
    with VenueProcess(folder / str(next(_folders)), market=market, sessions=sessions) as venue, ExitStack() as stack:
        elapsed_s = time.perf_counter() - start
        for name, rest in re.findall(r"TargetCompID=(\S+)\n(.*)", sessions.read_text()):
            version = "FIXT.1.1" if "FIXT" in rest else "FIX.4.4"
            client = stack.enter_context(Client(name, "demo", port=venue.port, version=version))
        children = Path(f"/proc/{venue.pid}/task/{venue.pid}/children").read_text().split()
        statuses = "".join(Path(f"/proc/{pid}/status").read_text() for pid in (venue.pid, *children))
        if len(client.securities()) < least_contracts:
            raise VenueError(f"fewer than {least_contracts} contracts were listed")
        return elapsed_s, sum(map(int, re.findall(r"VmHWM:\s+(\d+)", statuses))) / 1000


def run(plan: Plan) -> None:
    scale = min(plan.scale, 1)
    large = write_large_market(plan.folder, round(CONNECTIONS * scale), round(STRIKES_EACH_SIDE * scale))
    trials = {
        "example": partial(measure, plan.folder, resources.EXAMPLE_MARKET, resources.EXAMPLE_SESSIONS, 1),
        "large": partial(measure, plan.folder, *large, int(20_000 * scale)),
    }
    print_growth(("market", "seconds", "ratio", "peak MB", "ratio"), plan.interleave(trials), (1, 1))
    print("  The targets for the large one are 5 s and 500 MB.")

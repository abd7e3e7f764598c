"""One venue through a day of ten million requests, half adds and half cancels. At each size it is killed and started
again: seconds to `ready`, the memory that it had, and its disk. It runs once, whatever --repeats is.
"""

import re
import time
from contextlib import closing
from pathlib import Path
from statistics import median

from scripts.bench.rig.load import Load
from scripts.bench.rig.mixes import passive
from scripts.bench.rig.plan import Plan, print_table
from venue.testing.process import VenueProcess

SIZES = (100_000, 1_000_000, 10_000_000)
_AT_ONCE = 50_000
_WINDOW = 2000


def resident_bytes(pid: int) -> int:
    return int(re.findall(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[0]) * 1024


def megabytes_in(folder: Path) -> str:
    return f"{sum(path.stat().st_size for path in folder.iterdir()) / 1e6:,.0f}"


def run(plan: Plan) -> None:
    rows, sent = [], 0
    with VenueProcess(plan.folder) as venue:
        for size in map(plan.size, SIZES):
            rates = []
            with closing(Load(venue.port, first_cycle=sent)) as load:
                while sent < size:
                    count = min(_AT_ONCE, size - sent)
                    rates.append(load.orders_a_second(passive, count, _WINDOW))
                    sent += count
            memory = resident_bytes(venue.pid)
            venue.crash()
            disk = megabytes_in(venue.data / "journal"), megabytes_in(venue.data / "cache")
            started_s = time.perf_counter()
            venue.start()
            restart_s = time.perf_counter() - started_s
            rows.append((f"{size:,}", f"{restart_s:.2f}", f"{memory / 1e6:.0f}", *disk, f"{median(rates):,.0f}"))
    print_table(("requests", "restart, s", "memory, MB", "journal, MB", "cache, MB", "a second"), rows)
    print("  After ten times the requests, the targets are at most twice the restart and 100 more bytes a request.")

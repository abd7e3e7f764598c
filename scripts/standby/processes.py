"""A venue's processes, from outside."""

import os
import signal
import time
from collections import defaultdict
from contextlib import suppress
from pathlib import Path


def processor_s(pid: int) -> float:
    figures = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(figures[11]) + int(figures[12])) / os.sysconf("SC_CLK_TCK")


def children(pid: int) -> list[int]:
    return [int(child) for child in Path(f"/proc/{pid}/task/{pid}/children").read_text().split()]


def name_of(pid: int) -> str:
    """As `top` shows it; empty if it has ended."""
    with suppress(FileNotFoundError, ProcessLookupError):
        return Path(f"/proc/{pid}/comm").read_text().strip()
    return ""


def family_s(pid: int) -> dict[str, float]:
    """Processor time to the nanosecond, by the module that each process runs. Forks count for their parent."""
    spent_s: defaultdict[str, float] = defaultdict(float)
    for each in (pid, *children(pid)):
        with suppress(OSError):
            module = Path(f"/proc/{each}/cmdline").read_text().partition("\0-m\0")[2].partition("\0")[0]
            figures = Path(f"/proc/{each}/stat").read_text().rpartition(")")[2].split()
            own_s = time.clock_gettime(~each << 3 | 2)  # as clock_getcpuclockid names a process's clock
            # One that has ended has no command line, and only a fork ends.
            spent_s[module or "venue"] += own_s + (int(figures[13]) + int(figures[14])) / os.sysconf("SC_CLK_TCK")
    return spent_s


def signal_family(pid: int, how: signal.Signals) -> None:
    """As when a machine is lost or frozen. The children come first, so that none of them can tell anyone."""
    for each in (*children(pid), pid):
        with suppress(ProcessLookupError):
            os.kill(each, how)

"""A venue's processes, from outside."""

import os
import signal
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


def signal_family(pid: int, how: signal.Signals) -> None:
    """As when a machine is lost or frozen. The children come first, so that none of them can tell anyone."""
    for each in (*children(pid), pid):
        with suppress(ProcessLookupError):
            os.kill(each, how)

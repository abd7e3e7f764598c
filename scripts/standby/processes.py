"""A venue's processes, from outside."""

import os
import signal
from contextlib import suppress
from pathlib import Path


def processor_s(pid: int) -> float:
    figures = Path(f"/proc/{pid}/stat").read_text().rpartition(")")[2].split()
    return (int(figures[11]) + int(figures[12])) / os.sysconf("SC_CLK_TCK")


def signal_family(pid: int, how: signal.Signals) -> None:
    """As when a machine is lost or frozen. The children come first, so that none of them can tell anyone."""
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    for each in (*map(int, children), pid):
        with suppress(ProcessLookupError):
            os.kill(each, how)

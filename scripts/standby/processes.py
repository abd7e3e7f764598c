"""A venue's processes, as the loss or the freezing of its machine would take them: all at once."""

import os
import signal
from contextlib import suppress
from pathlib import Path


def signal_family(pid: int, how: signal.Signals) -> None:
    """The children come first, so that none of them can tell anyone."""
    children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
    for each in (*map(int, children), pid):
        with suppress(ProcessLookupError):
            os.kill(each, how)

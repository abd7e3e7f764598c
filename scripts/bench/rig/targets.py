"""The venue and its two baselines, each in its own process with one load generator logged on."""

import subprocess
import sys
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

from scripts.bench.rig.load import Load
from venue.errors import VenueError
from venue.testing.process import VenueProcess

BARE = "bare QuickFIX"
BARE_SYNCED = "bare QuickFIX, synced"
VENUE = "venue, synced"
_CHECKOUT = Path(__file__).parents[3]


@contextmanager
def targets(folder: Path) -> Iterator[dict[str, Load]]:
    with ExitStack() as stack:
        ports = {
            BARE: stack.enter_context(bare_acceptor(folder / "bare")),
            BARE_SYNCED: stack.enter_context(bare_acceptor(folder / "bare-synced", "--sync")),
            VENUE: stack.enter_context(VenueProcess(folder / "venue")).port,
        }
        yield {name: stack.enter_context(closing(Load(port))) for name, port in ports.items()}


@contextmanager
def bare_acceptor(folder: Path, *options: str) -> Iterator[int]:
    """Yields its port."""
    command = [sys.executable, "-m", "scripts.bench.rig.bare_acceptor", str(folder.resolve()), *options]
    with subprocess.Popen(command, cwd=_CHECKOUT, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        port = process.stdout and process.stdout.readline()
        if not port:
            raise VenueError(f"the bare acceptor did not start (exit code {process.wait()})")
        yield int(port)

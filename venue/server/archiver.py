"""Archives and removes old segments from a process of its own, so that no slow disk holds up trading."""

import logging
import math
import os
import signal
import subprocess
import sys
import time
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path

import msgspec

from venue.errors import VenueError
from venue.journal import archive
from venue.server import data_folder, forking

log = logging.getLogger(__name__)

_EVERY_S = 60


class Retention(msgspec.Struct, frozen=True):
    data: str
    journal: str | None
    archive: str
    retain_s: float | None  # None: for ever


class Archiver:
    def __init__(self, retention: Retention) -> None:
        data, folder = Path(retention.data), Path(retention.archive)
        if not folder.is_dir() or not os.access(folder, os.W_OK):
            raise VenueError(f"--archive {folder} is not a folder that the venue can write in; make it first")
        if (folder / "journal").resolve() == (data / "journal").resolve() or (folder / "lock").exists():
            raise VenueError(f"--archive {folder} is a venue's data folder; give a folder of its own")
        data_folder.link(data, archive.LINK, folder)
        command = [sys.executable, "-P", "-m", __name__, str(os.getpid())]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE)
        assert self._process.stdin is not None, "it is a pipe"
        with self._process.stdin as pipe:
            pipe.write(msgspec.json.encode(retention))  # not as arguments, which anyone can list

    def close(self) -> None:
        """Its work can be cut off at any point."""
        self._process.kill()
        self._process.wait()


def _source(retention: Retention) -> Callable[[], Iterable[archive.Closed]]:
    if retention.journal is None:
        return partial(archive.closed_files, Path(retention.data))
    from venue.journal.stream import Stream
    from venue.journal.stream_segments import StreamSegments

    return partial(StreamSegments(Stream(retention.journal)).closed, Path(retention.archive))


def _work(retention: Retention) -> None:
    folder, source, last_fault = Path(retention.archive), None, ""
    retain_s = math.inf if retention.retain_s is None else retention.retain_s
    while True:
        try:
            source = source or _source(retention)
            with archive.held(folder):
                archive.tend(folder, source(), time.time() - retain_s)
            last_fault = ""
        except (VenueError, OSError) as error:
            if str(error) != last_fault:
                log.warning("archiving failed, and is tried again each minute: %s", last_fault := str(error))
        time.sleep(_EVERY_S)


def _main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C reaches the whole group, and the venue ends its children
    forking.die_with_parent()
    if os.getppid() == int(sys.argv[1]):
        os.nice(10)
        logging.basicConfig(level=logging.INFO, format="%(asctime)s %(levelname)-7s %(message)s")
        _work(msgspec.json.decode(sys.stdin.buffer.read(), type=Retention))


if __name__ == "__main__":
    _main()

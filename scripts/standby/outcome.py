"""Gives a run its folder, which is kept only if the run fails."""

import shutil
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from scripts.crashes.members import Broken
from venue.client import ClientError
from venue.errors import VenueError


def run_in_new_folder(run: Callable[[Path], None]) -> None:
    # /tmp is often in memory, where a sync costs nothing.
    folder = Path(tempfile.mkdtemp(prefix="venue-standby-", dir="/var/tmp"))
    try:
        run(folder)
    except (Broken, ClientError, VenueError) as error:
        sys.exit(f"FAILED: {error}\nThe logs are in {folder}")
    shutil.rmtree(folder)

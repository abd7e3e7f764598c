"""Replays a LOBSTER message file through the FIX port of a venue that it starts for the purpose.

Each visible execution is sent as an opposite IOC. It is a hit if the venue fills the order that the file names.
"""

import argparse
import sys
import tempfile
from pathlib import Path

from venue.client import Client
from venue.errors import VenueError
from venue.testing.lobster import Replay, read_events
from venue.testing.process import VenueProcess

CONFIGURATION = Path(__file__).parent / "lobster"
SYMBOL = "FLOBF7"


def replay(path: Path, folder: Path) -> Replay:
    market, sessions = CONFIGURATION / "market.yaml", CONFIGURATION / "sessions.cfg"
    with (
        VenueProcess(folder, market=market, sessions=sessions) as venue,
        Client("FLOW1", "demo", port=venue.port, timeout_s=60) as client,
    ):
        result = Replay(client, SYMBOL)
        result.play(read_events(path))
        return result


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.replay_lobster", description=__doc__)
    parser.add_argument("file", type=Path, help="a LOBSTER message file (CSV)")
    try:
        with tempfile.TemporaryDirectory() as folder:
            result = replay(parser.parse_args().file, Path(folder))
    except (VenueError, OSError) as error:
        sys.exit(f"error: {error}")
    for event, others in result.misses:
        filled = ", ".join(map(str, others)) or "nothing"
        print(f"line {event.line}: {event.size} @ {event.price} executed order {event.order}; we filled {filled}")
    print(f"Skipped {result.skipped:,} events on orders that the file never added.")
    print(f"Hit the recorded order in {result.hits:,} of {result.hits + len(result.misses):,} executions.")


if __name__ == "__main__":
    main()

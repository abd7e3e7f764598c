"""Kill the real venue under load, again and again, and check from the members' side that nothing is lost."""

import argparse
import shutil
import sys
import tempfile
import time
from itertools import cycle
from pathlib import Path

from scripts.crashes.members import Broken
from scripts.crashes.trial import Fault, Trial
from venue.client import ClientError
from venue.errors import VenueError


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m scripts.crashes", description=__doc__)
    parser.add_argument("--kills", type=int, default=200, help="at least this many (default: %(default)s)")
    parser.add_argument("--seed", type=int, default=1, help="picks the requests and the delays (default: %(default)s)")
    args = parser.parse_args()
    folder, started_s, twists = Path(tempfile.mkdtemp(prefix="venue-crashes-")), time.monotonic(), cycle(Fault)
    trial, twist = Trial(folder, args.seed), Fault.NONE
    try:
        with trial:
            while trial.figures["kills"] < args.kills:
                trial.play(twist := next(twists))
                print(f"kill {trial.figures['kills']}: recovered from {twist}", flush=True)
    except (Broken, ClientError, VenueError) as error:
        print(f"FAILED with seed {args.seed}, in a round with {twist}: {error}", file=sys.stderr)
        print(f"The journal and the venue's log are in {folder}", file=sys.stderr)
        return 1
    shutil.rmtree(folder)
    for name, figure in sorted(trial.figures.items()):
        print(f"{figure:>10,} {name}")
    print(f"Nothing was lost, repeated or changed ({time.monotonic() - started_s:.0f} s).")
    return 0


if __name__ == "__main__":
    sys.exit(main())

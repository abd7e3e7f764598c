"""Trade in whatever a market lists as SIMA1 to SIMD1, until the venue or the parent process ends."""

import argparse
import os
import random
import sys
import time
from contextlib import suppress

from venue.client import ClientError, Disconnected
from venue.client.base import DEFAULT_PORT
from venue.demo.activity import SimulatedMembers

STEPS_PER_SECOND = 3
_MOST_MISSES = 3  # a reset can cut a Logon short, so one failure does not mean that the venue has gone


def main() -> None:
    parser = argparse.ArgumentParser("python -m venue.demo", description=__doc__)
    parser.add_argument("--port", type=int, default=DEFAULT_PORT)
    parser.add_argument("--seed", type=int, default=1)
    args = parser.parse_args()
    parent, pace = os.getppid(), random.Random(args.seed)
    crowd = SimulatedMembers(args.port, args.seed)
    try:
        crowd.step()
    except ClientError as error:
        sys.exit(f"the simulated members cannot start: {error}")
    misses = 0
    while os.getppid() == parent and misses < _MOST_MISSES:
        time.sleep(pace.uniform(0.2, 1.8) / STEPS_PER_SECOND)
        try:
            crowd.step()
            misses = 0
        except Disconnected:
            misses += 1


if __name__ == "__main__":
    with suppress(KeyboardInterrupt):
        main()

"""python -m scripts.simulation --seed N --commands N"""

import argparse
import sys
import time
import traceback
from collections import Counter

from scripts.simulation.census import Census
from scripts.simulation.run import Digest, Failure, Simulation


def main(arguments: list[str] | None = None) -> int:
    parser = argparse.ArgumentParser(
        prog="python -m scripts.simulation", description="See docs/developing/simulation.md."
    )
    parser.add_argument("--seed", type=int, default=1, help="the first seed (1)")
    parser.add_argument("--seeds", type=int, default=1, help="how many seeds to run, one after another (1)")
    parser.add_argument("--commands", type=int, default=50_000, help="for each seed (50000)")
    parser.add_argument("--digest", action="store_true", help="print only a hash of all events and outgoing messages")
    parser.add_argument("--census", action="store_true", help="count each way of trading and each removal")
    options = parser.parse_args(arguments)
    if not (0 <= options.seed < 2**62 and options.seeds > 0 and options.commands > 0):
        parser.error("--seed is from 0 to 2**62, and --seeds and --commands are above 0")
    digest, commands, restarts, failures = Digest(), 0, 0, 0
    counts: Counter[str] = Counter()
    for seed in range(options.seed, options.seed + options.seeds):
        simulation, began_s = Simulation(seed), time.process_time()
        census = Census()
        simulation.checkers += [one for one, is_on in ((digest, options.digest), (census, options.census)) if is_on]
        try:
            simulation.run(options.commands)
        except Failure as failure:
            failures += 1
            traceback.print_exception(failure.__cause__)
            print(failure, file=sys.stderr)
        commands, restarts = commands + simulation.commands, restarts + simulation.restarts
        counts.update(census.counts)
        if not options.digest:
            each_us = (time.process_time() - began_s) * 1e6 / max(simulation.commands, 1)
            totals = f"{commands} commands, {restarts} restarts, {failures} failures"
            print(f"seed {seed}: {each_us:.0f} us of CPU a command. So far {totals}", flush=True)
    if options.census:
        print("\n".join(f"{count:8} {name}" for name, count in counts.items()))
    if options.digest:
        print(digest.hash.hexdigest())
    return 1 if failures else 0


if __name__ == "__main__":
    sys.exit(main())

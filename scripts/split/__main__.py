"""Kill, freeze and cut off the parts of a split market under load. Check from the members' side that nothing is lost,
that every kill holds on every partition, and that a drop copy has each partition's reports once.
"""

import argparse
import time
from collections import Counter
from pathlib import Path
from random import Random

from scripts.split.faults import BLOWS
from scripts.split.trial import HOSTS, running
from scripts.standby.outcome import run_in_new_folder
from scripts.standby.relays import Relays
from scripts.standby.trial import best_network
from venue.testing import nats_cluster


def run(folder: Path, names: list[str], args: argparse.Namespace) -> None:
    network, started_s = Relays(HOSTS) if args.relays else best_network(HOSTS), time.monotonic()
    print(f"{nats_cluster.description()}; {network.description}; seed {args.seed}", flush=True)
    with running(folder, network, args.seed) as trial:
        partitions, random = list(trial.partitions), Random(args.seed)
        firsts = [random.randrange(len(partitions)) for _ in names]
        for number in range(args.rounds):
            for name, first in zip(names, firsts, strict=True):
                struck = partitions[(first + number) % len(partitions)]
                before, began_s = trial.takeovers, time.monotonic()
                print(f"{name:40}{struck:7}", end="", flush=True)
                trial.play(BLOWS[name], struck, args.hold)
                print(f"{time.monotonic() - began_s:3.0f} s, {trial.takeovers - before} takeovers", flush=True)
        trial.finish()
    for words, figure in sorted(trial.figures.items()):
        print(f"{figure:>10,} {words}")
    ends = sum((partition.sites.ends for partition in trial.partitions.values()), Counter[str]())
    print(f"{args.rounds * len(names)} faults, {trial.takeovers} takeovers; venues ended: {dict(ends)}")
    print(f"Nothing was lost or repeated, and every kill held ({time.monotonic() - started_s:.0f} s).")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.split", description=__doc__)
    add = parser.add_argument
    add("--only", default="", metavar="WORDS", help="the faults with this in their names")
    add("--hold", type=float, default=10, metavar="SECONDS", help="how long each lasts (default: %(default)s)")
    add("--rounds", type=int, default=1, help="two put each fault on each partition (default: %(default)s)")
    add("--seed", type=int, default=1, help="picks the requests and the partitions struck (default: %(default)s)")
    add("--relays", action="store_true", help="use relays on loopback, even where namespaces are allowed")
    args = parser.parse_args()
    if not (names := [name for name in BLOWS if args.only in name]):
        parser.error(f"no fault has {args.only!r} in its name; there are: {', '.join(BLOWS)}")
    if not (0 < args.hold <= 120 and 1 <= args.rounds <= 20):
        parser.error("--hold must be above 0 and at most 120, and --rounds from 1 to 20")
    run_in_new_folder(lambda folder: run(folder, names, args))


if __name__ == "__main__":
    main()

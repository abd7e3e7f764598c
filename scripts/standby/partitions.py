"""Cut each link, and freeze and kill each process, under load. Check from the members' side that nothing is lost."""

import argparse
import time
from pathlib import Path

from scripts.standby.faults import FAULTS
from scripts.standby.outcome import run_in_new_folder
from scripts.standby.relays import Relays
from scripts.standby.trial import best_network, running
from venue.testing import nats_cluster


def run(folder: Path, names: list[str], hold_s: float, has_relays: bool) -> None:
    network, started_s = Relays() if has_relays else best_network(), time.monotonic()
    print(f"{nats_cluster.description()}; {network.description}", flush=True)
    with running(folder, network) as trial:
        for name in names:
            before = len(trial.sites.primaries)
            print(f"{name:36}", end="", flush=True)
            trial.play(FAULTS[name], hold_s)
            print(f"longest wait {trial.longest_wait_s:4.1f} s, {len(trial.sites.primaries) - before} takeovers")
        trial.finish()
    orders, takeovers = len(trial.history.acknowledgements()), len(trial.sites.primaries) - 1
    print(f"{len(names)} faults, {takeovers} takeovers, {orders:,} orders; venues ended: {dict(trial.sites.ends)}")
    print(f"Nothing was lost or repeated, and one venue answered at a time ({time.monotonic() - started_s:.0f} s).")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.standby.partitions", description=__doc__)
    parser.add_argument("--only", default="", metavar="WORDS", help="the faults with this in their names")
    parser.add_argument("--hold", type=float, default=10, help="seconds that a fault lasts (default: %(default)s)")
    parser.add_argument("--relays", action="store_true", help="use relays on loopback even if namespaces are allowed")
    args = parser.parse_args()
    if not (names := [name for name in FAULTS if args.only in name]):
        parser.error(f"no fault has {args.only!r} in its name; there are: {', '.join(FAULTS)}")
    if not 0 < args.hold <= 120:
        parser.error("--hold must be above 0 and at most 120")
    run_in_new_folder(lambda folder: run(folder, names, args.hold, args.relays))


if __name__ == "__main__":
    main()

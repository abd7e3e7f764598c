"""Trade on a healthy primary for an hour, and fail if its standby takes over. At the end the standby must."""

import argparse
import os
import time
from contextlib import ExitStack, closing
from pathlib import Path
from statistics import mean

from scripts.crashes.members import require
from scripts.crashes.trial import Trial, small_venue
from scripts.standby.outcome import run_in_new_folder
from venue.testing import nats_cluster

_AUDIT_EVERY = 200  # turns


def run(folder: Path, seconds: float, pause_s: float) -> None:
    with ExitStack() as stack:
        cluster = stack.enter_context(closing(nats_cluster.Cluster(folder)))
        arguments = ["--journal", cluster.url("STEADY")]
        trial = Trial(folder, seed=1)
        trial.venue, standby = small_venue(folder / "primary", arguments), small_venue(folder / "standby", arguments)
        stack.enter_context(trial)
        standby.launch()
        stack.push(standby)
        standby.wait_until_standing_by()
        trial.connect()
        started_s, loads = time.monotonic(), []
        while (run_s := time.monotonic() - started_s) < seconds:
            for _ in range(_AUDIT_EVERY):
                require("primary" not in standby.log, f"the standby took over after {run_s:.0f} s")
                trial.load(turns=1)
                time.sleep(pause_s)
            trial.settle()
            trial.check()
            loads.append(os.getloadavg()[0])
            print(f"{run_s:.0f} s: {trial.figures['requests']:,} requests, load average {loads[-1]:.1f}", flush=True)
        primary, trial.venue = trial.venue, standby
        primary.crash()
        standby.wait_until_ready()
        for member in trial.everyone:
            member.client.drop()
        trial.connect()
        trial.settle()
        trial.check()
    print(f"No takeover in {run_s:.0f} s and {trial.figures['requests']:,} requests, on {nats_cluster.description()}.")
    print(f"The load average on {os.cpu_count()} cores was {mean(loads):.1f}, and at most {max(loads):.1f}.")


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m scripts.standby.steady", description=__doc__)
    parser.add_argument("--minutes", type=float, default=60, help="default: %(default)s")
    parser.add_argument("--pause-ms", type=float, default=200, help="between bursts of about 18 (default: %(default)s)")
    args = parser.parse_args()
    if args.minutes <= 0 or args.pause_ms < 0:
        parser.error("--minutes must be above 0, and --pause-ms at least 0")
    run_in_new_folder(lambda folder: run(folder, 60 * args.minutes, args.pause_ms / 1000))


if __name__ == "__main__":
    main()

"""Microseconds from when a request was due until its report, through the public port, at a steady half of the venue's
own top rate. The baselines get the same rate. Half passive adds, half cancels.
"""

from functools import partial
from statistics import median, quantiles

from scripts.bench.rig.mixes import passive
from scripts.bench.rig.plan import Plan, print_table, ratio
from scripts.bench.rig.targets import BARE_SYNCED, VENUE, targets
from scripts.bench.throughput import REQUESTS, WINDOW

RANKS = {"p50": 500, "p99": 990, "p99.9": 999}


def run(plan: Plan) -> None:
    size = plan.size(REQUESTS)
    with targets(plan.folder) as loads:
        rate = median(loads[VENUE].orders_a_second(passive, size, WINDOW) for _ in range(3)) / 2
        delays = plan.interleave({name: partial(load.delays_us, passive, size, rate) for name, load in loads.items()})
    cuts = {name: [quantiles(times, n=1000, method="inclusive") for times in runs] for name, runs in delays.items()}
    rows = []
    for name, runs in cuts.items():
        figures = [f"{median(run[rank - 1] for run in runs):,.0f}" for rank in RANKS.values()]
        p99s = ([run[RANKS["p99"] - 1] for run in cuts[which]] for which in (name, BARE_SYNCED))
        rows.append((name, *figures, ratio(*p99s)))
    print_table((f"{rate:,.0f} a second", *RANKS, "p99 to bare synced"), rows)

"""Microseconds from a request to its report through the public port, one request at a time.
Half passive adds, half cancels.
"""

from functools import partial
from statistics import median, quantiles

from scripts.bench.rig.mixes import passive
from scripts.bench.rig.plan import Plan, print_table, ratio
from scripts.bench.rig.targets import BARE, BARE_SYNCED, targets

REQUESTS = 800


def run(plan: Plan) -> None:
    size = plan.size(REQUESTS)
    with targets(plan.folder) as loads:
        times_us = plan.interleave({name: partial(load.round_trips_us, passive, size) for name, load in loads.items()})
    p50, p99 = (
        {
            name: [quantiles(times, n=100, method="inclusive")[rank - 1] for times in runs]
            for name, runs in times_us.items()
        }
        for rank in (50, 99)
    )
    print_table(
        ("", "p50", "p99", "p50 to bare", "p50 to bare synced"),
        [
            (
                name,
                f"{median(p50[name]):,.0f}",
                f"{median(p99[name]):,.0f}",
                ratio(p50[name], p50[BARE]),
                ratio(p50[name], p50[BARE_SYNCED]),
            )
            for name in times_us
        ],
    )

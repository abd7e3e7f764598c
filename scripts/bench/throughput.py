"""Requests a second through the public port, on one connection with up to 2,000 unanswered.
Passive: half adds, half cancels, one report each. Trading: half adds, a quarter IOCs that fill, a quarter cancels,
1.5 reports each. Nobody follows market data or drop copy.
"""

from functools import partial
from statistics import median

from scripts.bench.rig.mixes import passive, trading
from scripts.bench.rig.plan import Plan, print_table, ratio
from scripts.bench.rig.targets import BARE, BARE_SYNCED, VENUE, targets

REQUESTS = 12_000
WINDOW = 2000


def run(plan: Plan) -> None:
    size = plan.size(REQUESTS)
    with targets(plan.folder) as loads:
        trials = {name: partial(load.orders_a_second, passive, size, WINDOW) for name, load in loads.items()}
        trials[f"{VENUE}, trading"] = partial(loads[VENUE].orders_a_second, trading, size, WINDOW)
        rates = plan.interleave(trials)
    print_table(
        ("", "a second", "slowest", "fastest", "of bare", "of bare synced"),
        [
            (
                name,
                *(f"{pick(rate):,.0f}" for pick in (median, min, max)),
                ratio(rate, rates[BARE]),
                ratio(rate, rates[BARE_SYNCED]),
            )
            for name, rate in rates.items()
        ],
    )
    print("  The targets are 1.2 of bare, and 1.0 on the trading mix.")

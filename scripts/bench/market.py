"""A market of 50 connections, on the wall clock. As the future moves, ten makers requote it and a chain of 500 options,
25 series to a MassQuote, and five takers trade. Each member has a drop copy, and 20 subscribers take every book.
"""

from statistics import median, quantiles

from scripts.bench.rig.option_market import MAKERS, SERIES, option_market
from scripts.bench.rig.plan import Plan, print_table

MOVES = 8
WINDOW = 30
RANKS = {"p50": 500, "p99": 990, "p99.9": 999}


def run(plan: Plan) -> None:
    moves, series = plan.size(MOVES), min(plan.size(SERIES), SERIES)
    with option_market(plan.folder, series) as market:
        flat_out = [market.crowd.run(market.moves(moves), window=WINDOW) for _ in range(plan.repeats)]
        rate = median(len(outcome.delays_us) / outcome.elapsed_s for outcome in flat_out) / 2
        steady = [market.crowd.run(market.moves(moves), rate=rate) for _ in range(plan.repeats)]
    rows = []
    for name, outcomes in (("highest rate", flat_out), ("half of it", steady)):
        counts = [(len(one.delays_us), moves * len(MAKERS) * (series + 1), one.messages_out) for one in outcomes]
        rates = ([count / one.elapsed_s for count in row] for row, one in zip(counts, outcomes, strict=True))
        rows.append((name, *(f"{median(column):,.0f}" for column in zip(*rates, strict=True))))
    print_table(("a second", "requests", "quotes in them", "messages out"), rows)
    delays_us = [delay for outcome in steady for delay in outcome.delays_us]
    cuts = quantiles(delays_us, n=1000, method="inclusive")
    heading = f"{len(delays_us):,} requests at half rate", *RANKS
    print_table(heading, [("ms from when due", *(f"{cuts[rank - 1] / 1000:.1f}" for rank in RANKS.values()))])

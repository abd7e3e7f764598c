"""Processor time for each request, as a market is split into more partitions. The market gets 2,000 a second in bursts
of 20, half adds and half cancels, shared evenly: a busier machine spends less on each, so all cases get the same. Every
journal is in three NATS servers on this machine, and there are no standbys. A drop copy has one home partition. The
cases take turns, each time in a new market, since even an idle one would disturb the next.
"""

import time
from collections import defaultdict
from contextlib import ExitStack, closing
from statistics import median
from typing import NamedTuple

from scripts.bench.rig.load import TIMEOUT_S, Load
from scripts.bench.rig.mixes import passive
from scripts.bench.rig.plan import Plan, print_table
from scripts.bench.rig.split_market import COPY, SplitMarket, case_name, prepare, send_steadily, split_market
from scripts.standby.processes import family_s
from venue.errors import VenueError
from venue.journal.stream import Stream
from venue.testing.nats_cluster import description

MARKET_RATE = 2000
CYCLES = 120  # of 80 requests, for each repeat
IDLE_S = 2
CASES = ((0, False), (1, False), (2, False), (4, False), (2, True))
_PARTS = {"venue": "core", "venue.door": "door", "venue.split.courier": "couriers"}
_VENUE, _NATS = (*_PARTS.values(), "others"), "NATS"
_SETTLE_S = 2  # the helpers are still importing when the venue is ready


class Cost(NamedTuple):
    idle: dict[str, float]  # of a core, by part
    each_s: dict[str, float]  # for each request, beyond the idle cost
    gross_s: float  # of the venues and NATS, with it
    batch: float  # requests to a write of the journal


def _spent_s(market: SplitMarket) -> dict[str, float]:
    spent_s = dict.fromkeys(_VENUE, 0.0)
    for venue in market.venues:
        for module, seconds in family_s(venue.pid).items():
            spent_s[_PARTS.get(module, "others")] += seconds
    return spent_s | {_NATS: sum(sum(family_s(server.pid).values()) for server in market.nats.servers)}


def _writes(market: SplitMarket) -> int:
    with ExitStack() as stack:
        return sum(stack.enter_context(closing(Stream(url))).last_number() for url in market.journals)


def _trade(market: SplitMarket, loads: list[Load], copy: Load | None, size: int) -> tuple[dict[str, float], float]:
    """Returns the processor time, and the time that it took."""
    flows, copied = prepare(loads, market.symbols, size), 0

    def read_copies() -> None:
        nonlocal copied
        copied += copy.count_arrivals() if copy else 0

    before_s, started_s = _spent_s(market), time.monotonic()
    send_steadily(flows, read_copies, MARKET_RATE / len(flows))
    while copy and copied < size * len(loads) and time.monotonic() < started_s + size / 100 + TIMEOUT_S:
        copied += copy.count_arrivals(wait_s=1)
    if copy and copied != size * len(loads):
        raise VenueError(f"the drop copy had {copied} messages for {size * len(loads)} requests")
    return {part: now_s - before_s[part] for part, now_s in _spent_s(market).items()}, time.monotonic() - started_s


def measure(market: SplitMarket, has_copy: bool, plan: Plan) -> Cost:
    size = max(plan.size(CYCLES) // len(market.venues), 1) * len(passive(""))
    requests = size * len(market.venues)
    with ExitStack() as stack:
        loads = [stack.enter_context(closing(Load(venue.port))) for venue in market.venues]
        copy = stack.enter_context(closing(Load(market.venues[0].port, COPY))) if has_copy else None
        _trade(market, loads, copy, len(passive("")))  # this starts the couriers of the copies
        time.sleep(_SETTLE_S * min(plan.scale, 1))
        before_s, started_s = _spent_s(market), time.monotonic()
        time.sleep(IDLE_S * plan.scale)
        idle = {part: (s - before_s[part]) / (time.monotonic() - started_s) for part, s in _spent_s(market).items()}
        writes = _writes(market)
        spent_s, elapsed_s = _trade(market, loads, copy, size)
        writes = _writes(market) - writes
    each_s = {part: (seconds - idle[part] * elapsed_s) / requests for part, seconds in spent_s.items()}
    return Cost(idle, each_s, sum(spent_s.values()) / requests, requests / writes)


def _median(costs: list[Cost]) -> Cost:
    idle = {part: median(cost.idle[part] for cost in costs) for part in costs[0].idle}
    each_s = {part: median(cost.each_s[part] for cost in costs) for part in idle}
    return Cost(idle, each_s, median(cost.gross_s for cost in costs), median(cost.batch for cost in costs))


def _ratios(costs: list[Cost], bases: list[Cost]) -> str:
    ratios = [sum(one.each_s.values()) / sum(base.each_s.values()) for one, base in zip(costs, bases, strict=True)]
    return f"{median(ratios):.2f} ({min(ratios):.2f}-{max(ratios):.2f})"


def _columns(figures: dict[str, float]) -> list[float]:
    venue = [figures[part] for part in _VENUE]
    return [*venue, sum(venue), figures[_NATS], sum(figures.values())]


def run(plan: Plan) -> None:
    runs = defaultdict(list)
    for index, (partitions, has_copy) in enumerate(CASES * plan.repeats):
        with split_market(plan.folder / str(index), partitions, has_copy) as market:
            runs[case_name(partitions) + ", drop copy" * has_copy].append(measure(market, has_copy, plan))
    costs, heading = {name: _median(own) for name, own in runs.items()}, (*_VENUE, "venues", _NATS, "all")
    print_table(
        ("microseconds, beyond idle", *heading, "of 1 partition", "with idle", "requests a write"),
        [
            (
                name,
                *(f"{seconds * 1e6:z.1f}" for seconds in _columns(cost.each_s)),
                _ratios(runs[name], runs[case_name(1)]),
                f"{cost.gross_s * 1e6:.1f}",
                f"{cost.batch:.1f}",
            )
            for name, cost in costs.items()
        ],
    )
    rows = [(name, *(f"{share * 100:.1f}" for share in _columns(cost.idle))) for name, cost in costs.items()]
    print_table(("idle, % of one core", *heading), rows)
    print(f"  The target is 1, 2 and 4 partitions within 10% of each other. {description()}.")

"""Processor time for each request, as a market is split into more partitions. Each gets 1,000 a second in bursts of 20,
half adds and half cancels. Every journal is in three NATS servers on this machine, and there are no standbys. A drop
copy has one home partition. The cases run one after another, since even an idle market would disturb the next.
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

CYCLES = 25  # of 80 requests, for each partition and repeat
IDLE_S = 3
CASES = ((0, False), (1, False), (2, False), (4, False), (0, True), (2, True), (4, True))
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
    send_steadily(flows, read_copies)
    while copy and copied < size * len(loads) and time.monotonic() < started_s + size / 100 + TIMEOUT_S:
        copied += copy.count_arrivals(wait_s=1)
    if copy and copied != size * len(loads):
        raise VenueError(f"the drop copy had {copied} messages for {size * len(loads)} requests")
    return {part: now_s - before_s[part] for part, now_s in _spent_s(market).items()}, time.monotonic() - started_s


def measure(market: SplitMarket, has_copy: bool, plan: Plan) -> Cost:
    size = plan.size(CYCLES) * len(passive(""))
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
        runs = [_trade(market, loads, copy, size) for _ in range(plan.repeats)]
        writes = _writes(market) - writes
    each_s = defaultdict(list)
    for spent_s, elapsed_s in runs:
        for part, seconds in spent_s.items():
            each_s[part].append((seconds - idle[part] * elapsed_s) / requests)
    gross_s = median(sum(spent_s.values()) for spent_s, _ in runs) / requests
    return Cost(idle, {part: median(one) for part, one in each_s.items()}, gross_s, plan.repeats * requests / writes)


def _columns(figures: dict[str, float]) -> list[float]:
    venue = [figures[part] for part in _VENUE]
    return [*venue, sum(venue), figures[_NATS], sum(figures.values())]


def run(plan: Plan) -> None:
    costs = {}
    for index, (partitions, has_copy) in enumerate(CASES):
        with split_market(plan.folder / str(index), partitions, has_copy) as market:
            costs[case_name(partitions) + ", drop copy" * has_copy] = measure(market, has_copy, plan)
    heading, base_s = (*_VENUE, "venues", _NATS, "all"), sum(costs[case_name(1)].each_s.values())
    print_table(
        ("microseconds, beyond idle", *heading, "of 1 partition", "with idle", "requests a write"),
        [
            (
                name,
                *(f"{seconds * 1e6:z.1f}" for seconds in _columns(cost.each_s)),
                f"{sum(cost.each_s.values()) / base_s:.2f}",
                f"{cost.gross_s * 1e6:.1f}",
                f"{cost.batch:.1f}",
            )
            for name, cost in costs.items()
        ],
    )
    rows = [(name, *(f"{share * 100:.1f}" for share in _columns(cost.idle))) for name, cost in costs.items()]
    print_table(("idle, % of one core", *heading), rows)
    print(f"  The target is 1, 2 and 4 partitions within 10% of each other. {description()}.")

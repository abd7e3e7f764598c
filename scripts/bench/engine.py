"""The engine alone, beside two other matching libraries, on one seeded stream of 46% passive adds, 43% cancels and 11%
orders that trade, with about 1,000 resting over 50 levels a side. Ours also runs every filter and builds its events.
"""

import random
from collections.abc import Callable
from functools import partial
from importlib.util import find_spec
from statistics import median
from typing import Any, NamedTuple, TypeVar

from lightmatchingengine.lightmatchingengine import LightMatchingEngine, Side

from scripts.bench.rig.bench_engine import ALFA, BETA, BenchEngine, seconds
from scripts.bench.rig.plan import Plan, print_table, ratio
from venue.engine.terms.commands import Cancel
from venue.engine.terms.order import BUY, SELL, Terms
from venue.errors import VenueError

STEPS = 100_000
RESTING = 1000
TURN = 1000
OURS, BASELINE = "venue", "lightmatchingengine"
T = TypeVar("T")


class Step(NamedTuple):
    side: int  # 0 for a cancel
    quantity: int = 0
    price: int = 0
    cancels: int = 0  # the index of an earlier step


class Stream(NamedTuple):
    steps: list[Step]
    left: int  # the orders that every engine must end with


def make_stream(size: int) -> Stream:
    """It is tried on our engine as it is made, so that each cancel names an order that still rests."""
    dice, bench, steps = random.Random(1), BenchEngine(), list[Step]()
    listing, resting = bench.state.listings["FIBXF7"], list[int]()
    live = bench.state.traders[ALFA].live
    while len(steps) < RESTING + size:
        roll, side = 0 if len(steps) < RESTING else dice.random(), dice.choice([BUY, SELL])
        best = listing.book.side(-side).best
        if roll < 0.46 or best is None:
            step = Step(side, dice.randint(1, 9), 10000 - side * dice.randint(1, 50))
            resting.append(len(steps))
        elif roll < 0.89:
            index = resting.pop(dice.randrange(len(resting)))
            while not (order := bench.state.order_named(bench.state.traders[ALFA], str(index))) or not order.leaves:
                index = resting.pop(dice.randrange(len(resting)))
            step = Step(0, cancels=index)
        else:
            # A whole order when the book is above its size, and else one lot, which keeps it near that size.
            step = Step(side, best.head().leaves if len(live) > RESTING else 1, best.price // 10**6)
        bench.run(_command(step, len(steps)))
        steps.append(step)
    return Stream(steps, len(live))


def _command(step: Step, index: int) -> Terms | Cancel:
    if not step.side:
        return Cancel(ALFA, str(index), str(step.cancels))
    is_passive = (10000 - step.price) * step.side > 0
    return Terms(ALFA if is_passive else BETA, str(index), "FIBXF7", step.side, step.quantity, step.price * 10**6)


def in_turns(stream: Stream, prepare: Callable[[Step, int], T], work: Callable[[list[T]], None]) -> float:
    """Each turn's input is made just before it, as a venue's is, and is not timed. So none of it is out of cache."""
    elapsed = 0.0
    for start in range(0, len(stream.steps), TURN):
        turn = [prepare(step, index) for index, step in enumerate(stream.steps[start : start + TURN], start)]
        elapsed += seconds(partial(work, turn))
    return elapsed


def ours(stream: Stream) -> tuple[float, int]:
    bench = BenchEngine()
    apply = bench.engine.apply

    def work(commands: list[Terms | Cancel]) -> None:
        for command in commands:
            apply(command)

    return in_turns(stream, _command, work), len(bench.state.live_orders())


def light(stream: Stream) -> tuple[float, int]:
    engine, orders = LightMatchingEngine(), dict[int, Any]()

    def prepare(step: Step, index: int) -> tuple[int, ...]:
        return index, {BUY: Side.BUY, SELL: Side.SELL, 0: 0}[step.side], step.quantity, step.price, step.cancels

    def work(turn: list[tuple[int, ...]]) -> None:
        for index, side, quantity, price, cancels in turn:
            if side:
                orders[index] = engine.add_order("FIBXF7", price, quantity, side)[0]
            else:
                engine.cancel_order(orders[cancels].order_id, "FIBXF7")

    return in_turns(stream, prepare, work), sum(order.leaves_qty > 0 for order in orders.values())


def liquibook(stream: Stream) -> tuple[float, int]:
    import liquibook

    book, orders = liquibook.DepthOrderBook(), dict[int, object]()

    def prepare(step: Step, index: int) -> tuple[Callable[[object], object], object]:
        if not step.side:
            return book.cancel, orders[step.cancels]
        orders[index] = liquibook.SimpleOrder(step.side == BUY, step.price, step.quantity)
        return book.add, orders[index]

    def work(turn: list[tuple[Callable[[object], object], object]]) -> None:
        for call, order in turn:
            call(order)

    return in_turns(stream, prepare, work), len(book.bids()) + len(book.asks())


def _rate(engine: Callable[[Stream], tuple[float, int]], stream: Stream) -> float:
    elapsed, left = engine(stream)
    if left != stream.left:
        raise VenueError(f"{engine.__name__} ended with {left} orders, and should have {stream.left}")
    return len(stream.steps) / elapsed


def run(plan: Plan) -> None:
    stream = make_stream(plan.size(STEPS))
    engines = {BASELINE: light, OURS: ours} | ({"liquibook (C++)": liquibook} if find_spec("liquibook") else {})
    rates = plan.interleave({name: partial(_rate, engine, stream) for name, engine in engines.items()})
    rows = [(name, f"{median(rate):,.0f}", ratio(rate, rates[BASELINE])) for name, rate in rates.items()]
    print_table(("", "a second", f"of {BASELINE}"), rows)
    print("  The target is a ratio of at least 2.")

"""At each change of day in a simulation, every underlying moves in turn. The whole market must arrive."""

import os

import msgspec
from attrs import evolve
from msgspec.structs import asdict

from scripts.simulation.checkers.base import Checker
from scripts.simulation.run import Simulation
from venue.engine.dispatch import moving, snapshot
from venue.engine.dispatch.engine import Engine
from venue.engine.terms.commands import MoveIn, MoveOut
from venue.engine.terms.events import DayEnded
from venue.engine.terms.ledger import Ledger
from venue.engine.terms.parcel import Parcel
from venue.market.model import Family, Partition

SEEDS = int(os.environ.get("VENUE_MOVE_SEEDS", "1"))
# Every other field of the ledger must go with its underlying, or be empty between days.
OF_EVERY_PARTITION = {
    *("seed", "day", "edition", "reconfigurations", "last_name", "placement", "staged", "attacks"),
    *("kills", "suspensions", "limits", "limit_changes", "iftl_limits", "unpriced", "being_priced"),
}


def as_partition(whole, name):
    split = {"one": Partition(code="one", number=1), "two": Partition(code="two", number=2, underlyings=())}
    saved = msgspec.msgpack.decode(msgspec.msgpack.encode(snapshot.save(whole)), type=snapshot.Snapshot)
    traders = [tuple(trader.split("/")) for trader in whole.traders]
    state = snapshot.restore(saved, evolve(whole.market, partitions=split), traders)
    moving.narrow(state, name, is_new=False)
    return Engine(state)


def essence(state):
    """Without the numbers that only order things."""
    ledger = {name: value for name, value in asdict(state.ledger).items() if name not in OF_EVERY_PARTITION}
    ledger["timers"] = sorted(
        (timer.due, timer.kind, timer.key) for timer in ledger["timers"] if timer.kind in ("publication", "restoration")
    )
    ledger["fast_markets"] = sorted(ledger["fast_markets"])
    ledger["protections"] = {trader: groups for trader, groups in ledger["protections"].items() if groups}
    books = {
        symbol: (
            one.contract,
            one.day,
            one.phase,
            [msgspec.structs.replace(order.saved(), priority=0) for order in sorted(one.orders(), key=by_priority)],
        )
        for symbol, one in state.listings.items()
    }
    return ledger | {"books": books}


def by_priority(order):
    return order.priority


class MovesEverything(Checker):
    def __init__(self):
        self.moved = set()

    def after_command(self, events):
        if not any(isinstance(event, DayEnded) for event in events):
            return
        one, two = as_partition(self.state, "one"), as_partition(self.state, "two")
        pairs = sorted({it.underlying for it in self.state.market.products.values() if it.family is Family.XROLLING_FX})
        for codes in [pairs, *([code] for code in self.state.market.underlyings if code not in pairs)]:
            parcel = one.apply(MoveOut(codes, "two"))[0].parcel
            two.apply(MoveIn("one", msgspec.msgpack.decode(msgspec.msgpack.encode(parcel), type=Parcel), {}))
        whole, left, arrived = (essence(state) for state in (self.state, one.state, two.state))
        assert [name for name in whole if arrived[name] != whole[name]] == []
        empty = asdict(Ledger(0, self.state.ledger.day))
        assert {name for name in left if left[name] != empty.get(name, {})} == set()
        self.moved |= {name for name in whole if whole[name] != empty.get(name)}
        self.moved |= {"orders" for order in self.state.live_orders()}


def test_all_that_a_simulation_leaves_overnight_arrives():
    checker = MovesEverything()
    for seed in range(8, 8 + SEEDS):  # the first has a deferred trade that outlives its contract
        Simulation(seed, [checker]).run(6000)
    assert checker.moved >= {"orders", "positions", "protections", "archive", "deferred"}, checker.moved

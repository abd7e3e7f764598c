"""Each checker, alone, catches a fault that is planted in the venue."""

import pytest

from scripts.simulation import checkers
from scripts.simulation.checkers.base import Violation
from scripts.simulation.run import Failure, Simulation
from tests.scripts.simulation.test_altered_messages import FAULTS as MESSAGE_FAULTS
from tests.scripts.simulation.test_broken_rules import FAULTS as RULE_FAULTS
from venue.engine.books import exposures, implied
from venue.engine.controls import kills
from venue.engine.state import ladder
from venue.engine.trading import entry, fills, matching, trades
from venue.gateway.market_data import entries
from venue.journal.records import Messages
from venue.server.state_machine import StateMachine


def overfill(real):
    return lambda order, quantity: real(order, min(quantity + 1, order.leaves))


def worsen_price(real):
    def trade(*arguments):
        *before, resting, price, side = arguments
        real(*before, resting, price + side * resting.listing.tick, side)

    return trade


def take_newest(_):
    return lambda level: level.last


def never_trade(_):
    return lambda order: False


def ignore_implied_prices(_):
    return lambda listing, side: None


def kill_without_cancelling(_):
    def target(state, command):
        state.ledger.kills[command.member] = True
        return "nobody"

    return target


def drop_deletions(real):
    return lambda *pictures: [entry for entry in real(*pictures) if not entry.startswith("279=2")]


def reject_and_widen_filters(real):
    def reject(state, terms, refusal):
        state.ledger.fast_markets[:] = [] if state.ledger.fast_markets else ["IBX"]
        real(state, terms, refusal)

    return reject


def forget_fills(real):
    return lambda order, live, traded: real(order, live, 0)


def forget_the_high(real):
    def count_in(listing, trade):
        real(listing, trade)
        listing.day.high = listing.day.last

    return count_in


FAULTS = [
    (checkers.QuantityIsConserved, ladder.QueueEntry, "reduce", overfill),
    (checkers.NoFillBeyondLimit, fills, "trade", worsen_price),
    (checkers.PriorityHolds, ladder.Level, "head", take_newest),
    (checkers.NoCrossedBook, matching, "would_trade", never_trade),
    (checkers.NoCrossedBook, implied, "best", ignore_implied_prices),
    (checkers.KilledHaveNothingLive, kills, "checked_target", kill_without_cancelling),
    (checkers.MarketDataRebuildsBook, entries, "changes", drop_deletions),
    (checkers.RefusalChangesNothing, entry, "reject", reject_and_widen_filters),
    (checkers.IftlEqualsRecount, exposures, "adjust", forget_fills),
    (checkers.StatisticsEqualTrades, trades, "count_in", forget_the_high),
]


@pytest.mark.parametrize(("checker", "owner", "name", "sabotage"), FAULTS, ids=[row[3].__name__ for row in FAULTS])
@pytest.mark.plain
def test_a_checker_catches_its_fault(monkeypatch, checker, owner, name, sabotage):
    monkeypatch.setattr(owner, name, sabotage(getattr(owner, name)))
    with pytest.raises(Failure, match=f"Violation: {checker.__name__}"):
        Simulation(1, [checker()]).run(20_000)


@pytest.fixture
def before_a_restart():
    """The checker, having watched a run, and the venue as a restart would bring it back."""
    checker = checkers.RestartChangesNothing()
    Simulation(1, [checker]).run(600)
    return checker, StateMachine(checker.machine.snapshot(0))


def test_a_restart_that_reorders_a_queue_is_caught(before_a_restart):
    checker, restarted = before_a_restart
    level = next(order.level for order in restarted.state.live_orders() if order.level.count > 1)
    first = level.head()
    first.unqueue()
    level.ladder.add(first, level.price)
    with pytest.raises(Violation, match=first.listing.symbol):
        checker.start(restarted)


def test_a_restart_that_changes_a_later_answer_is_caught(before_a_restart):
    checker, restarted = before_a_restart
    checker.start(restarted)
    restarted.gateway.adapter.reports.last_id += 1
    sent = {}
    malformed_order = Messages("ALFA1", ["35=D\x0111=x\x01"])
    record = restarted.make(restarted.state.now, 0, malformed_order, lambda outgoing: sent.update(outgoing) or {})
    with pytest.raises(Violation, match="the answers differ"):
        checker.after_record(record, sent)


def test_every_checker_has_a_fault_to_catch():
    assert {row[0] for row in (*FAULTS, *RULE_FAULTS.values())} | {
        checkers.RestartChangesNothing,
        *MESSAGE_FAULTS,
    } == set(checkers.CHECKERS)

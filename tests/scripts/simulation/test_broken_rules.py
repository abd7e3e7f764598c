"""Each checker of a rule, alone, catches an engine that breaks it.

The faults are planted at the engine's front, where commands go in and events come out, so they outlast changes inside.
"""

import pytest
from msgspec.structs import replace

from scripts.simulation import checkers
from scripts.simulation.run import Failure, Simulation
from venue.engine.dispatch.engine import Engine
from venue.engine.terms import commands, events
from venue.engine.terms.contract_day import Phase
from venue.engine.terms.order import SelfMatch

REAL_APPLY = Engine.apply


def changing(kind, change):
    """The engine gets another command than the one that was asked for; with None, it does nothing."""

    def apply(engine, command):
        if isinstance(command, kind) and (command := change(command)) is None:
            return []
        return REAL_APPLY(engine, command)

    return apply


def ignoring(kind, when=lambda command: True):
    return changing(kind, lambda command: None if when(command) else command)


def afterwards(tamper):
    """`tamper` gets the state and the events of each command."""

    def apply(engine, command):
        happened = REAL_APPLY(engine, command)
        tamper(engine.state, happened)
        return happened

    return apply


def keep_trading(product):
    def tamper(state, _):
        for listing in state.by_product[product]:
            listing.phase = Phase.CONTINUOUS if listing.phase is Phase.HALTED else listing.phase

    return tamper


def trade_through_auctions(state, _):
    for listing in state.listings.values():
        listing.phase = Phase.CONTINUOUS if listing.phase is Phase.VOLATILITY_AUCTION else listing.phase


def hide_the_end_of_auctions(_, happened):
    ends = [at for at, one in enumerate(happened) if type(one) is events.PhaseChanged and "price was" in one.reason]
    if ends:
        del happened[ends[0] :]


def stay_in_fast_market(state, _):
    if "IBX" not in state.ledger.fast_markets:
        state.ledger.fast_markets.append("IBX")
        for trader in state.traders.values():
            trader.filters.clear()


def forget_suspensions(state, _):
    state.ledger.suspensions.clear()


def forget_trips(state, _):
    for groups in state.ledger.protections.values():
        for protection in (one for accounts in groups.values() for one in accounts.values()):
            protection.trip = ""


def keeping_responses(kind):
    def apply(engine, command):
        responses = [(rfq, dict(rfq.responses)) for rfq in engine.state.ledger.rfqs.values()]
        happened = REAL_APPLY(engine, command)
        for rfq, before in responses if isinstance(command, kind) else ():
            rfq.responses = before
        return happened

    return apply


def hide_self_match_ids(engine, command):
    """The engine never sees them, and the trades show that every order had the same one."""

    def marked(terms):
        return replace(terms, self_match=SelfMatch(1))

    return [
        replace(one, trade=replace(one.trade, buyer=marked(one.trade.buyer), seller=marked(one.trade.seller)))
        if type(one) is events.Filled
        else one
        for one in REAL_APPLY(engine, command)
    ]


def without_price(command):
    return command if command.terms.symbol == "XTEF" else replace(command, terms=replace(command.terms, price=None))


HALTED, STOPPED = checkers.NothingTradesWhileHalted, checkers.StoppedTradersDoNotTrade
OPEN, PULLED = checkers.BooksTradeOnlyWhenOpen, checkers.NothingPulledTrades
FLUCTUATION = checkers.BooksTradeWithinFluctuationLimit
# The checker, what takes the place of Engine.apply, and the checker's words.
FAULTS = {
    "halt ignored": (HALTED, ignoring(commands.Halt), "is halted"),
    "halted hedge": (HALTED, ignoring(commands.Halt, lambda halt: halt.scope.startswith("FMIX")), "FMIX.* is halted"),
    "halted xRolling": (HALTED, afterwards(keep_trading("XTEF")), "XTEF is halted"),
    "trading in an auction": (OPEN, afterwards(trade_through_auctions), "is in a volatility auction"),
    "uncrossing with no end": (OPEN, afterwards(hide_the_end_of_auctions), "an auction that goes on"),
    "reference ignored": (FLUCTUATION, ignoring(commands.SetReference), "beyond the limit"),
    "filter doubled": (checkers.StopsTradeWithinPriceFilter, afterwards(stay_in_fast_market), "the filter allowed"),
    "kill ignored": (STOPPED, ignoring(commands.Kill), "is stopped"),
    "suspension forgotten": (STOPPED, afterwards(forget_suspensions), "is stopped"),
    "trip forgotten": (checkers.TrippedTradersDoNotTrade, afterwards(forget_trips), "has tripped"),
    "self-match allowed": (checkers.NoSelfMatch, hide_self_match_ids, ""),
    "mass cancel ignored": (PULLED, ignoring(commands.MassCancel), "an order traded after a mass cancel"),
    "quote cancel ignored": (PULLED, ignoring(commands.CancelQuotes), "traded after a cancel of all quotes"),
    "disconnection ignored": (PULLED, ignoring(commands.Disconnect), "traded after a disconnection"),
    "responses outlast a mass cancel": (
        PULLED,
        keeping_responses(commands.MassCancel),
        "a response traded after a mass",
    ),
    "request's price lost": (
        checkers.NoRfqTradeWorseThanAsked,
        changing(commands.AskForQuote, without_price),
        "was at",
    ),
    "clearer's limit ignored": (
        checkers.OffBookTradesWithinClearersLimit,
        changing(commands.SetLimit, lambda command: replace(command, value="none")),
        "above the limit",
    ),
}


@pytest.mark.parametrize("fault", FAULTS)
@pytest.mark.plain
def test_a_checker_catches_a_broken_rule(monkeypatch, fault):
    checker, apply, words = FAULTS[fault]
    monkeypatch.setattr(Engine, "apply", apply)
    with pytest.raises(Failure, match=f"Violation: {checker.__name__}: .*{words}"):
        for seed in range(1, 9):
            Simulation(seed, [checker()]).run(10_000)

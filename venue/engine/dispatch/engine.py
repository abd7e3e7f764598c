"""The engine's front: commands and time go in, events come out."""

import heapq
from collections.abc import Callable
from typing import Any, Final

from msgspec.structs import replace

from venue.engine.controls import delta_protection, hft_filter, iftl_changes, kills, limit_changes, references
from venue.engine.corrections import carry_over, claims, reconciliation, reviews
from venue.engine.day import closing, listings, supervision, table, trading_day
from venue.engine.dispatch import moving, snapshot
from venue.engine.off_book import approvals, prearranged, requests, rfq, xrolling
from venue.engine.state import Listing, State
from venue.engine.state.finished import Stored
from venue.engine.strategies import creation
from venue.engine.terms import commands
from venue.engine.terms.commands import Cancel
from venue.engine.terms.editions import CURRENT_EDITION
from venue.engine.terms.events import Event
from venue.engine.terms.ledger import Ledger
from venue.engine.terms.order import Terms
from venue.engine.trading import cascade, crosses, entry, latency, quotes, staging, trades
from venue.market import calendar
from venue.market.model import Market


def _end_day(state: State, _: str) -> None:
    """Open claims and reviews take what they need from the day before it is let go."""
    carry_over.keep_cases(state)
    closing.turn_day(state)
    carry_over.keep_orders(state)
    closing.forget_orders(state)
    listings.list_by_rule(state)
    trading_day.plan(state)


_COMMANDS: Final[dict[type, Callable[[State, Any], None]]] = {
    commands.Amend: entry.amend,
    commands.MassCancel: entry.mass_cancel,
    commands.Disconnect: entry.disconnect,
    commands.Quotes: quotes.enter,
    commands.CancelQuotes: quotes.cancel,
    commands.Protect: delta_protection.set_up,
    commands.SetLimit: limit_changes.set_limit,
    commands.SetIftl: iftl_changes.set_limit,
    commands.SetIftlStart: iftl_changes.set_start,
    commands.SetUnderlying: references.set_underlying,
    commands.DefineStrategy: creation.define,
    commands.Indicate: crosses.indicate,
    commands.Cross: crosses.cross,
    commands.AskForQuote: requests.ask,
    commands.Respond: requests.respond,
    commands.AcceptResponse: rfq.accept,
    commands.CancelRfq: requests.cancel,
    commands.Decline: requests.decline,
    commands.ReportCashOrder: requests.report_cash_order,
    commands.ReportCashExecution: requests.report_cash_execution,
    commands.ReportDeal: prearranged.report,
    commands.AnswerDeal: prearranged.answer,
    commands.Decide: approvals.decide,
    commands.MakeClaim: claims.make,
    commands.SetClaimReference: claims.set_reference,
    commands.DecideClaim: claims.decide,
    commands.ChooseRestoration: claims.choose,
    commands.OpenReview: reviews.open_review,
    commands.AskToKeep: reviews.ask_to_keep,
    commands.DecideReview: reviews.decide,
    commands.LoadCashRecord: reconciliation.load,
    commands.ClaimXRolling: reconciliation.claim,
    commands.Reconcile: reconciliation.reconcile,
    commands.CreateXRollingTrade: reconciliation.create_trade,
    commands.Kill: kills.kill,
    commands.Reinstate: kills.reinstate,
    commands.Suspend: hft_filter.suspend,
    commands.PlaceUnderlyings: moving.place,
    commands.MoveOut: moving.move_out,
    commands.MoveIn: moving.move_in,
    commands.SetReference: references.set_reference,
    commands.SetFastMarket: references.set_fast_market,
    commands.SetTheoreticals: references.set_theoreticals,
    commands.StartAuction: supervision.start_auction,
    commands.EndAuction: supervision.end_auction,
    commands.Halt: supervision.halt,
    commands.Resume: supervision.resume,
    commands.StageBook: staging.book,
    commands.StageFill: staging.fill,
    commands.SetClosingPrice: closing.set_closing_price,
}

_TIMERS: Final[dict[str, Callable[[State, str], None]]] = {
    "opening auction": trading_day.start_opening_auction,
    "auction end": supervision.on_auction_timer,
    "latency": latency.on_timer,
    "open": trading_day.open_product,
    "close": trading_day.close_product,
    "off-book close": trading_day.close_off_book,
    "rfq": rfq.on_timer,
    "xrolling": xrolling.on_timer,
    "publication": trades.publish_deferred,
    "restoration": claims.on_timer,
    "end of day": _end_day,
}


class Engine:
    def __init__(self, state: State) -> None:
        self.state = state
        self.changed: list[Listing] = []  # the contracts whose market data the latest call may have changed

    def apply(self, command: Terms | commands.Command) -> list[Event]:
        """Run a command at the engine's time. Orders are refused with an event, anything else with a Refusal."""
        # Direct calls for the two commonest spare compiled code a trip through the interpreter.
        if type(command) is Terms:
            entry.new_order(self.state, command)
        elif type(command) is Cancel:
            entry.cancel(self.state, command)
        else:
            _COMMANDS[type(command)](self.state, command)
        return self._finish()

    def next_due(self) -> int:
        return self.state.ledger.timers[0].due

    def run_next_timer(self) -> list[Event]:
        """Move time on to it, if it is not yet due. Time never goes back."""
        timer = heapq.heappop(self.state.ledger.timers)
        self.state.now = max(self.state.now, timer.due)
        _TIMERS[timer.kind](self.state, timer.key)
        return self._finish()

    def wait_until(self, time: int) -> None:
        """No timer may be due before then."""
        self.state.now = max(self.state.now, time)

    def _finish(self) -> list[Event]:
        state = self.state
        cascade.settle(state)
        for index in range(len(state.touched)):
            for dependant in state.touched[index].implied.dependants:
                state.touch(dependant)
        self.changed.clear()
        self.changed, state.touched = state.touched, self.changed
        for listing in self.changed:
            listing.is_touched = False
        events, state.events = state.events, []
        return events


def genesis(market: Market, now: int, seed: int, edition: int = CURRENT_EDITION) -> snapshot.Snapshot:
    """A market in which nothing has happened yet. The seed decides every random auction end."""
    day = calendar.nearest_trading_day(market, calendar.madrid(now).date())
    return snapshot.Snapshot(now, 0, 0, 0, 0, Ledger(seed, day, edition=edition), [], [], {})


def configure(
    saved: snapshot.Snapshot,
    market: Market,
    traders: list[tuple[str, str]],
    stored: Stored | None = None,
    earlier: Market | None = None,
) -> Engine:
    """Carry a state into a new market configuration."""
    state = snapshot.restore(saved, market, traders, stored)
    if earlier is not None:
        table.take_changes(state, earlier)
    listings.list_by_rule(state)
    trading_day.plan(state)
    trading_day.catch_up(state)
    return Engine(state)


def reconfigure(old: State, market: Market, traders: list[tuple[str, str]], edition: int) -> Engine:
    """A filter that the new market file changes counts as a change for F7."""
    gone = table.unwanted(old, market)
    before = limit_changes.in_force(old, list(old.traders.values()))
    old.ledger.edition = edition
    old.ledger.reconfigurations += 1
    saved = snapshot.save(old)
    saved = replace(saved, listings=[one for one in saved.listings if one.contract.symbol not in gone])
    new = configure(saved, market, traders, old.stored, old.market)
    limit_changes.note_changes(new.state, before, limit_changes.in_force(new.state, list(new.state.traders.values())))
    return new

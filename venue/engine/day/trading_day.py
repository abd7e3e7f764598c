"""The timetable (A1): each product's opening auction, open and close, then the change of day."""

import hashlib
import heapq
from typing import Final

from venue.engine.books import phases
from venue.engine.controls import fluctuation, limit_changes
from venue.engine.day import closing, uncrossing
from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import OPENING_AUCTION, Phase, Stage
from venue.engine.trading import crossed_spreads
from venue.market import calendar
from venue.market.model import Family
from venue.market.units import MILLISECOND

STAGES: Final = ("opening auction", "open", "close", "off-book close")


def plan(state: State) -> None:
    """Set the timers for what is left of today. Time spreads move with their futures."""
    ledger = state.ledger
    ledger.timers = [timer for timer in ledger.timers if timer.kind not in (*STAGES, "end of day")]
    heapq.heapify(ledger.timers)
    for code, product in state.market.products.items():
        if product.family is not Family.TIME_SPREAD and state.holds(product.underlying):
            hours = calendar.hours(state.market, product, ledger.day)
            has_auction = hours.auction < hours.open
            opening = min(hours.open + _random_end(state, hours.open), hours.close) if has_auction else hours.open
            for number, due in enumerate((hours.auction, opening, hours.close, hours.off_book_close), 1):
                if number > ledger.stages.get(code, 0) and (has_auction or number != Stage.IN_AUCTION):
                    state.schedule(due, STAGES[number - 1], code)
    state.schedule(calendar.end_of(ledger.day), "end of day", "")


def catch_up(state: State) -> None:
    """Contracts that a new configuration added in the middle of the day join their product's phase."""
    fluctuation.cancel_what_could_trade_outside(state)
    for listing in state.listings.values():
        if listing.phase is Phase.CLOSED and not listing.contract.strategy and not rejoin(state, listing):
            uncrossing.reopen(state, [listing])
        crossed_spreads.uncross_implied(state, listing)


def start_opening_auction(state: State, code: str) -> None:
    _reach(state, code, Stage.IN_AUCTION)
    for listing in phases.with_spreads(state, code):
        if listing.phase is Phase.CLOSED:
            rejoin(state, listing)


def open_product(state: State, code: str) -> None:
    _reach(state, code, Stage.OPEN)
    waiting = [one for one in phases.with_spreads(state, code) if one.phase in (Phase.CLOSED, OPENING_AUCTION)]
    uncrossing.reopen(state, waiting)


def close_product(state: State, code: str) -> None:
    _reach(state, code, Stage.CLOSED)
    closing.close(state, _with_strategies(state, code))


def close_off_book(state: State, code: str) -> None:
    _reach(state, code, Stage.OFF_BOOK_CLOSED)
    closing.close_off_book(state, _with_strategies(state, code))


def rejoin(state: State, listing: Listing) -> bool:
    """Put a contract in its timetable's phase, unless that is continuous trading, which needs an uncrossing."""
    is_spread = listing.product.family is Family.TIME_SPREAD
    code = listing.product.future if is_spread else listing.product.code
    stage = state.stage(listing.product)
    if stage == Stage.IN_AUCTION:
        # Negative, to be apart from the numbers of other auctions. A time spread waits, closed, for the same end.
        number = -1 - list(state.market.products).index(code)
        phases.set_phase(state, listing, Phase.CLOSED if is_spread else OPENING_AUCTION, "", number)
    elif stage != Stage.OPEN:
        phases.set_phase(state, listing, Phase.CLOSED)
    return stage != Stage.OPEN


def _with_strategies(state: State, code: str) -> list[Listing]:
    return phases.with_spreads(state, code) + [listing for listing in state.strategies if listing.product.code == code]


def _reach(state: State, code: str, stage: Stage) -> None:
    if code not in state.ledger.stages:
        limit_changes.review_orders(state, phases.with_spreads(state, code))
        fluctuation.cancel_outside(state, phases.with_spreads(state, code))
    state.ledger.stages[code] = stage.value


def _random_end(state: State, opening: int) -> int:
    """The journaled seed keeps it secret and repeatable. Products that open at the same time share it."""
    digest = hashlib.sha256(f"{state.ledger.seed} {opening}".encode()).digest()
    choices = state.market.supervision.random_auction_end // MILLISECOND + 1
    return int.from_bytes(digest[:8]) % choices * MILLISECOND

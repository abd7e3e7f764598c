"""The supervisor's control of phases (A10, A11), by contract, product, underlying or for the whole market."""

from venue.engine.books import phases
from venue.engine.day import trading_day, uncrossing
from venue.engine.state import Listing, State
from venue.engine.terms.commands import EndAuction, Halt, Resume, StartAuction
from venue.engine.terms.contract_day import CONTINUOUS, Phase
from venue.engine.terms.refusal import Refusal
from venue.market.calendar import format_time


def start_auction(state: State, command: StartAuction) -> None:
    chosen = _some(
        [one for one in state.select(command.scope) if one.phase is CONTINUOUS and one.is_ordinary],
        command.scope,
        "trading",
    )
    length = state.market.supervision.end_volatility_auction_after
    phases.start_auction(state, chosen, Phase.VOLATILITY_AUCTION, "the supervisor started it", length)


def end_auction(state: State, command: EndAuction) -> None:
    chosen = _some([one for one in state.select(command.scope) if one.is_in_auction()], command.scope, "in an auction")
    numbers = {listing.day.auction for listing in chosen}
    uncrossing.reopen(state, [listing for listing in state.listings.values() if listing.day.auction in numbers])


def on_auction_timer(state: State, number: str) -> None:
    uncrossing.reopen(state, [listing for listing in state.listings.values() if listing.day.auction == int(number)])


def halt(state: State, command: Halt) -> None:
    chosen = [
        listing
        for listing in _with_spreads(state, command.scope)
        if listing.phase is not Phase.HALTED and listing.symbol not in state.ledger.unapproved
    ]
    for listing in _some(chosen, command.scope, "left to halt"):
        phases.set_phase(state, listing, Phase.HALTED, "only cancels are accepted")


def resume(state: State, command: Resume) -> None:
    """Outside continuous hours a contract just rejoins its timetable, whose opening auction does the same job."""
    halted = {one.symbol: one for one in _with_spreads(state, command.scope) if one.phase is Phase.HALTED}
    chosen = [
        listing
        for listing in halted.values()
        if all(leg.phase is not Phase.HALTED or leg.symbol in halted for leg in listing.legs_and_hedge())
    ]
    _some(chosen, command.scope, "halted, other than through a leg")
    in_hours = [listing for listing in chosen if not trading_day.rejoin(state, listing)]
    reason = f"it ends at {format_time(state.now + command.length)}"
    phases.start_auction(state, in_hours, Phase.RESUMPTION_AUCTION, reason, command.length)


def _with_spreads(state: State, scope: str) -> list[Listing]:
    """A time spread or strategy trade registers its legs and hedge, so it cannot go on while one of them is halted."""
    named = {listing.symbol for listing in state.select(scope)}
    return [
        listing
        for listing in state.listings.values()
        if listing.symbol in named
        or (
            listing.is_public()
            and listing.symbol not in state.ledger.unapproved
            and any(leg.symbol in named for leg in listing.legs_and_hedge())
        )
    ]


def _some(listings: list[Listing], scope: str, condition: str) -> list[Listing]:
    if not listings:
        raise Refusal("Phase", f"nothing in {scope or 'the market'} is {condition}")
    return listings

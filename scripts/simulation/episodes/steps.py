"""What episodes are made of."""

from collections.abc import Iterator
from typing import NamedTuple

from scripts.simulation.dice import Dice
from scripts.simulation.market_setup import SUPERVISOR, TRADERS
from venue.engine.state import Listing
from venue.engine.terms.contract_day import Phase
from venue.journal.records import LoggedOff, LoggedOn
from venue.market.connections import Connection
from venue.market.units import SECOND, decimal


class Send(NamedTuple):
    sender: Connection
    kind: str
    body: str


class WaitUntil(NamedTuple):
    time: int


Step = Send | WaitUntil | LoggedOn | LoggedOff
Episode = Iterator[Step]
"""Each step is carried out before the next is asked for. Any may be refused, and the episode goes on."""


def supervise(dice: Dice, line: str) -> Send:
    return Send(SUPERVISOR, "UA", f"11={dice.new_id()}|58={line}|")


def limit_order(
    dice: Dice, sender: Connection, listing: Listing, side: int, size: int, price: str, more: str = ""
) -> Send:
    return Send(sender, "D", f"11={dice.new_id()}|55={listing.symbol}|54={side}|38={size}|40=2|44={price}|{more}")


def off_base(listing: Listing, ticks: int) -> str:
    return decimal((listing.base_price() // listing.tick + ticks) * listing.tick)


def towards(side: int) -> int:
    """The way in which a price is more eager, for one of FIX's sides."""
    return 1 if side == 1 else -1


def two_members(dice: Dice) -> tuple[Connection, Connection]:
    one = dice.pick(TRADERS)
    return one, dice.pick([other for other in TRADERS if other.member != one.member])


def clear_the_way(dice: Dice, listing: Listing, *traders: Connection) -> Episode:
    """Undo what earlier traffic did to stop this contract and these traders."""
    state = dice.state
    for trader in traders:
        if any(name.startswith(trader.member) for name in (*state.ledger.kills, *state.ledger.suspensions)):
            yield supervise(dice, f"reinstate {trader.member}")
    if listing.phase is Phase.HALTED:
        yield supervise(dice, f"resume {listing.product.underlying}")
    if listing.is_in_auction():
        yield supervise(dice, f"auction end {listing.product.underlying}")


def wait_for_morning(dice: Dice) -> Episode:
    """Until the next trading day's last opening."""
    ledger = dice.state.ledger
    today = ledger.day
    while ledger.day == today or any(timer.kind == "open" for timer in ledger.timers):
        wanted = "end of day" if ledger.day == today else "open"
        yield WaitUntil(max(timer.due for timer in ledger.timers if timer.kind == wanted) + SECOND)

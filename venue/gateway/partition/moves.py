"""Hands underlyings to the partition that the market file now names, at the change of day, and takes them in."""

from venue.engine.day import directory
from venue.engine.dispatch.moving import placement_of
from venue.engine.terms.commands import MoveIn, MoveOut
from venue.engine.terms.events import MovedOut
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.mailbox import Mailbox
from venue.journal.letters import CONTROL, Directory, Handover
from venue.market import partitions


def begin_day(adapter: EngineAdapter, mailbox: Mailbox) -> None:
    take_arrivals(adapter, mailbox)
    state, leaving = adapter.state, dict[str, list[str]]()
    for code, home in partitions.homes(state.market).items():
        if home != mailbox.name and state.holds(code):
            leaving.setdefault(home, []).append(code)
    for home, codes in leaving.items():
        adapter.cause = f"move: to partition {home}"
        moved = next(event for event in adapter.run(MoveOut(codes, home)) if isinstance(event, MovedOut))
        mailbox.post(CONTROL, state.now, Handover(home, moved.parcel, mailbox.channel(CONTROL).read_to))
    publish_directory(adapter, mailbox)


def hear(adapter: EngineAdapter, mailbox: Mailbox, origin: str, handover: Handover) -> None:
    if handover.to == mailbox.name:
        mailbox.arrivals.append((origin, handover))
    else:
        placement_of(adapter.state).owners |= dict.fromkeys(handover.parcel.underlyings, handover.to)
        directory.index(adapter.state)


def take_arrivals(adapter: EngineAdapter, mailbox: Mailbox) -> None:
    """One waits if this partition is still in the day before, or has yet to take up the file that has its products."""
    state = adapter.state
    for origin, handover in list(mailbox.arrivals):
        parcel = handover.parcel
        if parcel.ledger.day <= state.ledger.day and all(
            contract.product in state.market.products for contract, _, _ in parcel.listings
        ):
            mailbox.arrivals.remove((origin, handover))
            stops = {name: reason for name, (place, reason) in mailbox.stops.items() if place > handover.read_to}
            adapter.cause = f"move: from partition {origin}"
            adapter.run(MoveIn(origin, parcel, stops))
            adapter.reprice()


def publish_directory(adapter: EngineAdapter, mailbox: Mailbox) -> None:
    known = placement_of(adapter.state).directory
    if changed := {code: own for code, own in directory.of_own(adapter.state).items() if known.get(code) != own}:
        known.update(changed)
        mailbox.post(CONTROL, adapter.state.now, Directory(changed))


def hear_directory(adapter: EngineAdapter, letter: Directory) -> None:
    state = adapter.state
    placement_of(state).directory.update({code: own for code, own in letter.contracts.items() if not state.holds(code)})
    directory.index(state)

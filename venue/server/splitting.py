"""Makes a stopped market's data the first snapshot of each of its partitions. Its own journal ends there."""

import time
from contextlib import closing
from pathlib import Path

from msgspec.structs import replace

from venue.engine.state import State
from venue.engine.terms.contract_day import Stage
from venue.engine.terms.editions import CURRENT_EDITION
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.gateway.gateway import as_partition
from venue.journal.letters import CONTROL
from venue.journal.records import Tick, WasSplit
from venue.journal.replicated import ReplicatedStore, oldest_snapshot
from venue.journal.servers import Address
from venue.journal.store import Store
from venue.journal.stream import Stream
from venue.market import calendar, partitions
from venue.market.market_file import parse_market
from venue.market.textfile import read_text
from venue.server import partition_start, state_machine
from venue.server.checkpoint import Checkpoint
from venue.server.journal_writer import JournalWriter, recover
from venue.server.state_machine import StateMachine
from venue.server.trial_run import try_on_a_copy
from venue.split.streams import url_of


def split(store: Store, url: str, market_file: Path | None) -> dict[str, State]:
    """If it is cut short, running it again finishes it. Returns what each partition starts with."""
    machine, label = recover(store), Address.parse(url).label
    if machine is None:
        raise VenueError("there is no market to split; name the venue's data folder with --data")
    if label != machine.gateway.split_into:
        partition_start.check_journal(machine.gateway, "")
        text = read_text(market_file) if market_file else machine.gateway.configuration.market
        _check_free(url, text, str(market_file or "the journal's market file"))
        writer = end_day(store, machine, text)
        writer.record(WasSplit(label), at=0)
        writer.checkpoint()
    snapshots = first_snapshots(machine)
    for name, snapshot in snapshots.items():
        _write(url_of(url, name), snapshot)
    with closing(Stream(url_of(url, CONTROL))) as control:
        if not control.exists():
            control.create()
    return {name: StateMachine(snapshot).state for name, snapshot in snapshots.items()}


def end_day(store: Store, machine: StateMachine, market_text: str) -> JournalWriter:
    """The timetable first runs up to the present, as at any start."""
    configuration = replace(machine.gateway.configuration, edition=CURRENT_EDITION)
    writer = JournalWriter(store, machine, configuration, 0 if configuration.manual_clock else time.time_ns())
    state = machine.state
    has_closed = all(state.stage(product) is Stage.OFF_BOOK_CLOSED for product in state.market.products.values())
    if not has_closed and _has_begun(state):
        hours = [calendar.hours(state.market, one, state.ledger.day) for one in state.market.products.values()]
        last_close = calendar.format_time(max(one.off_book_close for one in hours))
        raise VenueError(f"a market is split between days, and {state.ledger.day} trades until {last_close}")
    configuration = replace(configuration, market=market_text)
    try:
        try_on_a_copy(machine.gateway, configuration, [])
    except Refusal as refusal:
        raise VenueError(f"the new market file does not fit the journal. {refusal}") from None
    if has_closed:
        writer.record(Tick(), at=calendar.end_of(state.ledger.day))
    if configuration != machine.gateway.configuration:
        writer.record(configuration, at=0)
    return writer


def first_snapshots(machine: StateMachine) -> dict[str, bytes]:
    """The first partition carries on the FIX sessions, so that reports which were not yet read can be resent."""
    whole, snapshots = machine.snapshot(0), dict[str, bytes]()
    for name in machine.state.market.partitions:
        copy = StateMachine(whole)
        saved = as_partition(copy.gateway.configuration, copy.state, copy.gateway.adapter.reports.last_id, name, False)
        snapshots[name] = state_machine.encode(Checkpoint(saved, {} if snapshots else copy.outboxes))
    return snapshots


def _has_begun(state: State) -> bool:
    """Whether there is anything that would not outlast a day."""
    ledger = state.ledger
    pending = state.strategies or ledger.rfqs or ledger.deals or state.open_xrolling
    return bool(pending or len(state.trades) or any(not order.terms.expires for order in state.live_orders()))


def _check_free(url: str, text: str, file: str) -> None:
    if not (names := parse_market(text, file).partitions):
        raise VenueError(f"{file} has no `partitions`; give one that has, with --market")
    partitions.check_split(text, file)
    for name in (CONTROL, *names):
        with closing(Stream(url_of(url, name))) as stream:
            if stream.exists() and stream.last_number():
                raise VenueError(f"{stream.label} is already in use; give --journal another name")


def _write(url: str, snapshot: bytes) -> None:
    with closing(Stream(url)) as stream:
        if stream.exists() and (written := oldest_snapshot(stream)) is not None:
            if written != snapshot:
                raise VenueError(f"{stream.label} holds another journal; delete that stream, and split again")
            return
    with closing(ReplicatedStore(url, takeover_s=0)) as store:
        if next(store.read(), None) is not None:
            raise VenueError(f"a venue has just started on {Address.parse(url).label}; stop it and delete that stream")
        store.begin_segment(snapshot)

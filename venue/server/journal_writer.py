"""Group commit: applies entries, and makes each turn's records durable together."""

import logging
import secrets
import time
from collections.abc import Callable, Iterator
from typing import Protocol

import msgspec

from venue.engine.terms.events import DayEnded, Event, Notice
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.gateway.gateway import Gateway
from venue.journal.records import Configuration, Entry, LoggedOff, Numbers, Record, Tick
from venue.journal.store import Store
from venue.market.calendar import format_time
from venue.market.session_settings import SessionSettings
from venue.market.units import MINUTE
from venue.server.cache import Cache
from venue.server.state_machine import StateMachine, Transmit, decode_batch, first_snapshot

log = logging.getLogger(__name__)


def recover(
    store: Store, before_replay: Callable[[Gateway], None] = lambda _: None, cache: Cache | None = None
) -> StateMachine | None:
    try:
        if cache is not None and (resumed := cache.resume(store)) is not None:
            return _replay(resumed[0], store.read(resumed[1]), store, before_replay, cache)
    except (VenueError, msgspec.DecodeError) as error:
        log.warning("the cache was of no use, so the whole segment is replayed: %s", error)
        assert cache is not None, "only it was used"
        cache.discard()
    frames = store.read()
    snapshot = next(frames, None)
    if snapshot is None:
        return None
    return _replay(
        StateMachine(snapshot, None if cache is None else cache.database), frames, store, before_replay, cache
    )


def _replay(
    machine: StateMachine,
    batches: Iterator[bytes],
    store: Store,
    before_replay: Callable[[Gateway], None],
    cache: Cache | None,
) -> StateMachine:
    before_replay(machine.gateway)
    for batch in batches:
        for record in decode_batch(batch):
            machine.replay(record)
        if cache is not None:
            cache.tend(machine, store.position)
    return machine


class Partition(Protocol):
    name: str

    def catch_up(self, writer: "JournalWriter") -> None: ...


class JournalWriter:
    def __init__(
        self,
        store: Store,
        machine: StateMachine | None,
        configuration: Configuration,
        start_time: int,
        settings: dict[str, SessionSettings] | None = None,
        cache: Cache | None = None,
        partition: Partition | None = None,
    ) -> None:
        if machine is None:
            snapshot = first_snapshot(
                configuration, start_time, secrets.randbits(62), partition.name if partition else ""
            )
            store.begin_segment(snapshot)
            machine = StateMachine(snapshot, None if cache is None else cache.database)
        self.machine = machine
        self.transmit: Transmit = machine.number_offline
        self._store, self._cache = store, cache
        self._batch: list[Record] = []
        self._day = machine.state.ledger.day
        machine.gateway.observers.append(_log_events)
        self._reset_ended_sessions(settings or {})
        self._resume(configuration, start_time, partition)

    def record(self, entry: Entry, transmit: Transmit | None = None, at: int | None = None) -> None:
        machine, wall_time = self.machine, time.time_ns()
        if at is None:
            at = 0 if machine.gateway.configuration.manual_clock else wall_time
            if self.holds_timers:
                at = self.time_before_timers()
        self._batch.append(machine.make(max(at, machine.state.now), wall_time, entry, transmit or self.transmit))

    @property
    def holds_timers(self) -> bool:
        """A partition that is cut off ends no auction, since a member in it may have been killed."""
        mailbox = self.machine.gateway.mailbox
        return mailbox is not None and bool(mailbox.trouble)

    def time_before_timers(self) -> int:
        """The present, or as near to it as runs no timer."""
        gateway = self.machine.gateway
        return 0 if gateway.configuration.manual_clock else min(time.time_ns(), gateway.adapter.engine.next_due() - 1)

    def commit(self) -> bool:
        """Returns whether there was anything to write."""
        if not self._batch:
            return False
        self._store.append(msgspec.msgpack.encode(self._batch))
        self._batch.clear()
        return True

    def keep_alive(self) -> None:
        self._store.keep_alive()

    def checkpoint_if_new_day(self) -> bool:
        is_new_day = self.machine.state.ledger.day != self._day
        if is_new_day:
            self.checkpoint()
        return is_new_day

    def tend_cache(self) -> None:
        """Call it after a commit."""
        if self._cache is not None:
            self._cache.tend(self.machine, self._store.position)

    def put_off_snapshot(self) -> None:
        if self._cache is not None:
            self._cache.put_off()

    def checkpoint(self) -> None:
        self.commit()
        if self.machine.state.stored is None:
            self._store.begin_segment(self.machine.snapshot(time.time_ns()))
        elif self._cache is not None and self._store.position is not None:
            # A segment's snapshot would have to hold the whole day.
            self._cache.take_now(self.machine, self._store.position)
        self._day = self.machine.state.ledger.day

    def start_again(self, snapshot: bytes) -> None:
        """In a new segment, which owes nothing to those before it."""
        self.commit()
        if self._cache is not None:
            self._cache.discard()
        self._store.begin_segment(snapshot)
        self.machine.go_back_to(snapshot)
        self._day = self.machine.state.ledger.day

    def _reset_ended_sessions(self, settings: dict[str, SessionSettings]) -> None:
        """Those that ended while the venue was down. This comes first, so the reports of the restart are kept."""
        machine, now = self.machine, time.time_ns()
        ended = {
            name: Numbers(1, 1, 1, was_reset=True)
            for name, peer in machine.gateway.adapter.peers.by_comp_id.items()
            if name in settings
            and (
                machine.outbox(name).has_outlived(settings[name].schedule, now)
                or (peer.logon_state is not None and settings[name].resets_on_disconnect)
            )
        }
        if ended:
            self.record(Tick(), lambda outgoing: machine.number_offline(outgoing) | ended, at=0)

    def _resume(self, configuration: Configuration, start_time: int, partition: Partition | None) -> None:
        """Connections end as of the crash, so that cancel on disconnect comes before any auction that was missed."""
        gateway = self.machine.gateway
        for peer in gateway.adapter.peers.online():
            self.record(LoggedOff(peer.comp_id), at=0)
        if configuration != gateway.configuration:
            try:
                self.record(configuration, at=0)
            except Refusal as refusal:
                raise VenueError(f"the new configuration does not fit the journal. {refusal}") from None
        if self.machine.state.now > start_time + MINUTE and not configuration.manual_clock:
            log.warning("the journal is at %s; the venue's clock waits there", format_time(self.machine.state.now))
        if partition is not None:
            partition.catch_up(self)
        self.record(Tick(), at=None if self.holds_timers else start_time)
        self.commit()
        self.checkpoint_if_new_day()


def _log_events(events: list[Event]) -> None:
    for event in events:
        if type(event) is Notice:
            log.info("%s", event.text)
        elif type(event) is DayEnded:
            log.info("the trading day %s has ended", event.day)

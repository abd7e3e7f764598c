"""Snapshots during the day, which keep restart time and memory in proportion to what is live.

A forked child writes each one, with everything that the day has finished with, while the venue goes on. The venue then
lets those things go. It is only a cache: without it, the journal is replayed from the start of its segment.
"""

import fcntl
import logging
import os
import time
from pathlib import Path
from typing import Any

from venue.engine.dispatch.storing import SetAside
from venue.errors import VenueError
from venue.journal.store import Position, Store
from venue.server import forking
from venue.server.cache_database import Database, StoredDay
from venue.server.state_machine import StateMachine

log = logging.getLogger(__name__)

WORK_BETWEEN_SNAPSHOTS_S = 0.3
_WORK_FOR_A_LIVE_ORDER_S = 10e-6
_PUT_OFF_TIMES = 4
_WRITER_NICENESS = 10
_FREED_AT_ONCE, _FREEING_SHARE = 100, 0.25


class PendingSnapshot:
    """One on its way to disk."""

    def __init__(self, machine: StateMachine, stored: StoredDay, position: Position) -> None:
        self._machine, self._stored, self._position = machine, stored, position
        self._finished = SetAside(machine.state)
        self._marks = {comp_id: mark for comp_id, outbox in machine.outboxes.items() if (mark := outbox.mark())}

    def write(self, database: Database) -> list[dict[Any, Any] | list[Any]]:
        """The machine ends as `let_go` leaves it, so call this on a copy unless it can wait."""
        writer = database.begin_writing()
        writer.add_finished(self._stored, self._finished)
        for comp_id, outbox in self._machine.outboxes.items():
            writer.add_messages(comp_id, outbox, outbox.sent if comp_id in self._marks else [])
        gone = self.let_go()
        writer.commit(self._position, self._stored.day, self._machine.snapshot_of_memory())
        return gone

    def let_go(self) -> list[dict[Any, Any] | list[Any]]:
        self._stored.has_every_bit = True
        messages = [self._machine.outboxes[comp_id].let_go(mark) for comp_id, mark in self._marks.items()]
        return [*self._finished.let_go(self._stored), *messages]


class Cache:
    def __init__(self, data: Path, work_between_snapshots_s: float = WORK_BETWEEN_SNAPSHOTS_S) -> None:
        folder = data / "cache"
        try:
            folder.mkdir(mode=0o700, exist_ok=True)
            self._lock = os.open(folder / "lock", os.O_WRONLY | os.O_CREAT, 0o600)
        except OSError as error:
            raise VenueError(f"cannot use {folder}: {error.strerror}") from None
        fcntl.flock(self._lock, fcntl.LOCK_EX)  # the writer of a venue that was just killed may take a moment to die
        self.database = Database(folder)
        self._least_work_s = self._work_due_s = work_between_snapshots_s
        self._tended_work_s = 0.0
        self._stored: StoredDay | None = None
        self._writing: tuple[int, PendingSnapshot] | None = None
        self._to_free: list[dict[Any, Any] | list[Any]] = []

    def resume(self, store: Store) -> tuple[StateMachine, Position] | None:
        """The latest snapshot, if it is of this journal's latest segment."""
        latest = self.database.latest_snapshot()
        if latest is None or not store.can_resume(latest[0]):
            self.discard()
            return None
        position, day, snapshot = latest
        self._stored = StoredDay(self.database, day, is_empty=False)
        return StateMachine(snapshot, self.database, self._stored), position

    def discard(self) -> None:
        self._stop_writer()
        self.database.delete()
        self._stored = None

    def tend(self, machine: StateMachine, position: Position | None) -> None:
        """Call it between turns, when the journal has all that the machine has done."""
        self._free_some(machine.work_s - self._tended_work_s)
        self._tended_work_s = machine.work_s
        if self._writing is not None:
            self._collect(os.WNOHANG)
        elif machine.work_s >= self._work_due_s and position is not None:
            self.start(machine, position)

    def put_off(self) -> None:
        """For when members are already waiting behind a flood, and the fork would add to that."""
        self._work_due_s = max(self._work_due_s, self._least_work_s * _PUT_OFF_TIMES)

    def take_now(self, machine: StateMachine, position: Position) -> None:
        self.wait()
        self.start(machine, position)
        self.wait()

    def wait(self) -> None:
        self._collect(0)

    def begin(self, machine: StateMachine, position: Position) -> PendingSnapshot:
        machine.work_s, day = 0.0, machine.state.ledger.day
        if self._stored is None or self._stored.day != day:
            self._stored = StoredDay(self.database, day, is_empty=True)
        # A large book takes long to write, and must not keep a processor busy with that.
        live_orders = sum(len(trader.live) for trader in machine.state.traders.values())
        self._work_due_s = max(self._least_work_s, live_orders * _WORK_FOR_A_LIVE_ORDER_S)
        self.database.close()
        return PendingSnapshot(machine, self._stored, position)

    def close(self) -> None:
        self._stop_writer()
        self.database.close()
        os.close(self._lock)

    def start(self, machine: StateMachine, position: Position) -> None:
        snapshot = self.begin(machine, position)
        try:
            self._writing = forking.fork("a snapshot", lambda: self._write(snapshot), self._lock), snapshot
        except OSError as error:
            log.warning("a snapshot failed: %s", error)

    def _write(self, snapshot: PendingSnapshot) -> object:
        os.nice(_WRITER_NICENESS)  # members' requests come first
        return snapshot.write(self.database)

    def _collect(self, options: int) -> None:
        if self._writing is None:
            return
        child, snapshot = self._writing
        ended, status = os.waitpid(child, options)
        if ended:
            self._writing = None
            if status == 0:
                self._to_free += snapshot.let_go()

    def _stop_writer(self) -> None:
        if self._writing is not None:
            forking.kill(self._writing[0])
            self._writing = None

    def _free_some(self, work_s: float) -> None:
        """Freeing all at once would stop the loop. A share of each turn's own work is enough to keep up."""
        deadline_s = time.perf_counter() + work_s * _FREEING_SHARE
        while self._to_free:
            items = self._to_free[-1]
            if len(items) <= _FREED_AT_ONCE:
                self._to_free.pop()
            elif isinstance(items, list):
                del items[-_FREED_AT_ONCE:]
            else:
                for _ in range(_FREED_AT_ONCE):
                    items.popitem()
            if time.perf_counter() >= deadline_s:
                return

"""One seed's run: the production writer on a journal in memory, restarted at random, with every checker watching."""

import hashlib
from collections.abc import Iterator
from types import SimpleNamespace
from unittest import mock

from scripts.simulation.checkers import CHECKERS
from scripts.simulation.checkers.base import Checker, Outgoing
from scripts.simulation.dice import Dice
from scripts.simulation.market_setup import CONFIGURATION
from scripts.simulation.traffic import Traffic
from venue.engine.terms.events import Event
from venue.journal.records import Entry, Messages, Numbers, Record
from venue.journal.store import Position
from venue.market.calendar import parse_time
from venue.market.units import DAY, MILLISECOND
from venue.server import journal_writer
from venue.server.state_machine import StateMachine, Transmit, first_snapshot

_FIRST_START = parse_time("2027-01-04T09:30:00")
_RECORDS_AN_AUDIT = 100
_RECORDS_A_CHECKPOINT = 300  # on average, as is the next
_RECORDS_A_RESTART = 1200


class Failure(Exception):
    """A broken invariant, or an exception that escaped from the venue."""


class MemoryStore:
    def __init__(self, snapshot: bytes) -> None:
        self._segment = [snapshot]
        self.position: Position | None = None

    def can_resume(self, after: Position) -> bool:
        return False

    def read(self, after: Position | None = None) -> Iterator[bytes]:
        return iter(self._segment)

    def append(self, batch: bytes) -> None:
        self._segment.append(batch)

    def begin_segment(self, snapshot: bytes) -> None:
        self._segment = [snapshot]

    def keep_alive(self) -> None:
        """Nobody else watches it."""

    def close(self) -> None:
        """It holds nothing but memory."""


class _WatchedJournalWriter(journal_writer.JournalWriter):
    """Shows the checkers every record, including those that a start makes."""

    def __init__(self, store: MemoryStore, machine: StateMachine, checkers: list[Checker]) -> None:
        self._checkers = checkers
        super().__init__(store, machine, CONFIGURATION, machine.state.now)

    def record(self, entry: Entry, transmit: Transmit | None = None, at: int | None = None) -> None:
        def note(outgoing: Outgoing) -> dict[str, Numbers]:
            sent.update(outgoing)
            return self.machine.number_offline(outgoing)

        sent: Outgoing = {}
        for checker in self._checkers:
            checker.before_record(entry, at or 0)
        super().record(entry, note, at)
        for checker in self._checkers:
            checker.after_record(self._batch[-1], sent)


class Digest(Checker):
    """Checks nothing: hashes every event and outgoing message, so that two runs can be compared."""

    def __init__(self) -> None:
        self.hash = hashlib.sha256()

    def after_command(self, events: list[Event]) -> None:
        self.hash.update(repr(events).encode())

    def after_record(self, record: Record, sent: Outgoing) -> None:
        self.hash.update(repr(sorted(sent.items())).encode())


class Simulation:
    def __init__(self, seed: int, checkers: list[Checker] | None = None) -> None:
        self.seed = seed
        self.checkers = [make() for make in CHECKERS] if checkers is None else checkers
        self.commands = 0
        """Messages, console lines, logons, disconnections, repricings and moves of the clock."""
        self.restarts = 0
        self._dice = Dice(seed)
        self._entry: Entry | None = None
        self._store = MemoryStore(first_snapshot(CONFIGURATION, _FIRST_START + self._dice.below(730) * DAY, seed))

    def run(self, commands: int) -> None:
        """A longer run of the same seed begins with the same commands."""
        wall_clock = SimpleNamespace(time_ns=lambda: _FIRST_START + self.commands * 10 * MILLISECOND)
        try:
            with mock.patch.object(journal_writer, "time", wall_clock):
                self._run(commands)
        except Exception as error:
            entry = repr(self._entry).replace("\\x01", "|")
            raise Failure(
                f"seed {self.seed} failed at command {self.commands}: {type(error).__name__}: {error}\n"
                f"The latest entry: {entry}\n"
                f"Repeat it with: python -m scripts.simulation --seed {self.seed} --commands {self.commands}"
            ) from error

    def _run(self, commands: int) -> None:
        dice, traffic, records = self._dice, Traffic(self._dice), 0
        venue = self._start()
        while self.commands < commands:
            for entry, time in traffic.next_entries(venue.machine.gateway.adapter.peers):
                self._entry = entry
                self.commands += len(entry.texts) if isinstance(entry, Messages) else 1
                venue.record(entry, at=time)
            venue.commit()
            venue.checkpoint_if_new_day()
            records += 1
            if records % _RECORDS_AN_AUDIT == 0:
                self._audit()
            if dice.chance(1 / _RECORDS_A_CHECKPOINT):
                venue.checkpoint()
            if dice.chance(1 / _RECORDS_A_RESTART):
                if dice.chance(0.5):
                    venue.checkpoint()  # a clean stop; otherwise a crash, and a replay
                self._audit()
                self.restarts += 1
                venue = self._start()
        self._audit()

    def _start(self) -> journal_writer.JournalWriter:
        machine = journal_writer.recover(self._store)
        assert machine is not None, "the store begins with a snapshot"
        self._dice.state = machine.state
        for checker in self.checkers:
            checker.start(machine)
        machine.gateway.observers += [checker.after_command for checker in self.checkers]
        return _WatchedJournalWriter(self._store, machine, self.checkers)

    def _audit(self) -> None:
        for checker in self.checkers:
            checker.audit()

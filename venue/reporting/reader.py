"""Replays journal files without changing them, and tells a listener what happened and why."""

from collections.abc import Callable, Generator, Iterator
from contextlib import closing
from datetime import date
from pathlib import Path

from attrs import frozen

from venue.engine.state import State
from venue.engine.terms.events import DayEnded, Event
from venue.errors import VenueError
from venue.journal.frames import read_frames
from venue.journal.records import Messages, Record
from venue.reporting.causes import Cause
from venue.reporting.refusals import Refusals
from venue.server.state_machine import StateMachine, decode_batch

Progress = Callable[[int, int], None]
"""Takes the bytes done and the bytes in all."""


@frozen
class Moment:
    """What one command or timer did. `state` is as it stands just afterwards, and moves on with the replay."""

    record: int
    day: date
    cause: Cause
    events: list[Event]
    state: State


class Listener:
    def begin(self, state: State) -> None:
        """The state that the replay starts from."""

    def hear(self, moment: Moment) -> None:
        """Called for each moment, in order."""


def opening_state(path: Path) -> State:
    with closing(_frames(path)) as frames:
        return StateMachine(next(frames)[0]).state


class Reader:
    """Checks every digest, and that each segment follows from the one before. Records are numbered from 1."""

    _machine: StateMachine
    _refusals: Refusals

    def __init__(self, paths: list[Path], listener: Listener | None = None, progress: Progress | None = None) -> None:
        self.count = 0
        self.listener = listener
        self._paths, self._progress = paths, progress
        self._sender = ""

    @property
    def state(self) -> State:
        return self._machine.state

    @property
    def was_split(self) -> bool:
        """Whether it has come to where a whole market went on as partitions."""
        return bool(self._machine.gateway.split_into)

    def run(self) -> None:
        for _ in self.steps():
            pass

    def steps(self) -> Iterator[int]:
        """Pauses at the first snapshot and after each record, with the number of records replayed."""
        done_bytes, total_bytes = 0, sum(path.stat().st_size for path in self._paths)
        for index, path in enumerate(self._paths):
            frames = _frames(path)
            snapshot, offset = next(frames)
            machine = StateMachine(snapshot)
            if index:
                self._check_join(self._paths[index - 1], path, machine)
            self._machine = machine
            machine.gateway.observers.append(self._observe)
            if not index:
                if self.listener:
                    self.listener.begin(self.state)
                yield 0
            for batch, offset in frames:
                for record in decode_batch(batch):
                    self._replay(path, record)
                    yield self.count
                if self._progress:
                    self._progress(done_bytes + offset, total_bytes)
            done_bytes += offset

    def _check_join(self, earlier: Path, later: Path, machine: StateMachine) -> None:
        if int(later.stem) != int(earlier.stem) + 1:
            raise VenueError(f"the journal has a gap: {later.name} follows {earlier.name}")
        if machine.gateway.save() != self._machine.gateway.save():
            raise VenueError(f"{earlier} does not end in the state that {later.name} begins with")

    def _replay(self, path: Path, record: Record) -> None:
        self.count += 1
        adapter, entry = self._machine.gateway.adapter, record.entry
        adapter.cause = ""
        request = entry if isinstance(entry, Messages) else Messages("", [])
        self._sender, self._refusals = request.comp_id, Refusals(request.texts)
        try:
            outgoing = self._machine.replay(record)
        except VenueError as error:
            raise VenueError(f"{path}, record {self.count}: {error}") from None
        if self.listener and self._sender:
            self._tell_refusals(outgoing.get(self._sender, []))

    def _observe(self, events: list[Event]) -> None:
        if self.listener is None:
            return
        adapter, day = self._machine.gateway.adapter, self.state.ledger.day
        sender = adapter.peers.by_comp_id.get(self._sender)
        if sender:
            self._refusals.leave_out(events)
            # What was refused earlier in this record is told first.
            self._tell_refusals(sender.outgoing)
        cause = Cause(adapter.cause, self._sender, sender.trader if sender else "")
        for index, event in enumerate(events):
            if isinstance(event, DayEnded):
                self._tell(event.day, cause, events[: index + 1])
                events = events[index + 1 :]
                break
        self._tell(day, cause, events)

    def _tell_refusals(self, answers: list[str]) -> None:
        trader = self._machine.gateway.adapter.peers.by_comp_id[self._sender].trader
        for request, refused in self._refusals.among(answers, trader or self._sender):
            self._tell(self.state.ledger.day, Cause(request, self._sender, trader), [refused])

    def _tell(self, day: date, cause: Cause, events: list[Event]) -> None:
        if self.listener:
            self.listener.hear(Moment(self.count, day, cause, events, self.state))


def _frames(path: Path) -> Generator[tuple[bytes, int], None, None]:
    try:
        yield from read_frames(path)
    except OSError as error:
        raise VenueError(f"cannot read {path}: {error.strerror}") from None

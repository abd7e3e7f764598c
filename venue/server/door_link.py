"""The core's end of the front door: what waits to go to it, and what it has been told of who may log on."""

import select
from collections.abc import Callable
from contextlib import suppress

import msgspec

from venue.door.packets import Kind, pack
from venue.door.questions import Question
from venue.errors import VenueError
from venue.market.door_limits import Limits
from venue.server.access import Access
from venue.server.child_process import RESTART_LIMIT, ChildProcess, Ended


def open_door(process: ChildProcess, access: Access) -> None:
    process.write(pack(Kind.SETUP, 0, msgspec.msgpack.encode(access.door_setup())))


class DoorLink:
    def __init__(self, process: ChildProcess, poller: "select.poll", access: Access) -> None:
        """The door has had its first Setup from `open_door`."""
        self.outdated: set[str] = set()
        """Accounts that the door may still know as they were, so that its word for them does not count."""
        self._process, self._poller, self._access = process, poller, access
        self._packets: list[bytes] = []
        self._awaited: dict[int, Callable[[bytes], None]] = {}  # as many as the console has questions waiting
        self._last_question = 0
        self._taken_bytes: dict[int, int] = {}
        setup = access.door_setup()
        self._accounts, self.limits = setup.accounts, msgspec.convert(setup.limits, Limits)
        self._unanswered_setups = 1
        poller.register(process.link, select.POLLIN)
        access.observers.append(self._set_up)

    def read(self) -> list[tuple[int, int, bytes]]:
        return self._process.read()

    def note_ready(self) -> None:
        self._unanswered_setups -= 1
        if not self._unanswered_setups:
            self.outdated.clear()

    def note_taken(self, number: int, size_bytes: int) -> None:
        """The door holds back a connection that is far ahead of this count. It need not hear of every request."""
        self._taken_bytes[number] = taken_bytes = self._taken_bytes.get(number, 0) + size_bytes
        if taken_bytes > self.limits.link_bytes // 4:
            self._write(pack(Kind.TAKEN, number, b"%d" % self._taken_bytes.pop(number)))

    def close(self, number: int) -> None:
        self._taken_bytes.pop(number, None)
        self.queue(Kind.CLOSE, number)

    def ask(self, question: Question, on_answer: Callable[[bytes], None]) -> None:
        self._last_question += 1
        self._awaited[self._last_question] = on_answer
        self.queue(Kind.QUESTION, self._last_question, msgspec.msgpack.encode(question))

    def note_answer(self, number: int, payload: bytes) -> None:
        self._awaited.pop(number)(payload)

    @property
    def is_awaited(self) -> bool:
        return bool(self._awaited)

    def queue(self, kind: Kind, number: int, payload: bytes = b"") -> None:
        self._packets.append(pack(kind, number, payload))

    def flush(self) -> None:
        """Call it only after the turn's commit."""
        if self._packets:
            self._write(b"".join(self._packets))
            self._packets.clear()

    def _write(self, packets: bytes) -> None:
        with suppress(Ended):  # The next read finds that out, after all that the door had passed on.
            self._process.write(packets)

    def restart(self) -> None:
        """End its connections first: the new door gives out their numbers again."""
        self._poller.unregister(self._process.link)
        if not self._process.restart():
            raise VenueError(f"the front door ended again after {RESTART_LIMIT}; the journal is whole")
        self._poller.register(self._process.link, select.POLLIN)
        self._packets.clear()
        self._awaited.clear()
        self._unanswered_setups = 0
        self._set_up()

    def _set_up(self) -> None:
        setup = self._access.door_setup()
        self.outdated |= {name for name, account in self._accounts.items() if setup.accounts.get(name) != account}
        self._accounts = setup.accounts
        self._unanswered_setups += 1
        self.queue(Kind.SETUP, 0, msgspec.msgpack.encode(setup))

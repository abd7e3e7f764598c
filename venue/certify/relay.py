"""Stands between the member and the venue: records each message, and loses one or cuts the line when told to."""

import select
import socket
from collections.abc import Callable

from attrs import define

from venue.client import Message
from venue.client.message import WrongChecksum, take_frame
from venue.errors import VenueError

HOST = "127.0.0.1"
MAX_RECORD_BYTES = 1 << 24
_SEND_TIMEOUT_S = 10
_SECRET_TAGS = (91, 96, 554, 925, 1402, 1404)


@define(eq=False)
class RelayedMessage:
    from_member: bool
    message: Message
    lost: bool = False

    def __str__(self) -> str:
        return f"{'>' if self.from_member else '<'} {self.message!r}{' (lost on purpose)' if self.lost else ''}"


class Relay:
    """Carries one connection at a time, and only inside `pump`: nothing moves while a step sets its scene."""

    def __init__(self, port: int) -> None:
        try:
            self._listener = socket.create_server((HOST, port))
        except OSError as fault:
            raise VenueError(f"cannot listen on {HOST}:{port}: {fault.strerror}; choose another --port") from None
        self.port: int = self._listener.getsockname()[1]
        self.venue_port = 0
        self.record: list[RelayedMessage] = []
        self.garbled = 0  # connections that were cut because their bytes were not FIX
        self.logged_on_as = ""
        self.lose_next: Callable[[RelayedMessage], bool] | None = None
        self._ends: dict[socket.socket, bytearray] = {}  # the member's, then the venue's
        self._recorded_bytes = 0

    def pump(self, wait_s: float) -> None:
        for end in select.select(list(self._ends) or [self._listener], [], [], wait_s)[0]:
            try:
                if end is self._listener:
                    self._accept()
                elif end in self._ends:
                    self._carry(end)
            except OSError:
                self.cut()
            except ValueError:
                self.garbled += 1
                self.cut()

    def cut(self) -> None:
        for end in self._ends:
            end.close()
        self._ends.clear()
        self.logged_on_as = ""

    def close(self) -> None:
        self.cut()
        self._listener.close()

    def _accept(self) -> None:
        self._ends[self._listener.accept()[0]] = bytearray()
        self._ends[socket.create_connection((HOST, self.venue_port), _SEND_TIMEOUT_S)] = bytearray()
        for end in self._ends:
            end.settimeout(_SEND_TIMEOUT_S)
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)

    def _carry(self, source: socket.socket) -> None:
        member, venue = self._ends
        if not (data := source.recv(1 << 16)):
            self.cut()
            return
        self._ends[source] += data
        while True:
            try:
                raw = take_frame(self._ends[source])
            except WrongChecksum as garbled:
                if source is member:
                    raise
                self._note(False, garbled.raw).lost = True  # the venue did that on purpose
                member.sendall(garbled.raw)
                continue
            if raw is None:
                return
            if not self._note(source is member, raw).lost:
                (venue if source is member else member).sendall(raw)

    def _note(self, from_member: bool, raw: bytes) -> RelayedMessage:
        self._recorded_bytes += len(raw)
        if self._recorded_bytes > MAX_RECORD_BYTES:
            raise VenueError(f"the connection carried more than {MAX_RECORD_BYTES >> 20} MiB, too much to record")
        masked = ((tag, "***" if tag in _SECRET_TAGS else value) for tag, value in Message.parse(raw).pairs)
        seen = RelayedMessage(from_member, Message(masked))
        if self.lose_next and self.lose_next(seen):
            seen.lost, self.lose_next = True, None
        if not from_member and seen.message.type in ("A", "5"):
            self.logged_on_as = seen.message[56] if seen.message.type == "A" else ""
        self.record.append(seen)
        return seen

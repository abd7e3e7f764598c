"""The door's end of the link to the core, with its back-pressure."""

import asyncio
import time
from collections.abc import Callable
from typing import Final, Protocol, cast

from venue.door.limits import Limits, TokenBucket
from venue.door.packets import Kind, Unpacker, pack

# Every read in the process lands here and is copied out at once, which saves allocating a large buffer for each.
READ_BUFFER = memoryview(bytearray(256 << 10))
_REPORTS: Final = Kind.REPORTS
_MESSAGES: Final = frozenset([Kind.DATA, Kind.REPORTS])


class Member(Protocol):
    def deliver(self, messages: bytes, only_reports: bool) -> None: ...
    def close(self) -> None: ...
    def set_reading(self, is_reading: bool) -> None: ...


class CoreLink(asyncio.BufferedProtocol):
    def __init__(self) -> None:
        self.setup: asyncio.Future[bytes | None] = asyncio.get_running_loop().create_future()
        self.ended = asyncio.Event()
        self._unpacker = Unpacker()
        self._members: dict[int, Member] = {}
        self._last_number = 0
        self._untaken_bytes: dict[int, int] = {}  # by connection: passed on, and not yet said to be handled
        self._unreported = 0
        self._early_setups: list[bytes] = []  # in the same read as the first
        self._take_setup: Callable[[bytes], None] | None = None

    def start(self, limits: Limits, take_setup: Callable[[bytes], None], answer: Callable[[bytes], bytes]) -> None:
        self._answer = answer
        self._most_untaken_bytes = limits.link_bytes
        self._notices = TokenBucket(limits.notices, limits.notice_window_ms)
        self._write(pack(Kind.READY))
        self._take_setup = take_setup
        while self._early_setups:
            self._on_setup(self._early_setups.pop(0))

    def _on_setup(self, payload: bytes) -> None:
        if not self.setup.done():
            self.setup.set_result(payload)
        elif self._take_setup is None:
            self._early_setups.append(payload)
        else:
            self._take_setup(payload)
            self._write(pack(Kind.READY))

    def open(self, member: Member, comp_id: str, logon: bytes, new_password_hash: str = "") -> int:
        number = self._last_number = self._last_number + 1
        self._members[number], self._untaken_bytes[number] = member, len(logon)
        password = pack(Kind.PASSWORD, number, new_password_hash.encode()) if new_password_hash else b""
        self._write(pack(Kind.OPEN, number, comp_id.encode()) + password + pack(Kind.DATA, number, logon))
        return number

    def send(self, number: int, payloads: list[bytes]) -> None:
        self._write(b"".join([pack(Kind.DATA, number, payload) for payload in payloads]))
        self._untaken_bytes[number] += sum(map(len, payloads))
        if self.is_holding_back(number):
            self._members[number].set_reading(False)

    def is_holding_back(self, number: int) -> bool:
        return self._untaken_bytes.get(number, 0) > self._most_untaken_bytes

    def ask_for_logout(self, number: int, reason: str) -> None:
        self._write(pack(Kind.LOGOUT, number, reason.encode()))

    def set_resending(self, number: int, is_resending: bool) -> None:
        self._write(pack(Kind.RESUME if is_resending else Kind.PAUSE, number))

    def close(self, number: int) -> None:
        self._untaken_bytes.pop(number, None)
        if self._members.pop(number, None):
            self._write(pack(Kind.CLOSE, number))

    def notice(self, number: int, line: str) -> None:
        if not self._notices.take(time.monotonic()):
            self._unreported += 1
            return
        if self._unreported:
            line += f" ({self._unreported} earlier notices were left out)"
            self._unreported = 0
        self._write(pack(Kind.NOTICE, number, line.encode()))

    def _write(self, packets: bytes) -> None:
        if not self._transport.is_closing():
            self._transport.write(packets)

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)

    def get_buffer(self, sizehint: int) -> memoryview:
        return READ_BUFFER

    def buffer_updated(self, nbytes: int) -> None:
        for kind, number, payload in self._unpacker.feed(bytes(READ_BUFFER[:nbytes])):
            if kind in _MESSAGES and number in self._members:
                self._members[number].deliver(payload, kind == _REPORTS)
            elif kind == Kind.TAKEN and number in self._members:
                self._untaken_bytes[number] -= int(payload)
                self._members[number].set_reading(not self.is_holding_back(number))
            elif kind == Kind.CLOSE and number in self._members:
                self._members.pop(number).close()
            elif kind == Kind.QUESTION:
                self._write(pack(Kind.ANSWER, number, self._answer(payload)))
            elif kind == Kind.SETUP:
                self._on_setup(payload)

    def eof_received(self) -> None:
        self._transport.abort()

    def connection_lost(self, exc: Exception | None) -> None:
        if not self.setup.done():
            self.setup.set_result(None)
        self.ended.set()

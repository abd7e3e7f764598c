"""One peer's socket, from accept to close."""

import asyncio
import socket
import ssl
import time
from contextlib import suppress
from typing import NamedTuple, Protocol, cast

from venue.door.accounts import Accounts
from venue.door.advice import advice
from venue.door.core_link import READ_BUFFER, CoreLink
from venue.door.framing import check_checksum, measure, read_fields, to_network
from venue.door.limits import Limits
from venue.door.link import Account
from venue.door.logon import Logon, logout, read_logon
from venue.door.questions import WireFault
from venue.door.recorder import Recorder, Tape
from venue.door.refusal import Refusal, printable
from venue.door.saboteur import Saboteur
from venue.door.session import Session
from venue.door.tls import common_names
from venue.fix.wire import VENUE_COMP_ID

_LONGEST_ID = 64
_READ_BYTES = 16 << 10  # checking more at once would keep the other members waiting
_RESEND_BACKLOG_BYTES = 1 << 20


class Admission(NamedTuple):
    session: Session
    new_password_hash: str
    refusal: Refusal | None  # of a NewPassword, for a member that can be told why only inside its session


class Server(Protocol):
    """What a connection needs of the server that accepted it."""

    limits: Limits
    tls: ssl.SSLContext | None
    accounts: Accounts
    core_link: CoreLink
    recorder: Recorder
    faults: dict[str, list[WireFault]] | None  # by connection; None unless the venue allows them

    async def admit(self, connection: "Connection", logon: Logon, account: Account | None) -> Admission: ...
    def release(self, connection: "Connection") -> None: ...
    def forget(self, connection: "Connection") -> None: ...


class Connection(asyncio.BufferedProtocol):
    """Anonymous, in session, leaving if the door ends the session, and closing. It may go to closing from any."""

    def __init__(self, door: Server, peer: socket.socket, address: str) -> None:
        self.address = address
        self.comp_id = ""  # only a claim until there is a session
        self.number = 0
        self.is_proving = False
        self.is_leaving = False  # refused, and waiting for the venue's Logout
        self.session_over = asyncio.Event()
        self._door, self._limits, self._socket = door, door.limits, peer
        self._loop = asyncio.get_running_loop()
        self._transport: asyncio.Transport | None = None
        self._session: Session | None = None
        self._is_closing = False
        self._version = ""
        self._reply_ids = "", ""  # SenderCompID and TargetCompID, for a Logout that refuses the Logon
        self.carries_on = False
        self._greeting = b""
        self._tape = Tape(door.recorder)
        self._inbound: Saboteur | None = None
        self.outbound: Saboteur | None = None
        self._read_buffer = READ_BUFFER[:_READ_BYTES]
        self._timer = self._loop.call_later(self._limits.logon_ms / 1000, self._time_out)
        self._task: asyncio.Task[None] = self._loop.create_task(self._shake_hands())

    async def _shake_hands(self) -> None:
        try:
            await self._loop.connect_accepted_socket(lambda: self, self._socket, ssl=self._door.tls)
        except OSError as error:
            self._notice(f"Tls: the handshake failed: {getattr(error, 'reason', None) or 'the peer hung up'}")
            self.abort()

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        self._transport = cast(asyncio.Transport, transport)
        self._transport.set_write_buffer_limits(min(_RESEND_BACKLOG_BYTES, self._limits.backlog_bytes // 4))

    def pause_writing(self) -> None:
        """A long resend must not fill the backlog of a member that reads slowly."""
        if self._session:
            self._door.core_link.set_resending(self.number, False)

    def resume_writing(self) -> None:
        if self._session:
            self._door.core_link.set_resending(self.number, True)

    def get_buffer(self, sizehint: int) -> memoryview:
        return self._read_buffer

    def buffer_updated(self, nbytes: int) -> None:
        if self._session:
            self._receive(bytes(READ_BUFFER[:nbytes]))
        elif not self._is_closing:
            self._tape.hold(bytes(READ_BUFFER[:nbytes]))
            self._greeting += READ_BUFFER[:nbytes]
            try:
                self._look_for_logon()
            except Refusal as refusal:
                self.refuse(refusal)

    def _look_for_logon(self) -> None:
        if self.is_proving or not (extent := measure(self._greeting, 0, self._limits.logon_bytes)):
            return
        self._version, body_start, end = extent
        if end > len(self._greeting):
            return
        greeting, self._greeting = self._greeting, self._greeting[end:]
        fields = read_fields(greeting, 0, body_start, end, checks_checksum=False)
        given = dict(fields)
        self.comp_id = printable(given.get(49, b""))
        self._reply_ids = printable(given.get(56, b""), _LONGEST_ID), printable(given.get(49, b""), _LONGEST_ID)
        self.carries_on = given.get(141) != b"Y" and given.get(34, b"1") != b"1"
        self._tape.name = self._reply_ids[1]
        self._tape.is_known = self._door.accounts.get(self._tape.name) is not None
        if fields[0][1] != b"A":
            raise Refusal("LogonFirst: the first message must be a Logon")
        sender, target = (given.get(tag, b"").decode("latin-1") for tag in (49, 56))
        name, settings = self._door.accounts.find(self._version, sender, target)
        if name:
            self._tape.name, self._tape.is_known = name, True
        if settings.validation.checks_checksum:
            check_checksum(greeting, 0, end)
        logon = read_logon(self._version, name, settings, fields, time.time())
        certificate = self._transport.get_extra_info("peercert") if self._transport else None
        if certificate is not None and common_names(certificate) != [sender]:
            raise Refusal("Certificate: the client certificate's common name is not the SenderCompID")
        self.is_proving = True
        self._timer.cancel()
        self.set_reading(False)
        self._task = self._loop.create_task(self._log_on(logon, self._door.accounts.get(name)))

    async def _log_on(self, logon: Logon, account: Account | None) -> None:
        try:
            self._session, new_password_hash, late_refusal = await self._door.admit(self, logon, account)
        except Refusal as refusal:
            self.refuse(refusal)
            return
        self.comp_id = logon.name
        self._tape.came_in(b"")
        if self._door.faults is not None:
            faults = self._door.faults.setdefault(logon.name, [])
            self._inbound = Saboteur(faults, True, self._take_in, self._lose)
            self.outbound = Saboteur(faults, False, self._write, self._tape.went_out)
        self.set_reading(True)
        self.number = self._door.core_link.open(self, logon.name, logon.frame, new_password_hash)
        if late_refusal:
            self.refuse(late_refusal)
        early, self._greeting = self._greeting, b""
        self._relay(self._session, early)

    def _receive(self, data: bytes) -> None:
        if self._inbound is None or self._inbound.is_idle:
            self._take_in(data, "")
        else:
            self._inbound.feed(data)

    def _take_in(self, data: bytes, note: str) -> None:
        self._tape.came_in(data)
        if note:
            self._tape.note(note)
        if self._session:
            self._relay(self._session, data)

    def _lose(self, message: bytes, note: str) -> None:
        self._tape.came_in(message)
        self._tape.note(note)

    def _relay(self, session: Session, data: bytes) -> None:
        if self.is_leaving:
            return
        payloads, refusal = session.from_member(data, time.monotonic())
        if payloads:
            self._door.core_link.send(self.number, payloads)
        if session.skipped:
            self._notice(f"{session.skipped[0]}; skipped")
            session.skipped.clear()
        if refusal:
            self.refuse(refusal)

    def deliver(self, messages: bytes, only_reports: bool) -> None:
        if self._session:
            data = to_network(messages) if only_reports else self._session.from_venue(messages)
            if self.outbound is None or self.outbound.is_idle:
                self._write(data, "")
            else:
                self.outbound.feed(data)

    def _write(self, data: bytes, note: str) -> None:
        if self._transport and not self._transport.is_closing():
            self._transport.write(data)
            self._tape.went_out(data, note)
            if self._transport.get_write_buffer_size() > self._limits.backlog_bytes:
                self._notice(f"SlowReader: more than {self._limits.backlog_bytes} bytes are waiting to be read")
                self._relay_unread()
                self.abort()

    def end_faults(self) -> None:
        for saboteur in filter(None, (self._inbound, self.outbound)):
            saboteur.release()
            saboteur.feed(b"")

    def set_reading(self, is_reading: bool) -> None:
        if self._transport and not self._transport.is_closing():
            is_reading = is_reading and not self.is_leaving
            (self._transport.resume_reading if is_reading else self._transport.pause_reading)()

    def _time_out(self) -> None:
        self.refuse(Refusal(f"LogonTimeout: no Logon within {self._limits.logon_ms} ms"))

    def refuse(self, refusal: Refusal) -> None:
        self._notice(str(refusal))
        if self._session:
            # The member counts a Logout, so only the venue may number it.
            self.is_leaving = True
            self.set_reading(False)
            self._door.core_link.ask_for_logout(self.number, str(refusal))
            self._timer = self._loop.call_later(self._limits.close_ms / 1000, self.close)
            return
        # A peer that has not shown a FIX version gets no FIX. One that is carrying on its sequence would count our
        # Logout, and so skip a report at its next Logon.
        if self._version and not self.carries_on and self._transport and not self._transport.is_closing():
            sender, target = self._reply_ids[0] or VENUE_COMP_ID, self._reply_ids[1] or "UNKNOWN"
            self._write(logout(self._version, sender, target, str(refusal), time.time_ns()), "")
        self.close()

    def _notice(self, text: str) -> None:
        cure = "" if self._session else advice(text, self._door.accounts.by_name, *self._reply_ids[::-1])
        self._tape.note(f"{text}. What to change: {cure}" if cure else text)
        name = printable(self.comp_id.encode("latin-1")) or "a peer"
        self._door.core_link.notice(self.number, f"{name} at {self.address}: {text}")

    def close(self, linger: bool = True) -> None:
        """Sends what is owed, within a time limit."""
        if self._transport is None:
            self.abort()
            return
        self._end()
        self._timer = self._loop.call_later(self._limits.close_ms / 1000, self.abort)
        if linger and self._transport.can_write_eof():
            # Closing with input unread would reset the connection, and the peer might lose our last words.
            self.set_reading(True)
            with suppress(OSError):
                self._transport.write_eof()
        elif not self._transport.is_closing():
            self._transport.close()

    def abort(self) -> None:
        self._end()
        self._door.forget(self)
        if self._transport:
            self._transport.abort()
        else:
            self._task.add_done_callback(lambda _: self._socket.close())

    def eof_received(self) -> None:
        if not self._is_closing:
            self.close(linger=False)

    def connection_lost(self, exc: Exception | None) -> None:
        self._relay_unread()
        self._end()
        self._door.forget(self)

    def _relay_unread(self) -> None:
        """A failed write ends a transport while the member's last messages may still be in the socket."""
        if self._session and not self._door.tls:
            with suppress(OSError):
                self._receive(self._socket.recv(self._socket.getsockopt(socket.SOL_SOCKET, socket.SO_RCVBUF)))

    def _end(self) -> None:
        self._is_closing, self.is_proving, self.is_leaving = True, False, False
        self._timer.cancel()
        self._task.cancel()
        for saboteur in filter(None, (self._inbound, self.outbound)):
            saboteur.end()
        self._tape.note("")
        if self._session:
            self._session = None
            self._door.core_link.close(self.number)
            self._door.release(self)
            self.session_over.set()

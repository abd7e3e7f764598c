"""The listening sockets, and who is connected to them."""

import asyncio
import socket
import time
from collections import Counter
from contextlib import suppress

import msgspec

from venue.door import new_password, tls
from venue.door.accounts import Accounts
from venue.door.connection import Admission, Connection
from venue.door.core_link import CoreLink
from venue.door.credentials import Credentials
from venue.door.limits import Limits
from venue.door.link import Account, Setup
from venue.door.logon import Logon
from venue.door.questions import Answer, Question, TrafficQuestion, WireFault
from venue.door.recorder import Recorder
from venue.door.refusal import Refusal
from venue.door.saboteur import MOST_FAULTS
from venue.door.session import Session

_LAST_FLUSH_S = 1.0
_ACCEPT_RETRY_S = 0.1
_decode_question = msgspec.msgpack.Decoder(Question).decode


class Door:
    def __init__(self, setup: Setup, core_link: CoreLink) -> None:
        self.limits = limits = msgspec.convert(setup.limits, Limits)
        self.tls = tls.context(setup.tls) if setup.tls else None
        self.core_link = core_link
        self._credentials = Credentials(setup.accounts, limits)
        self.accounts = Accounts(setup.accounts)
        self._is_public = setup.is_public
        self.recorder = Recorder()
        self.faults: dict[str, list[WireFault]] | None = {} if setup.allows_faults else None
        self._members: dict[str, Connection] = {}
        self._anonymous: dict[Connection, None] = {}  # oldest first; those that are closing are here too

    def take_setup(self, payload: bytes) -> None:
        """A later one, whose limits are the same. The core ends the sessions that are gone."""
        setup = msgspec.msgpack.decode(payload, type=Setup)
        self.tls = tls.context(setup.tls) if setup.tls else None
        self.accounts, self._credentials.accounts = Accounts(setup.accounts), setup.accounts
        self.recorder.keep_only(list(setup.accounts))
        for name, connection in self._members.items():
            try:
                if name in setup.accounts and not connection.is_leaving:
                    self.accounts.check_address(name, connection.address)
            except Refusal as refusal:
                connection.refuse(refusal)

    def answer(self, payload: bytes) -> bytes:
        question, answer = _decode_question(payload), Answer()
        if isinstance(question, TrafficQuestion):
            answer = Answer(pieces=self.recorder.since(question.connection, question.after))
        elif isinstance(question, WireFault):
            answer = Answer(self._sabotage(question))
        else:
            self.recorder.forget()
            self._credentials.forget_failures()
            for faults in (self.faults or {}).values():
                faults.clear()
        return msgspec.msgpack.encode(answer)

    def _sabotage(self, fault: WireFault) -> str:
        """Returns why not, if it is not done."""
        if self.faults is None:
            return "NotAllowed: faults need a venue that was started with --faults"
        faults, connection = self.faults.setdefault(fault.connection, []), self._members.get(fault.connection)
        if fault.name == "clear":
            faults.clear()
            if connection:
                connection.end_faults()
        elif fault.name not in ("silence", "logout", "disconnect"):
            if len(faults) >= MOST_FAULTS:
                return f"TooMany: {fault.connection} has {MOST_FAULTS} faults waiting"
            faults.append(fault)
        elif connection is None or connection.outbound is None:
            return f"NotConnected: {fault.connection} is not logged on"
        elif fault.name == "silence":
            connection.outbound.hold(fault.span_ms)
        elif fault.name == "logout":
            connection.refuse(Refusal(f"Staged: {fault.text or 'logged out on purpose'}"))
        else:
            connection.abort()
        return ""

    async def accept_from(self, listener: socket.socket) -> None:
        loop = asyncio.get_running_loop()
        while True:
            try:
                peer, address = await loop.sock_accept(listener)
            except OSError as error:
                self.core_link.notice(0, f"cannot accept a connection: {error.strerror}")
                await asyncio.sleep(_ACCEPT_RETRY_S)
                continue
            with suppress(OSError):
                peer.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            while len(self._anonymous) >= max(self.limits.anonymous_connections, 1):
                self._evict()
            self._anonymous[Connection(self, peer, address[0])] = None
            await asyncio.sleep(0)  # A flood of connections must not keep the loop from those it has.

    def _evict(self) -> None:
        """Drops the oldest from the most crowded address, sparing if it can those whose Logon is being checked."""
        crowd = Counter(connection.address for connection in self._anonymous)
        victim = max(self._anonymous, key=lambda connection: (crowd[connection.address], not connection.is_proving))
        self.core_link.notice(0, f"a peer at {victim.address}: Crowded: dropped to make room for a new connection")
        victim.abort()

    async def admit(self, connection: Connection, logon: Logon, account: Account | None) -> Admission:
        self._check_unchanged(logon.name, account)
        if not logon.password and self.accounts.needs_password(logon.name):
            raise Refusal("BadCredentials: Password(554) is missing")
        await self._credentials.check(connection.address, logon)
        assert account is not None, "an unknown CompID has no right password"
        self._check_unchanged(logon.name, account)
        self.accounts.check_address(logon.name, connection.address)
        new_hash, refusal = "", None
        if logon.new_password is not None:
            refusal = new_password.refusal_of(logon.new_password, account, self._is_public)
            if refusal and not connection.carries_on:
                raise refusal
            new_hash = "" if refusal else await self._credentials.hash(logon.new_password)
        # The earlier connection may be closed already, with its last messages and its end still to be read.
        deadline_s = time.monotonic() + self.limits.logon_ms / 1000
        while holder := self._members.get(logon.name):
            with suppress(TimeoutError):
                async with asyncio.timeout(self.limits.reconnect_ms / 1000):
                    await holder.session_over.wait()
            is_behind = holder.is_leaving or self.core_link.is_holding_back(holder.number)
            may_be_draining = is_behind and time.monotonic() < deadline_s
            if not holder.session_over.is_set() and not may_be_draining:
                raise Refusal("AlreadyLoggedOn: this SenderCompID has a live connection")
        self._check_unchanged(logon.name, account)
        if not account.settings.is_open(time.time_ns()):
            raise Refusal("SessionClosed: it is outside this session's hours")
        del self._anonymous[connection]
        self._members[logon.name] = connection
        return Admission(Session(logon, account.settings, self.limits), new_hash, refusal)

    def _check_unchanged(self, name: str, account: Account | None) -> None:
        """A new Setup may come during any wait."""
        if self.accounts.get(name) != account:
            raise Refusal("Reloaded: this session's settings changed while its Logon was checked; log on again")

    def release(self, connection: Connection) -> None:
        del self._members[connection.comp_id]
        self._anonymous[connection] = None

    def forget(self, connection: Connection) -> None:
        self._anonymous.pop(connection, None)

    async def shut(self) -> None:
        for connection in [*self._anonymous, *self._members.values()]:
            connection.close(linger=False)
        deadline_s = time.monotonic() + _LAST_FLUSH_S
        while self._anonymous and time.monotonic() < deadline_s:
            await asyncio.sleep(0.005)


async def serve(listeners: list[socket.socket], link: socket.socket) -> None:
    """Runs until the core closes the link."""
    _, core_link = await asyncio.get_running_loop().connect_accepted_socket(CoreLink, link)
    setup = await core_link.setup
    if setup is None:
        return
    door = Door(msgspec.msgpack.decode(setup, type=Setup), core_link)
    core_link.start(door.limits, door.take_setup, door.answer)
    for listener in listeners:
        listener.setblocking(False)
    accepting = [asyncio.create_task(door.accept_from(listener)) for listener in listeners]
    await core_link.ended.wait()
    for task in accepting:
        task.cancel()
    await asyncio.wait(accepting)
    for listener in listeners:
        listener.close()
    await door.shut()

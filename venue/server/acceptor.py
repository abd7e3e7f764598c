"""The QuickFIX acceptor, kept off the network.

We hold the far end of each of its sockets. So we know when it has work, and nothing that it writes, not even a
heartbeat, leaves the venue before the journal has the sequence number.
"""

import contextlib
import fcntl
import operator
import socket
import termios
from functools import cache
from pathlib import Path
from typing import Any

import _quickfix
import msgspec
import quickfix

from venue import resources
from venue.fix.wire import FIX42, FIX44, FIXT
from venue.journal.records import Numbers
from venue.market.door_limits import Limits
from venue.market.session_settings import SessionSettings
from venue.market.sessions_file import Sessions
from venue.server.fix_session import FixSession, session_id
from venue.server.private_listener import PrivateListener
from venue.server.state_machine import StateMachine

# Few enough that a Unix socket takes them all; past that QuickFIX queues, and flushes one message a poll.
_BURST = 32
# QuickFIX needs up to three polls to notice that a socket has become writable or has closed.
_QUIET_POLLS = 3
_NO_BYTES = bytes(4)

_SETTINGS = {
    "ConnectionType": "acceptor",
    "SocketSendBufferSize": str(1 << 20),
    "NonStopSession": "Y",
    "PersistMessages": "N",
    "UseDataDictionary": "Y",
    "ValidateUserDefinedFields": "N",  # The front door has done that, and its stand-ins carry private tags.
    "DefaultApplVerID": "FIX.5.0SP2",
}
# For the session layer, and for application messages.
_DICTIONARIES = {FIX42: ("FIX42.xml",) * 2, FIX44: ("FIX44.xml",) * 2, FIXT: ("FIXT11.xml", "FIX50SP2.xml")}


class _Application(quickfix.Application):  # type: ignore[misc]
    """A message is valid only during its callback, and an exception here ends the process."""

    toApp = staticmethod(operator.is_)  # nothing to do, and a builtin does it without a Python frame

    def __init__(self) -> None:
        super().__init__()
        self.by_session_id: dict[str, FixSession] = {}
        self.received: list[str] = []
        self.sessions_to_poll: dict[str, FixSession] = {}

    def fromApp(self, message: Any, _: Any) -> None:
        self.received.append(_quickfix.Message_toString(message))

    def fromAdmin(self, message: Any, session_id: Any) -> None:
        self._mark_for_poll(session_id).before_session_message(message)

    def toAdmin(self, message: Any, session_id: Any) -> None:
        self._mark_for_poll(session_id).before_sending_session_message(message)

    def onLogout(self, session_id: Any) -> None:
        self._mark_for_poll(session_id)

    def onLogon(self, _: Any) -> None:
        pass

    def onCreate(self, _: Any) -> None:
        pass

    def _mark_for_poll(self, session_id: Any) -> FixSession:
        session = self.by_session_id[session_id.toString()]
        self.sessions_to_poll[session.comp_id] = session
        return session


def dictionaries_of(version: str) -> tuple[Any, Any]:
    transport, application = _DICTIONARIES[version]
    return _load(transport), _load(application)


@cache
def _load(name: str) -> Any:
    return quickfix.DataDictionary(str(resources.FOLDER / name))


class Acceptor:
    def __init__(self, sessions: Sessions, machine: StateMachine, data: Path) -> None:
        self._application = _Application()
        # QuickFIX cannot use port 0. This holds a free one until it has bound it.
        with socket.socket() as placeholder:
            placeholder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
            placeholder.bind(("127.0.0.1", 0))
            settings = _settings(sessions, placeholder.getsockname()[1])
            self._acceptor = quickfix.SocketAcceptor(self._application, quickfix.MemoryStoreFactory(), settings)
            self.poll = self._acceptor.poll
            self._listener = PrivateListener(data, self.poll)
        limits = msgspec.convert(sessions.door_limits, Limits)
        self.sessions: dict[str, FixSession] = {}
        for connection in sessions.connections:
            name, dictionaries = connection.comp_id, dictionaries_of(connection.version)
            self.sessions[name] = FixSession(connection, sessions.settings[name], limits, machine, dictionaries)
        self._application.by_session_id = {session.id.toString(): session for session in self.sessions.values()}
        self.sessions_to_poll = self._application.sessions_to_poll
        """The sessions in which something happened; the caller collects from them and clears this."""
        self._message = quickfix.Message()

    def open(self, session: FixSession) -> None:
        session.line, session.has_hung_up = self._listener.connect(), False
        self.collect(session)

    def reopen(self, session: FixSession) -> None:
        """For a reset inside a session: only a disconnection makes QuickFIX forget what it holds beyond a gap."""
        self.collect(session)
        self.close(session)
        self.open(session)

    def close(self, session: FixSession) -> None:
        if session.line is not None:
            session.line.close()
            session.line = session.resend = None
            self.collect(session)

    def feed(self, session: FixSession, data: bytes) -> list[str]:
        """Give QuickFIX whole messages; returns the application messages that it accepted, in sequence."""
        if session.comp_id in self.sessions_to_poll:
            self.collect(session)
        line, earlier_output, session.input = session.line, len(session.output), data
        with contextlib.suppress(ConnectionError):
            while line is not None and data:
                data = data[line.send(data) :]
                self.poll()
                while fcntl.ioctl(line, termios.TIOCOUTQ, _NO_BYTES) != _NO_BYTES:
                    self.poll()
        received, self._application.received = self._application.received, []
        if not received or session.comp_id in self.sessions_to_poll:
            self.sessions_to_poll[session.comp_id] = session
            session.after_session_message()
            if session.resend:
                self.collect(session)
                session.discard_gap_fill(earlier_output)
                session.resend_chunk()
        return received

    def transmit(self, outgoing: dict[str, list[str]]) -> dict[str, Numbers]:
        numbers = {}
        for comp_id, texts in outgoing.items():
            session = self.sessions[comp_id]
            first = session.quickfix.getExpectedSenderNum()
            is_flushed = True
            if session.line is not None and session.quickfix.isLoggedOn():
                is_flushed = self._send(session, texts)
            else:
                session.quickfix.setNextSenderMsgSeqNum(first + len(texts))
            numbers[comp_id] = session.numbers(first)
            if not is_flushed:
                self.sessions_to_poll[comp_id] = session
        return numbers

    def _send(self, session: FixSession, texts: list[str]) -> bool:
        message, target, (transport, application) = self._message, session.quickfix, session.dictionaries
        set_string, send = _quickfix.Message_setString, _quickfix.Session_send
        written = 0
        for start in range(0, len(texts), _BURST):
            burst = texts[start : start + _BURST]
            for text in burst:
                # Without the dictionaries groups are scrambled; without a trailer the last entry vanishes.
                set_string(message, text + "10=000\x01", False, transport, application)
                send(target, message)
            written += session.drain(start + len(burst) - written)
        return written == len(texts)

    def collect(self, session: FixSession) -> None:
        """Take everything that QuickFIX still holds for a session."""
        quiet = 0
        while quiet < _QUIET_POLLS:
            self.poll()
            pieces = len(session.output)
            session.drain()
            quiet = quiet + 1 if len(session.output) == pieces else 0


def _settings(sessions: Sessions, port: int) -> Any:
    settings = quickfix.SessionSettings()
    settings.set(_dictionary(_SETTINGS | {"SocketAcceptPort": str(port)}))
    for connection in sessions.connections:
        own = sessions.settings[connection.comp_id]
        settings.set(session_id(connection.version, own), _dictionary(_session_keys(connection.version, own)))
    return settings


def _session_keys(version: str, settings: SessionSettings) -> dict[str, str]:
    """The schedule and the resets are not QuickFIX's to do, because the journal must have each reset."""
    transport, application = (str(resources.FOLDER / name) for name in _DICTIONARIES[version])
    max_latency_s = settings.validation.max_latency_s
    return {
        "DataDictionary": application,
        "TransportDataDictionary": transport,
        "AppDataDictionary": application,
        "CheckLatency": "N" if max_latency_s is None else "Y",
        "MaxLatency": str(max_latency_s or 0),
        "SendNextExpectedMsgSeqNum": "Y" if settings.sends_next_expected else "N",
        "SendRedundantResendRequests": "Y" if settings.sends_redundant_resend_requests else "N",
        "TimestampPrecision": str(settings.timestamp_digits),
        "LogoutTimeout": str(settings.logout_timeout_s),
    }


def _dictionary(keys: dict[str, str]) -> Any:
    dictionary = quickfix.Dictionary()
    for key, value in keys.items():
        dictionary.setString(key, value)
    return dictionary

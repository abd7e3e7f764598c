"""The QuickFIX acceptor, kept off the network.

We hold the far end of each of its sockets. So we know when it has work, and nothing that it writes, not even a
heartbeat, leaves the venue before the journal has the sequence number.
"""

import contextlib
import fcntl
import socket
import termios
from functools import cache
from pathlib import Path
from typing import Any

import _quickfix
import msgspec
import quickfix

from venue import resources
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.fix.wire import FIX42, FIX44, FIXT, timestamp
from venue.journal.records import Numbers
from venue.market.door_limits import Limits
from venue.market.sessions_file import Sessions
from venue.market.units import MILLISECOND
from venue.server import framer
from venue.server.callbacks import Callbacks
from venue.server.fix_session import FixSession, session_id
from venue.server.private_listener import PrivateListener
from venue.server.state_machine import StateMachine

# Few enough that a Unix socket takes them all; past that QuickFIX queues, and flushes one message a poll.
_BURST = 32
# QuickFIX needs up to three polls to notice that a socket has become writable or has closed.
_QUIET_POLLS = 3
_MOST_ACCEPTORS = 100  # each holds four descriptors
_NO_BYTES = bytes(4)
_SHOW_BUSY_EVERY = 100 * MILLISECOND
_NOTHING = "35=B\x01"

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


def dictionaries_of(version: str) -> tuple[Any, Any]:
    transport, application = _DICTIONARIES[version]
    return _load(transport), _load(application)


@cache
def _load(name: str) -> Any:
    return quickfix.DataDictionary(str(resources.FOLDER / name))


class Acceptor:
    """QuickFIX fixes an acceptor's sessions as it starts, so each reload that adds some adds one of its acceptors."""

    def __init__(self, sessions: Sessions, machine: StateMachine, data: Path) -> None:
        self._application, self._machine, self._data = Callbacks(), machine, data
        self._listeners: list[PrivateListener] = []
        self._listener_of: dict[str, PrivateListener] = {}  # by session ID, with those that were removed
        self.sessions: dict[str, FixSession] = {}
        self.sessions_to_poll = self._application.sessions_to_poll
        """The sessions in which something happened; the caller collects from them and clears this."""
        self._message = quickfix.Message()
        self.prepare(sessions)
        self.adopt(sessions, [])

    def check_room(self, sessions: Sessions) -> None:
        if len(self._listeners) >= _MOST_ACCEPTORS and self._unknown(sessions):
            raise Refusal("NeedsRestart", f"{_MOST_ACCEPTORS - 1} reloads have added connections since the last start")

    def prepare(self, sessions: Sessions) -> None:
        """Has QuickFIX create the sessions that it lacks. Nobody can reach them before `adopt`."""
        if not (unknown := self._unknown(sessions)):
            return
        try:
            # QuickFIX cannot use port 0. This holds a free one until it has bound it.
            with socket.socket() as placeholder:
                placeholder.setsockopt(socket.SOL_SOCKET, socket.SO_REUSEADDR, 1)
                placeholder.bind(("127.0.0.1", 0))
                settings = _settings(unknown, placeholder.getsockname()[1])
                acceptor = quickfix.SocketAcceptor(self._application, quickfix.MemoryStoreFactory(), settings)
                listener = PrivateListener(self._data, f"acceptor{len(self._listeners)}", acceptor.poll)
        except (OSError, quickfix.FIXException) as error:
            raise VenueError(f"QuickFIX cannot start the sessions: {error}") from None
        self._listeners.append(listener)
        self._listener_of |= {one.toString(): listener for one in unknown}

    def adopt(self, sessions: Sessions, ended: list[str]) -> None:
        """The ended ones are closed, and their numbers journaled. The others keep their lines and numbers."""
        for name in ended:
            del self.sessions[name]
            self.sessions_to_poll.pop(name, None)
        limits = msgspec.convert(sessions.door_limits, Limits)
        for connection in sessions.connections:
            name, version = connection.comp_id, connection.version
            settings = sessions.settings[name]
            if name in self.sessions:
                self.sessions[name].configure(connection, settings)
            else:
                key = session_id(version, settings).toString()
                self.sessions[name] = self._application.by_session_id[key] = FixSession(
                    connection, settings, limits, self._listener_of[key], self._machine, dictionaries_of(version)
                )

    def _unknown(self, sessions: Sessions) -> list[Any]:
        ids = [session_id(c.version, sessions.settings[c.comp_id]) for c in sessions.connections]
        return [one for one in ids if one.toString() not in self._listener_of]

    def poll(self) -> None:
        for listener in self._listeners:
            listener.poll()

    def open(self, session: FixSession) -> None:
        session.line, session.has_hung_up = session.listener.connect(), False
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
                session.listener.poll()
                while fcntl.ioctl(line, termios.TIOCOUTQ, _NO_BYTES) != _NO_BYTES:
                    session.listener.poll()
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
        numbers, now = {}, self._machine.wall_time
        for comp_id, texts in outgoing.items():
            session = self.sessions[comp_id]
            target = session.quickfix
            is_online = session.line is not None and _quickfix.Session_isLoggedOn(target)
            if is_online and texts and comp_id in self.sessions_to_poll:
                self.collect(session)  # what QuickFIX has numbered already goes first
            first = _quickfix.Session_getExpectedSenderNum(target)
            if is_online and texts:
                self._write(session, texts, first, now)
            _quickfix.Session_setNextSenderMsgSeqNum(target, first + len(texts))
            numbers[comp_id] = session.numbers(first, first + len(texts))
        return numbers

    def _write(self, session: FixSession, texts: list[str], first: int, now: int) -> None:
        if not 0 <= now - session.shown_busy_at < _SHOW_BUSY_EVERY:
            # QuickFIX times its heartbeats from the last message that it framed, so it frames one that goes nowhere.
            session.shown_busy_at, kept = now, len(session.output)
            self._send(session, [_NOTHING], first)
            del session.output[kept:]
        times, done = f"52={timestamp(now, session.settings.timestamp_digits).rstrip('.')}\x01", 0
        while done < len(texts):
            frames, start = session.framer.frames(texts, done, first + done, times)
            session.output.append(frames)
            done = start
            while done < len(texts) and done - start < _BURST and not texts[done].startswith(framer.KINDS):
                done += 1
            if done > start:
                self._send(session, texts[start:done], first + start)

    def _send(self, session: FixSession, texts: list[str], first: int) -> None:
        message, target, (transport, application) = self._message, session.quickfix, session.dictionaries
        target.setNextSenderMsgSeqNum(first)
        for text in texts:
            # Without the dictionaries groups are scrambled; without a trailer the last entry vanishes.
            _quickfix.Message_setString(message, text + "10=000\x01", False, transport, application)
            _quickfix.Session_send(target, message)
        # It has just sent, so these polls cannot bring a heartbeat.
        if session.drain(len(texts)) != len(texts):
            self.collect(session)

    def collect(self, session: FixSession) -> None:
        """Take everything that QuickFIX still holds for a session."""
        quiet = 0
        while quiet < _QUIET_POLLS:
            session.listener.poll()
            pieces = len(session.output)
            session.drain()
            quiet = quiet + 1 if len(session.output) == pieces else 0


def _settings(ids: list[Any], port: int) -> Any:
    settings = quickfix.SessionSettings()
    settings.set(_dictionary(_SETTINGS | {"SocketAcceptPort": str(port)}))
    for one in ids:
        transport, application = (
            str(resources.FOLDER / name) for name in _DICTIONARIES[one.getBeginString().getValue()]
        )
        keys = {"DataDictionary": application, "TransportDataDictionary": transport, "AppDataDictionary": application}
        settings.set(one, _dictionary(keys))
    return settings


def _dictionary(keys: dict[str, str]) -> Any:
    dictionary = quickfix.Dictionary()
    for key, value in keys.items():
        dictionary.setString(key, value)
    return dictionary

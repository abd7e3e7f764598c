"""The venue's one thread. Each turn: read, match, journal, sync, and only then send."""

import logging
import re
import select
import time
from collections import deque
from pathlib import Path

from venue.console.alerts import Alerts
from venue.door.link import Kind
from venue.errors import VenueError
from venue.fix.wire import join
from venue.journal.records import Entry, LoggedOff, Messages, Tick
from venue.market.units import MILLISECOND, SECOND
from venue.server import garbage_collection
from venue.server.acceptor import Acceptor
from venue.server.access import Access
from venue.server.cache_database import DamagedCache
from venue.server.child_process import ChildProcess, Ended
from venue.server.command_log import log_commands
from venue.server.console_link import ConsoleLink
from venue.server.counters import Counters, note
from venue.server.door_link import DoorLink
from venue.server.fix_session import FixSession
from venue.server.journal_writer import JournalWriter
from venue.server.pricing_link import PricingLink, PricingProcess
from venue.server.quarantine import Quarantine
from venue.server.reload import Reloader

log = logging.getLogger(__name__)

_HEARTBEAT_CHECK = 200 * MILLISECOND
_LOGOUT_WAIT = 2 * SECOND
_MOST_WAITING_MESSAGES = 1000
_AFTER_EACH_MESSAGE = re.compile(rb"(?<=\x0110=\d{3}\x01)")
_LOGON = re.compile(rb"[^\x01]*\x01[^\x01]*\x0135=A\x01")
_NEVER = 1 << 63


class Loop:
    def __init__(
        self,
        writer: JournalWriter,
        acceptor: Acceptor,
        door: ChildProcess,
        console: ChildProcess | None,
        alerts: Alerts,
        quarantine: Quarantine,
        pricing: PricingProcess,
        access: Access,
        market_file: Path | None,
    ) -> None:
        self.is_stopping = False
        self._writer, self._acceptor, self._access = writer, acceptor, access
        self._gateway, self._quarantine = writer.machine.gateway, quarantine
        self._sessions: dict[int, FixSession] = {}  # by the door's connection number
        # Supervisors whose latest command waits for prices, with what they have sent since. Their answers wait too.
        self._waiting: dict[FixSession, deque[bytes]] = {}
        self._next_heartbeat_check = 0
        self._next_session_end = 0
        self._poller = select.poll()
        self._door = DoorLink(door, self._poller, access)
        self._pricing = PricingLink(pricing, writer, self._poller)
        self._alerts, self._counters = alerts, Counters(self._gateway)
        self._reloader = Reloader(market_file, access, writer, acceptor, self._pricing, self._dismiss)
        self._console = console and ConsoleLink(
            console, self._poller, writer, alerts, self._counters, access, self._reloader
        )
        access.observers.append(lambda: setattr(self, "_next_session_end", 0))  # a schedule may have changed
        writer.transmit = acceptor.transmit

    def wait_for_door(self) -> None:
        """Its first packet says that it is accepting connections."""
        for packet in self._door.read():
            self._on_packet(*packet)
        self._finish_turn()

    def run(self) -> None:
        while not self.is_stopping:
            self._turn()
        for session in self._sessions.values():
            session.quickfix.logout("Shutdown: the venue is stopping")
        self._next_heartbeat_check = 0
        deadline = time.monotonic_ns() + _LOGOUT_WAIT
        while self._sessions and time.monotonic_ns() < deadline:
            self._turn()
        self._close_all()
        self._writer.checkpoint()

    def _turn(self) -> None:
        resending = [(n, s) for n, s in self._sessions.items() if s.resend and not s.is_resend_paused]
        for number, session in resending:
            if refusal := session.resend_refusal():
                self._notice(f"{session.comp_id}: {refusal}")
                self._log_out(number, refusal)
            else:
                session.resend_chunk()
        console, read_at = self._console, 0
        has_work = resending or self._pricing.has_work_here or (console and console.view_requests)
        ready = self._poller.poll(0 if has_work else self._wait_ms())
        if time.time_ns() >= self._next_session_end:
            self._end_sessions()
        for descriptor, _ in ready:
            if console and descriptor == console.descriptor:
                console.read()
            elif descriptor == self._pricing.descriptor:
                self._pricing.read()
            else:
                read_at = time.monotonic_ns()
                self._read_door()
        if not self._gateway.configuration.manual_clock and self._gateway.adapter.engine.next_due() <= time.time_ns():
            self._writer.record(Tick())
        if time.monotonic_ns() >= self._next_heartbeat_check:
            self._next_heartbeat_check = time.monotonic_ns() + _HEARTBEAT_CHECK
            self._acceptor.poll()
            self._writer.keep_alive()
            self._pricing.look_for_drift()
            if console:
                console.check_pulse()
        self._pricing.ask_next()
        if self._waiting and not self._gateway.adapter.state.ledger.being_priced:
            for session in list(self._waiting):
                self._take_commands(session, self._waiting.pop(session, deque()))
            self._pricing.ask_next()
        self._finish_turn()
        if read_at:
            note(self._counters.turn, time.monotonic_ns() - read_at)
        if console:
            console.answer()

    def _end_sessions(self) -> None:
        """Those whose hours are over are logged out, and those whose period is over start again at 1."""
        now = time.time_ns()
        sessions = [session for session in self._acceptor.sessions.values() if session.settings.schedule]
        for session in sessions:
            is_over = session.has_outlived_schedule(now)
            if is_over or not session.settings.is_open(now):
                for number in self._numbers_of(session):
                    self._log_out(number, "SessionClosed: the session's hours have ended", resets=is_over)
            if is_over and session.has_outlived_schedule(now):
                session.reset()
                self._record_for(session, Tick())
            if is_over:
                log.info("%s starts again at sequence number 1, by its schedule", session.comp_id)
        ends = [schedule.next_end(now) for session in sessions for schedule in session.settings.schedules]
        self._next_session_end = min(ends, default=_NEVER)

    def _wait_ms(self) -> int:
        wait = self._next_heartbeat_check - time.monotonic_ns()
        if not self._gateway.configuration.manual_clock:
            wait = min(wait, self._gateway.adapter.engine.next_due() - time.time_ns())
        return max(-(-wait // MILLISECOND), 0)

    def _read_door(self) -> None:
        try:
            packets = self._door.read()
        except Ended:
            self._notice("the front door has ended, and its connections with it; it is being started again")
            self._close_all()
            self._door.restart()
        else:
            for kind, number, payload in packets:
                self._on_packet(kind, number, payload)

    def _on_packet(self, kind: int, number: int, payload: bytes) -> None:
        session = self._sessions.get(number)
        if kind == Kind.DATA and session is not None and session.connection.is_supervisor:
            messages = filter(None, _AFTER_EACH_MESSAGE.split(payload))
            if session in self._waiting:
                self._waiting[session].extend(messages)
                if len(self._waiting[session]) > _MOST_WAITING_MESSAGES:
                    self._stop_waiting(session)
            else:
                self._take_commands(session, deque(messages))
        elif kind == Kind.DATA and session is not None:
            self._receive(session, payload)
        elif kind == Kind.OPEN and payload.decode() in self._door.outdated:
            self._notice(f"{payload.decode()}: Reloaded: its settings changed while its Logon was checked")
            self._door.queue(Kind.CLOSE, number)
        elif kind == Kind.OPEN:
            session = self._acceptor.sessions[payload.decode()]
            for earlier in self._numbers_of(session):
                self._close(earlier)
            self._sessions[number] = session
            session.on_connect()
            self._acceptor.open(session)
            if not session.settings.is_open(time.time_ns()):  # They ended after the door looked.
                self._close(number)
        elif kind == Kind.CLOSE and session is not None:
            self._close(number)
        elif kind == Kind.LOGOUT and session is not None:
            self._log_out(number, payload.decode())
        elif kind in (Kind.PAUSE, Kind.RESUME) and session is not None:
            session.is_resend_paused = kind == Kind.PAUSE
        elif kind == Kind.PASSWORD and session is not None:
            session.new_password_hash = payload.decode()
        elif kind == Kind.READY:
            self._door.note_ready()
        elif kind == Kind.NOTICE:
            self._notice(payload.decode())

    def _notice(self, line: str) -> None:
        log.warning("%s", line)
        self._alerts.from_door(f"FrontDoor: {line}")

    def _numbers_of(self, session: FixSession) -> list[int]:
        return [number for number, other in self._sessions.items() if other is session]

    def _take_commands(self, session: FixSession, messages: deque[bytes]) -> None:
        """One at a time, so that each sees the prices that those before it asked for."""
        while messages:
            self._receive(session, messages.popleft())
            if self._gateway.adapter.state.ledger.being_priced:
                self._waiting[session] = messages
                return

    def _stop_waiting(self, session: FixSession) -> None:
        while session in self._waiting:
            self._pricing.finish()
            self._take_commands(session, self._waiting.pop(session))

    def _receive(self, session: FixSession, data: bytes) -> None:
        if _LOGON.match(data) and session.quickfix.isLoggedOn():
            self._acceptor.reopen(session)
        texts = self._acceptor.feed(session, data)
        peer = self._gateway.adapter.peers.by_comp_id[session.comp_id]
        if peer.logon_state is None and (texts or session.quickfix.isLoggedOn()):
            log.info("%s logged on", session.comp_id)
            self._record_for(session, session.logon)
            if session.new_password_hash:
                self._change_password(session)
        if texts:
            self._counters.messages += len(texts)
            if peer.connection.is_supervisor:
                log_commands(session.comp_id, texts)
            try:
                self._record_for(session, Messages(session.comp_id, self._quarantine.screen(texts)))
            except Exception as error:
                if not self._gateway.message or isinstance(error, DamagedCache):
                    raise
                self._quarantine.add(self._gateway.message)
                log.exception("a fault of the venue's, on: %s", self._gateway.message.replace("\x01", "|"))
                raise VenueError("stopped; the journal is whole. Start it again, and that message is refused") from None
            self._reloader.answer_requests()

    def _change_password(self, session: FixSession) -> None:
        try:
            self._access.change_password(session.comp_id, session.new_password_hash)
            log.info("%s changed its password", session.comp_id)
        except VenueError as error:
            self._notice(f"{session.comp_id}: NewPassword: {error}")
            for number in self._numbers_of(session):
                self._log_out(number, "NewPassword: the venue could not store it; nothing was changed")

    def _dismiss(self, name: str) -> None:
        """Commands of its own that were waiting are not run, and so not counted as received."""
        session = self._acceptor.sessions[name]
        self._waiting.pop(session, None)
        for number in self._numbers_of(session):
            self._log_out(number, "Reloaded: the operator has removed or changed this session")

    def _record_for(self, session: FixSession, entry: Entry) -> None:
        """The record holds the session's numbers even if the entry gave it no answer."""
        self._writer.record(entry, lambda outgoing: self._acceptor.transmit({session.comp_id: []} | outgoing))

    def _log_out(self, number: int, reason: str, resets: bool = False) -> None:
        """The record of the disconnection that follows holds this Logout's number."""
        session = self._sessions[number]
        self._stop_waiting(session)
        self._acceptor.collect(session)
        if session.quickfix.isLoggedOn():
            self._acceptor.transmit({session.comp_id: [join([(35, 5), (58, reason)])]})
        self._close(number, resets)

    def _close(self, number: int, resets: bool = False) -> None:
        """A reset comes before the record, so that the reports of a cancel on disconnect are kept."""
        session = self._sessions.pop(number)
        self._stop_waiting(session)
        self._acceptor.collect(session)
        if any(session.output):
            self._door.queue(Kind.DATA, number, b"".join(session.output))
        self._door.queue(Kind.CLOSE, number)
        session.output.clear()
        self._acceptor.close(session)
        session.on_disconnect()
        if resets:
            session.reset()
        log.info("%s disconnected", session.comp_id)
        self._record_for(session, LoggedOff(session.comp_id))

    def _close_all(self) -> None:
        while self._sessions:
            self._close(next(iter(self._sessions)))
        self._finish_turn()

    def _finish_turn(self) -> None:
        sessions_to_poll = self._acceptor.sessions_to_poll
        while sessions_to_poll:
            session = sessions_to_poll.popitem()[1]
            self._acceptor.collect(session)
            self._record_for(session, Tick())
            if session.has_hung_up:
                for number in self._numbers_of(session):
                    self._close(number)
        for number, session in self._sessions.items():
            if session.output and session not in self._waiting:
                self._door.queue(Kind.DATA, number, b"".join(session.output))
                session.output.clear()
        started_at = time.monotonic_ns()
        if self._writer.commit():
            note(self._counters.journal_sync, time.monotonic_ns() - started_at)
        self._door.flush()
        if self._writer.checkpoint_if_new_day():
            garbage_collection.collect_all()
        self._writer.tend_cache()
        garbage_collection.collect_new()

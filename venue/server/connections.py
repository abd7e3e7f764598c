"""The connections that the door has let in: their packets become records, and their answers become packets."""

import logging
import re
import time
from collections import deque
from collections.abc import Callable

from venue.console.alerts import Alerts
from venue.door.packets import Kind
from venue.errors import VenueError
from venue.fix.wire import join
from venue.journal.records import Entry, LoggedOff, Messages, Tick
from venue.server.acceptor import Acceptor
from venue.server.access import Access
from venue.server.backlog import Backlog
from venue.server.cache_database import DamagedCache
from venue.server.command_log import log_commands
from venue.server.counters import Counters
from venue.server.door_link import DoorLink
from venue.server.fix_session import FixSession
from venue.server.journal_writer import JournalWriter
from venue.server.pricing_link import PricingLink
from venue.server.quarantine import Quarantine

log = logging.getLogger(__name__)

_MOST_WAITING_MESSAGES = 1000
_ENDINGS = frozenset([Kind.CLOSE, Kind.LOGOUT])
_AFTER_EACH_MESSAGE = re.compile(rb"(?<=\x0110=\d{3}\x01)")
_COMMAND = re.compile(rb"\x0135=(?:UA|DH)\x01")
_LOGON = re.compile(rb"[^\x01]*\x01[^\x01]*\x0135=A\x01")


class Connections:
    def __init__(
        self,
        writer: JournalWriter,
        acceptor: Acceptor,
        door: DoorLink,
        access: Access,
        pricing: PricingLink,
        quarantine: Quarantine,
        alerts: Alerts,
        counters: Counters,
    ) -> None:
        self.sessions: dict[int, FixSession] = {}  # by the door's connection number
        self.backlog = Backlog(door.limits.busy_share_bytes)
        self.after_messages: Callable[[], None] = lambda: None
        self._writer, self._gateway, self._acceptor, self._door = writer, writer.machine.gateway, acceptor, door
        self._access, self._pricing, self._quarantine = access, pricing, quarantine
        self._alerts, self._counters = alerts, counters
        # Those whose latest command waits for prices or for other partitions, with what they have sent since.
        self._waiting: dict[FixSession, deque[bytes]] = {}

    def resend_some(self) -> bool:
        """Returns whether any resend was under way."""
        resending = [(n, s) for n, s in self.sessions.items() if s.resend and not s.is_resend_paused]
        for number, session in resending:
            if refusal := session.resend_refusal():
                self.notice(f"{session.comp_id}: {refusal}")
                self._log_out(number, refusal)
            else:
                session.resend_chunk()
        return bool(resending)

    def take_waiting_commands(self) -> None:
        if self._waiting:
            for session in [one for one in self._waiting if not self._must_wait(one)]:
                self._take_commands(session, self._waiting.pop(session, deque()))
            self._pricing.ask_next()

    def queue_output(self) -> None:
        """Records the numbers that QuickFIX has used by itself, and queues all that may go after the commit."""
        sessions_to_poll = self._acceptor.sessions_to_poll
        while sessions_to_poll:
            session = sessions_to_poll.popitem()[1]
            self._acceptor.collect(session)
            self.record_for(session, Tick())
            if session.has_hung_up:
                for number in self._numbers_of(session):
                    self._close(number)
        for number, session in self.sessions.items():
            if session.output and not (session in self._waiting and self._awaits_prices(session)):
                kind = Kind.REPORTS if session.has_only_reports else Kind.DATA
                self._door.queue(kind, number, b"".join(session.output))
                session.output, session.has_only_reports = [], True

    def close_all(self) -> None:
        while self.sessions:
            self._close(next(iter(self.sessions)))

    def take_share(self) -> int:
        """Handles some messages of the connection whose turn it is. Returns its number, for `Backlog.end_turn`."""
        number = next(iter(self.backlog.queues))
        self._take(number)
        return number

    def take_all(self, number: int) -> None:
        while self.backlog.queues.get(number):
            self._take(number)
        self.backlog.end_turn(number)

    def _take(self, number: int) -> None:
        session, share = self.sessions[number], self.backlog.take(number)
        self._door.note_taken(number, len(share))
        if session in self._waiting:
            self._waiting[session].extend(filter(None, _AFTER_EACH_MESSAGE.split(share)))
            if len(self._waiting[session]) > _MOST_WAITING_MESSAGES:
                self._stop_waiting(session)
        elif session.connection.is_supervisor or (self._gateway.mailbox is not None and _COMMAND.search(share)):
            self._take_commands(session, deque(filter(None, _AFTER_EACH_MESSAGE.split(share))))
        else:
            self._receive(session, share)

    def on_packet(self, kind: int, number: int, payload: bytes) -> None:
        if kind in _ENDINGS:
            self.take_all(number)
        session = self.sessions.get(number)
        if kind == Kind.DATA and session is not None:
            self.backlog.add(number, payload)
        elif kind == Kind.OPEN and payload.decode() in self._door.outdated:
            self.notice(f"{payload.decode()}: Reloaded: its settings changed while its Logon was checked")
            self._door.queue(Kind.CLOSE, number)
        elif kind == Kind.OPEN:
            session = self._acceptor.sessions[payload.decode()]
            for earlier in self._numbers_of(session):
                self._close(earlier)
            self.sessions[number] = session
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
        elif kind == Kind.ANSWER:
            self._door.note_answer(number, payload)
        elif kind == Kind.NOTICE:
            self.notice(payload.decode())

    def notice(self, line: str) -> None:
        log.warning("%s", line)
        self._alerts.from_door(f"FrontDoor: {line}")

    def _numbers_of(self, session: FixSession) -> list[int]:
        return [number for number, other in self.sessions.items() if other is session]

    def _take_commands(self, session: FixSession, messages: deque[bytes]) -> None:
        """One at a time, so that each sees all that those before it asked for."""
        while messages:
            self._receive(session, messages.popleft())
            if self._must_wait(session):
                self._waiting[session] = messages
                return

    def _must_wait(self, session: FixSession) -> bool:
        mailbox = self._gateway.mailbox
        return self._awaits_prices(session) or (mailbox is not None and mailbox.is_awaited_by(session.comp_id))

    def _awaits_prices(self, session: FixSession) -> bool:
        return session.connection.is_supervisor and bool(self._gateway.adapter.state.ledger.being_priced)

    def _stop_waiting(self, session: FixSession) -> None:
        """Member-wide commands then go to the other partitions together, still in their order."""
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
            self.record_for(session, session.logon)
            if session.new_password_hash:
                self._change_password(session)
        if texts:
            self._counters.messages += len(texts)
            if peer.connection.is_supervisor:
                log_commands(session.comp_id, texts)
            try:
                self.record_for(session, Messages(session.comp_id, self._quarantine.screen(texts)))
            except Exception as error:
                message = self._gateway.adapter.message
                if not message or isinstance(error, DamagedCache):
                    raise
                self._quarantine.add(message)
                log.exception("a fault of the venue's, on: %s", message.replace("\x01", "|"))
                raise VenueError("stopped; the journal is whole. Start it again, and that message is refused") from None
            self.after_messages()

    def _change_password(self, session: FixSession) -> None:
        try:
            self._access.change_password(session.comp_id, session.new_password_hash)
            log.info("%s changed its password", session.comp_id)
        except VenueError as error:
            self.notice(f"{session.comp_id}: NewPassword: {error}")
            self.log_out(session, "NewPassword: the venue could not store it; nothing was changed")

    def dismiss(self, name: str) -> None:
        """Commands of its own that were waiting are not run, and so not counted as received."""
        session = self._acceptor.sessions[name]
        self._waiting.pop(session, None)
        self.log_out(session, "Reloaded: the operator has removed or changed this session")

    def record_for(self, session: FixSession, entry: Entry) -> None:
        """The record holds the session's numbers even if the entry gave it no answer."""
        self._writer.record(entry, lambda outgoing: self._acceptor.transmit({session.comp_id: []} | outgoing))

    def log_out(self, session: FixSession, reason: str, resets: bool = False) -> None:
        for number in self._numbers_of(session):
            self._log_out(number, reason, resets)

    def _log_out(self, number: int, reason: str, resets: bool = False) -> None:
        """The record of the disconnection that follows holds this Logout's number."""
        session = self.sessions[number]
        self._stop_waiting(session)
        self._acceptor.collect(session)
        if session.quickfix.isLoggedOn():
            self._acceptor.transmit({session.comp_id: [join([(35, 5), (58, reason)])]})
        self._close(number, resets)

    def _close(self, number: int, resets: bool = False) -> None:
        """A reset comes before the record, so that the reports of a cancel on disconnect are kept."""
        session = self.sessions.pop(number)
        self._stop_waiting(session)
        self._acceptor.collect(session)
        if any(session.output):
            self._door.queue(Kind.DATA, number, b"".join(session.output))
        self._door.close(number)
        self.backlog.queues.pop(number, None)  # never counted as received, so the member will be asked for them again
        session.output.clear()
        self._acceptor.close(session)
        session.on_disconnect()
        if resets:
            session.reset()
        log.info("%s disconnected", session.comp_id)
        self.record_for(session, LoggedOff(session.comp_id))

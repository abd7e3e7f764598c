"""One member's QuickFIX session, and our end of its line to the acceptor."""

import re
import socket
import time
from itertools import islice
from typing import Any

import _quickfix
import quickfix

from venue.door import stand_in
from venue.door.faults import Reason
from venue.fix.wire import join, timestamp
from venue.journal.records import LoggedOn, Numbers
from venue.market.connections import Connection
from venue.market.door_limits import Limits
from venue.market.session_settings import SessionSettings
from venue.server import rejects
from venue.server.framer import Framer
from venue.server.private_listener import PrivateListener
from venue.server.resend_work import ResendWork
from venue.server.state_machine import StateMachine

RESEND_CHUNK = 1000
_SEQUENCE_RESET = re.compile(rb"8=FIXT?\.\d\.\d\x019=\d+\x0135=4\x01.*?\x0110=\d{3}\x01", re.DOTALL)


def session_id(version: str, settings: SessionSettings) -> Any:
    return quickfix.SessionID(version, settings.venue_comp_id, settings.member_comp_id)


class FixSession:
    def __init__(
        self,
        connection: Connection,
        settings: SessionSettings,
        limits: Limits,
        listener: PrivateListener,
        machine: StateMachine,
        dictionaries: tuple[Any, Any],
    ) -> None:
        self.comp_id = connection.comp_id
        self.dictionaries, self.listener = dictionaries, listener
        self._machine, outbox = machine, machine.outbox(self.comp_id)
        self.id = session_id(connection.version, settings)
        self.quickfix = quickfix.Session.lookupSession(self.id)
        self.quickfix.setNextTargetMsgSeqNum(outbox.next_in)
        self.quickfix.setNextSenderMsgSeqNum(outbox.next_out)
        self.line: socket.socket | None = None
        self.has_hung_up = False
        self.input = b""  # what QuickFIX was last given
        self.output: list[bytes] = []
        self.has_only_reports = True  # in `output`
        self.shown_busy_at = 0  # when QuickFIX was last shown that messages are going out
        self.logon = LoggedOn(self.comp_id)
        self.resend: tuple[int, int] | None = None  # the numbers that are still owed
        self.is_resend_paused = False
        self.new_password_hash = ""  # to be stored if the Logon succeeds
        self._outbox = outbox
        self._resend_work = ResendWork(limits)
        self._route: rejects.Route | None = None  # for the session message that QuickFIX is about to answer with
        self._has_sent_logout = False
        self._was_reset = False
        self._expected_after_logout = 0
        self.configure(connection, settings)

    def configure(self, connection: Connection, settings: SessionSettings) -> None:
        """The schedule and the resets are not QuickFIX's to do, because the journal must have each reset."""
        self.connection, self.settings = connection, settings
        self.framer = Framer(connection.version, settings.venue_comp_id, settings.member_comp_id)
        self.quickfix.setCheckLatency(settings.validation.max_latency_s is not None)
        self.quickfix.setMaxLatency(settings.validation.max_latency_s or 0)
        self.quickfix.setSendNextExpectedMsgSeqNum(settings.sends_next_expected)
        self.quickfix.setSendRedundantResendRequests(settings.sends_redundant_resend_requests)
        self.quickfix.setTimestampPrecision(settings.timestamp_digits)
        self.quickfix.setLogoutTimeout(settings.logout_timeout_s)

    def on_connect(self) -> None:
        self.new_password_hash = ""
        self.is_resend_paused = self._has_sent_logout = False
        if self.settings.resets_on_logon:
            self.reset()

    def on_disconnect(self) -> None:
        if self.settings.resets_on_disconnect or (self.settings.resets_on_logout and self._has_sent_logout):
            self.reset()

    def has_outlived_schedule(self, now: int) -> bool:
        return self._outbox.has_outlived(self.settings.schedule, now)

    def reset(self) -> None:
        """The session's next record journals it."""
        self.quickfix.setNextTargetMsgSeqNum(1)
        self.quickfix.setNextSenderMsgSeqNum(1)
        self._note_reset()

    def _note_reset(self) -> None:
        self._was_reset = True
        self._resend_work.start_again()

    def numbers(self, first_out: int, next_out: int) -> Numbers:
        was_reset, self._was_reset = self._was_reset, False
        return Numbers(_quickfix.Session_getExpectedTargetNum(self.quickfix), first_out, next_out, was_reset)

    def drain(self, expected: int = -1) -> int:
        """Take what QuickFIX has written; returns how many messages ended in it.

        Stopping at the expected number saves the read that would find nothing.
        """
        ends = 0
        while self.line is not None and not self.has_hung_up and ends != expected:
            try:
                data = self.line.recv(1 << 16)
            except BlockingIOError:
                break
            except ConnectionError:
                data = b""
            self.has_hung_up = not data
            self.output.append(data)
            self.has_only_reports = False
            ends += data.count(b"\x0110=")
        return ends

    def before_session_message(self, message: Any) -> None:
        """Called by QuickFIX once the message has passed its checks, just before it acts on it."""
        kind, next_out = message.getHeader().getField(35), self.quickfix.getExpectedSenderNum()
        if message.isSetField(stand_in.REASON):
            self._reject(message)
            return
        self._route = rejects.route_back(message.toString()) if kind in ("A", "1", "5") else None
        if kind == "A":
            reset, cancels, later = (message.isSetField(t) and message.getField(t) == "Y" for t in (141, 20002, 20003))
            if reset:
                self._note_reset()
            self.logon = LoggedOn(self.comp_id, cancels, later)
            if message.isSetField(789) and int(message.getField(789)) < next_out:
                self._owe(int(message.getField(789)), next_out)
        elif kind == "2":
            self._owe(int(message.getField(7)), min(int(message.getField(16)) or next_out, next_out - 1))
        elif kind == "5" and int(message.getHeader().getField(34)) != self.quickfix.getExpectedTargetNum():
            # QuickFIX counts a Logout even out of sequence, which would skip a missing order for good.
            self._expected_after_logout = self.quickfix.getExpectedTargetNum()

    def _reject(self, message: Any) -> None:
        self._route = []
        self.quickfix.send(rejects.reject_for(self.connection.version, message))
        if message.isSetField(36):
            # This stand-in is a SequenceReset. It moves the sequence only past a wrong CompID that came in its turn.
            expected = self.quickfix.getExpectedTargetNum()
            is_counted = int(message.getField(stand_in.REASON)) == Reason.COMP_ID
            message.setField(36, str(expected + (is_counted and int(message.getHeader().getField(34)) == expected)))

    def before_sending_session_message(self, message: Any) -> None:
        kind, route, self._route = message.getHeader().getField(35), self._route, None
        self._has_sent_logout |= kind == "5"
        if route is None and kind == "3" and message.isSetField(45):
            # QuickFIX's own Reject comes with no callback first, and does not route Sub IDs back.
            route = rejects.route_back(rejects.find_message(self.input, message.getField(45)))
        rejects.address(message, route or [])

    def after_session_message(self) -> None:
        self._route = None
        if self._expected_after_logout:
            self.quickfix.setNextTargetMsgSeqNum(self._expected_after_logout)
            self._expected_after_logout = 0

    def discard_gap_fill(self, since: int) -> None:
        """QuickFIX has no store, so it answers a resend by skipping all of it. The outbox answers instead."""
        self.output[since:] = [_SEQUENCE_RESET.sub(b"", b"".join(self.output[since:]))]

    def resend_chunk(self) -> None:
        """A long resend goes a chunk to a turn, so that it cannot stall other members."""
        if self.resend is None or self.is_resend_paused or self.resend_refusal():
            return
        (first, last), self.resend = self.resend, None
        found = list(islice(self._machine.resendable(self.comp_id, first, last), RESEND_CHUNK))
        self._resend_work.count(
            [number for number, _, _ in found], found[-1][0] if len(found) == RESEND_CHUNK else last
        )
        for number, wall_time, text in found:
            self._fill_gap(first, number)
            self._write_again(number, wall_time, text)
            first = number + 1
        if len(found) == RESEND_CHUNK:
            self.resend = (first, last)
        else:
            self._fill_gap(first, last + 1)

    def resend_refusal(self) -> str:
        return self._resend_work.refusal(self._outbox.kept)

    def _owe(self, first: int, last: int) -> None:
        owed = self.resend or (first, last)
        self.resend = (max(min(first, owed[0]), 1), max(last, owed[1]))

    def _fill_gap(self, first: int, following: int) -> None:
        if first < following:
            self._write_again(first, time.time_ns(), f"35=4\x01123=Y\x0136={following}\x01")

    def _write_again(self, number: int, wall_time: int, text: str) -> None:
        now, settings = time.time_ns(), self.settings
        ids = (8, self.connection.version), (49, settings.venue_comp_id), (56, settings.member_comp_id), (34, number)
        sent, first_sent = (timestamp(at, settings.timestamp_digits).rstrip(".") for at in (now, min(wall_time, now)))
        times = join([(43, "Y"), (52, sent), (122, first_sent)])
        was_framed_here = 0 < self._outbox.framed_from <= number
        frame = self.framer.frames([text], 0, number, times)[0] if was_framed_here else b""
        if not frame:
            message = quickfix.Message()
            message.setString(f"{join(ids)}{times}{text}10=000\x01", False, *self.dictionaries)
            frame = message.toString().encode()
        self.output.append(frame)
        self.has_only_reports = False

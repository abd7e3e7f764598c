"""One member's QuickFIX session, and our end of its line to the acceptor."""

import re
import socket
import time
from itertools import islice
from typing import Any

import quickfix

from venue.fix.wire import VENUE_COMP_ID, join, timestamp
from venue.journal.records import LoggedOn, Numbers
from venue.market.connections import Connection
from venue.server.outbox import Outbox

RESEND_CHUNK = 1000
_SEQUENCE_RESET = re.compile(rb"8=FIXT?\.\d\.\d\x019=\d+\x0135=4\x01.*?\x0110=\d{3}\x01", re.DOTALL)


class FixSession:
    def __init__(self, connection: Connection, outbox: Outbox, dictionaries: tuple[Any, Any]) -> None:
        self.connection = connection
        self.comp_id = connection.comp_id
        self.dictionaries = dictionaries
        self.quickfix = quickfix.Session.lookupSession(
            quickfix.SessionID(connection.version, VENUE_COMP_ID, self.comp_id)
        )
        self.quickfix.setNextTargetMsgSeqNum(outbox.next_in)
        self.quickfix.setNextSenderMsgSeqNum(outbox.next_out)
        self.line: socket.socket | None = None
        self.has_hung_up = False
        self.output: list[bytes] = []
        self.logon = LoggedOn(self.comp_id)
        self.resend: tuple[int, int] | None = None  # the numbers that are still owed
        self._outbox = outbox
        self._was_reset = False
        self._expected_after_logout = 0

    def numbers(self, first_out: int) -> Numbers:
        was_reset, self._was_reset = self._was_reset, False
        next_in, next_out = self.quickfix.getExpectedTargetNum(), self.quickfix.getExpectedSenderNum()
        return Numbers(next_in, first_out, next_out, was_reset)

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
            ends += data.count(b"\x0110=")
        return ends

    def before_session_message(self, message: Any) -> None:
        """Called by QuickFIX once the message has passed its checks, just before it acts on it."""
        kind, next_out = message.getHeader().getField(35), self.quickfix.getExpectedSenderNum()
        if kind == "A":
            reset, cancels, later = (message.isSetField(t) and message.getField(t) == "Y" for t in (141, 20002, 20003))
            self._was_reset |= reset
            self.logon = LoggedOn(self.comp_id, cancels, later)
            if message.isSetField(789) and int(message.getField(789)) < next_out:
                self._owe(int(message.getField(789)), next_out)
        elif kind == "2":
            self._owe(int(message.getField(7)), min(int(message.getField(16)) or next_out, next_out - 1))
        elif kind == "5" and int(message.getHeader().getField(34)) != self.quickfix.getExpectedTargetNum():
            # QuickFIX counts a Logout even out of sequence, which would skip a missing order for good.
            self._expected_after_logout = self.quickfix.getExpectedTargetNum()

    def after_session_message(self) -> None:
        if self._expected_after_logout:
            self.quickfix.setNextTargetMsgSeqNum(self._expected_after_logout)
            self._expected_after_logout = 0

    def discard_gap_fill(self, since: int) -> None:
        """QuickFIX has no store, so it answers a resend by skipping all of it. The outbox answers instead."""
        self.output[since:] = [_SEQUENCE_RESET.sub(b"", b"".join(self.output[since:]))]

    def resend_chunk(self) -> None:
        """A long resend goes a chunk to a turn, so that it cannot stall other members."""
        (first, last), self.resend = self.resend or (1, 0), None
        found = list(islice(self._outbox.between(first, last), RESEND_CHUNK))
        for number, wall_time, text in found:
            self._fill_gap(first, number)
            self._write_again(number, wall_time, text)
            first = number + 1
        if len(found) == RESEND_CHUNK:
            self.resend = (first, last)
        else:
            self._fill_gap(first, last + 1)

    def _owe(self, first: int, last: int) -> None:
        owed = self.resend or (first, last)
        self.resend = (max(min(first, owed[0]), 1), max(last, owed[1]))

    def _fill_gap(self, first: int, following: int) -> None:
        if first < following:
            self._write_again(first, time.time_ns(), f"35=4\x01123=Y\x0136={following}\x01")

    def _write_again(self, number: int, wall_time: int, text: str) -> None:
        now = time.time_ns()
        ids = (8, self.connection.version), (49, VENUE_COMP_ID), (56, self.comp_id), (34, number)
        head = join([*ids, (43, "Y"), (52, timestamp(now)), (122, timestamp(min(wall_time, now)))])
        message = quickfix.Message()
        message.setString(f"{head}{text}10=000\x01", False, *self.dictionaries)
        self.output.append(message.toString().encode())

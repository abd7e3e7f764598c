"""One member's QuickFIX session, and our end of its line to the acceptor."""

import socket
from itertools import islice
from typing import Any

import quickfix

from venue.fix.wire import VENUE_COMP_ID, frame, join, timestamp
from venue.journal.records import LoggedOn, Numbers
from venue.market.connections import Connection
from venue.server.outbox import Outbox

RESEND_CHUNK = 1000


class FixSession:
    def __init__(self, connection: Connection, outbox: Outbox, dictionaries: tuple[Any, Any]) -> None:
        self.connection = connection
        self.comp_id = connection.comp_id
        self.dictionaries = dictionaries
        self.quickfix = quickfix.Session.lookupSession(
            quickfix.SessionID(connection.version, VENUE_COMP_ID, self.comp_id)
        )
        self.line: socket.socket | None = None
        self.has_hung_up = False
        self.output: list[bytes] = []
        self.logon = LoggedOn(self.comp_id)
        self.resend: tuple[int, int] | None = None  # what is still owed of a resend
        self._outbox = outbox
        self._was_reset = False
        self._is_store_loaded = False
        self._expected_after_logout = 0
        self._set_numbers(outbox.next_in, outbox.next_out)

    def numbers(self, first_out: int) -> Numbers:
        was_reset, self._was_reset = self._was_reset, False
        return Numbers(self.quickfix.getExpectedTargetNum(), first_out, self.quickfix.getExpectedSenderNum(), was_reset)

    def drain(self) -> int:
        """Take what QuickFIX has written; returns how many messages ended in it."""
        ends = 0
        while self.line is not None and not self.has_hung_up:
            try:
                data = self.line.recv(1 << 17)
            except BlockingIOError:
                break
            except ConnectionError:
                data = b""
            self.has_hung_up = not data
            self.output.append(data)
            ends += data.count(b"\x0110=")
        return ends

    def on_session_message(self, message: Any) -> None:
        """Called by QuickFIX just before it acts on the message."""
        kind = message.getHeader().getField(35)
        if kind == "A":
            self._on_logon(message)
        elif kind == "2":
            self._on_resend_request(message)
        elif kind == "5" and int(message.getHeader().getField(34)) != self.quickfix.getExpectedTargetNum():
            # QuickFIX counts a Logout even out of sequence, which would skip a missing order for good.
            self._expected_after_logout = self.quickfix.getExpectedTargetNum()

    def continue_resend(self) -> None:
        """A long resend is served a chunk at a time, so that it cannot stall other members."""
        (first, last), self.resend = self.resend or (0, 0), None
        if first and self.quickfix.isLoggedOn():
            # QuickFIX serves a ResendRequest that is ahead of sequence, and does not count it.
            ahead = self.quickfix.getExpectedTargetNum() + 1
            now = quickfix.UtcTimeStamp()
            head = (
                (35, 2),
                (49, self.comp_id),
                (56, VENUE_COMP_ID),
                (34, ahead),
                (52, timestamp(now.getTimeT() * 10**9)),
            )
            self.quickfix.next(self._frame(join([*head, (7, first), (16, last)])), now, False)
            self.tidy()

    def tidy(self) -> None:
        next_in = self._expected_after_logout or self.quickfix.getExpectedTargetNum()
        if self._is_store_loaded or self._expected_after_logout:
            next_out = self.quickfix.getExpectedSenderNum()
            self.quickfix.setPersistMessages(False)
            self.quickfix.getStore().reset(quickfix.UtcTimeStamp())
            self._set_numbers(next_in, next_out)
            self._is_store_loaded, self._expected_after_logout = False, 0

    def _on_logon(self, message: Any) -> None:
        reset, cancels, later = (
            message.isSetField(tag) and message.getField(tag) == "Y" for tag in (141, 20002, 20003)
        )
        self._was_reset |= reset
        self.logon = LoggedOn(self.comp_id, cancels, later)
        if (
            message.isSetField(789)
            and 0 < (wanted := int(message.getField(789))) < self.quickfix.getExpectedSenderNum()
        ):
            message.removeField(789)
            self.resend = (wanted, self.quickfix.getExpectedSenderNum())

    def _on_resend_request(self, message: Any) -> None:
        """QuickFIX's store is empty but for this moment, when it is lent the messages that were asked for."""
        newest = self.quickfix.getExpectedSenderNum() - 1
        first, last = max(int(message.getField(7)), 1), min(int(message.getField(16)) or newest, newest)
        found = list(islice(self._outbox.between(first, last), RESEND_CHUNK))
        if len(found) == RESEND_CHUNK and found[-1][0] < last:
            self.resend, last = (found[-1][0] + 1, last), found[-1][0]
        message.setField(7, str(first))
        message.setField(16, str(last))
        # QuickFIX misnumbers its gap fills unless both ends of the range are in the store.
        ends = [(number, 0, "35=0\x01") for number in (first, last) if first <= last]
        store = self.quickfix.getStore()
        for number, wall_time, text in ends + found:
            kind, _, body = text.partition("\x01")
            head = join([(49, VENUE_COMP_ID), (56, self.comp_id), (34, number), (52, timestamp(wall_time))])
            store.set(number, self._frame(f"{kind}\x01{head}{body}"))
        self.quickfix.setPersistMessages(True)
        self._is_store_loaded = True

    def _frame(self, body: str) -> str:
        return frame(self.connection.version, body.encode()).decode()

    def _set_numbers(self, next_in: int, next_out: int) -> None:
        self.quickfix.setNextTargetMsgSeqNum(next_in)
        self.quickfix.setNextSenderMsgSeqNum(next_out)

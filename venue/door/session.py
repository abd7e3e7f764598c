"""One member's traffic after its Logon: what passes, in which packets, and within which limits. No I/O."""

import re

from venue.door import stand_in
from venue.door.framing import to_network
from venue.door.gaps import GapWatch
from venue.door.limits import Limits, TokenBucket
from venue.door.logon import Logon
from venue.door.reader import Reader, Run, SessionMessage, Skipped
from venue.door.refusal import Refusal
from venue.market.session_settings import SessionSettings

_CHOICE = re.compile(rb"\x01(2000[23])=(Y|N)(?=\x01)")  # CancelOnDisconnect and SendLaterTags


class Session:
    def __init__(self, logon: Logon, settings: SessionSettings, limits: Limits) -> None:
        self._limits = limits
        self._choices = dict(_CHOICE.findall(logon.frame))
        self._reader = Reader(logon.version, settings, limits)
        self._gaps = GapWatch(logon.number, limits)
        self._session_messages = TokenBucket(limits.session_messages, limits.session_window_ms)
        self._garbled_messages = TokenBucket(limits.garbled_messages, limits.garbled_window_ms)
        self.skipped: list[str] = []
        """Why frames were skipped. The caller tells the operator, and clears this."""

    def from_member(self, data: bytes, now_s: float) -> tuple[list[bytes], Refusal | None]:
        """The payloads of the DATA packets to send, and the reason to end the connection after them, if any."""
        payloads: list[bytes] = []
        room_bytes = 0
        try:
            for item in self._reader.feed(data):
                if isinstance(item, Run):
                    self._gaps.member_sent(item.first_number, item.frames)
                    messages = b"".join(item.frames)
                    if len(messages) > room_bytes:
                        payloads.append(b"")
                    payloads[-1] += messages
                    room_bytes = self._limits.busy_share_bytes - len(payloads[-1])
                elif isinstance(item, Skipped):
                    self._count_garbled(item.cause, now_s)
                else:
                    self._admit(item, now_s)
                    payloads.append(item.frame)
                    room_bytes = 0
        except Refusal as refusal:
            return payloads, refusal
        return payloads, None

    def from_venue(self, messages: bytes) -> bytes:
        self._gaps.venue_sent(messages)
        return to_network(messages)

    def _admit(self, message: SessionMessage, now_s: float) -> None:
        """A recovery may need a gap fill or a ResendRequest for every number, so neither has a rate here."""
        fields = message.fields
        kind, number = fields[35], int(fields[34])
        if kind == b"4" and fields.get(123) == b"Y":
            self._gaps.member_covered(number, int(fields[36]), message.frame)
        elif kind == b"0" and stand_in.REASON in fields:
            self._gaps.member_erred(number, message.frame)
        elif kind == b"2":
            if not self._gaps.is_early(number):  # An early ResendRequest is answered, not queued.
                self._gaps.member_sent(number, [message.frame])
        else:
            self._count_session_message(now_s)
            if kind == b"A":
                self._start_again(message.frame)
            elif kind == b"4":
                self._gaps.member_reset(int(fields[36]))
            else:
                self._gaps.member_sent(number, [message.frame])

    def _start_again(self, logon: bytes) -> None:
        for tag, choice in _CHOICE.findall(logon):
            if choice != self._choices.get(tag, b"N"):
                raise Refusal(f"BadField: tag {tag.decode()} cannot change until the next connection")
        self._gaps = GapWatch(1, self._limits)

    def _count_session_message(self, now_s: float) -> None:
        if not self._session_messages.take(now_s):
            count, window_ms = self._limits.session_messages, self._limits.session_window_ms
            raise Refusal(f"SessionRate: more than {count} session messages in {window_ms} ms")

    def _count_garbled(self, cause: str, now_s: float) -> None:
        if not self._garbled_messages.take(now_s):
            count, window_ms = self._limits.garbled_messages, self._limits.garbled_window_ms
            raise Refusal(f"Garbled: more than {count} garbled messages in {window_ms} ms")
        if cause:
            self.skipped.append(cause)

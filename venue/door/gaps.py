"""Bounds what QuickFIX keeps in memory while it waits for a missing sequence number. No I/O."""

import re

from venue.door.limits import Limits
from venue.door.refusal import Refusal

# What QuickFIX needs to hold a parsed field. A group of tiny entries takes 40 times its size on the wire.
_FIELD_BYTES = 256
_TELLING = re.compile(rb"\x0135=([23A])\x01")
# The tag that carries one of the member's numbers in the venue's ResendRequest, Reject and Logon.
_NUMBER_IN = {kind: re.compile(rb"\x01%d=(\d{1,18})\x01" % tag) for kind, tag in ((b"2", 7), (b"3", 45), (b"A", 789))}


class GapWatch:
    """Follows the number that QuickFIX expects next, and the messages that it has queued beyond it."""

    def __init__(self, logon_number: int, limits: Limits) -> None:
        self._limits = limits
        self._logon_number = logon_number
        self._expected = logon_number + 1  # until the venue says otherwise
        self._queued: dict[int, tuple[int, int]] = {}  # number to (the number after it, its size)
        self._queued_bytes = 0
        self._faulty: set[int] = set()  # queued, and to be both counted and rejected in their turn
        self._dequeued: set[int] = set()  # taken as counted, though a Reject may still be on its way

    def is_early(self, number: int) -> bool:
        return number > self._expected

    def member_sent(self, first_number: int, frames: list[bytes]) -> None:
        if first_number == self._expected and not self._queued:
            self._expected += len(frames)
            return
        for number, frame in enumerate(frames, first_number):
            self.member_covered(number, number + 1, frame)

    def member_erred(self, number: int, stand_in: bytes) -> None:
        self.member_covered(number, number + 1, stand_in)
        if number in self._queued:
            self._faulty.add(number)

    def member_covered(self, number: int, next_number: int, frame: bytes) -> None:
        """One message, which stands for several numbers if it is a gap fill."""
        if self.is_early(number):
            self._queue(number, next_number, len(frame) + _FIELD_BYTES * frame.count(b"\x01"))
        else:
            self._dequeued.discard(number)
            if number == self._expected:
                self.member_reset(next_number)

    def member_reset(self, next_number: int) -> None:
        self._expected = max(self._expected, next_number)
        if len(self._dequeued) > self._limits.gap_messages:
            self._dequeued.clear()
        while self._expected in self._queued:
            if self._expected not in self._faulty:
                self._dequeued.add(self._expected)
            self._expected = max(self._expected, self._unqueue(self._expected))

    def venue_sent(self, messages: bytes) -> None:
        for found in _TELLING.finditer(messages):
            end = messages.find(b"\x0110=", found.start()) + 1
            if field := _NUMBER_IN[found[1]].search(messages, found.start(), end):
                number = int(field[1])
                if found[1] != b"3" or number in self._dequeued:
                    self._rewind(number)
                elif number in self._queued:  # QuickFIX neither queues nor counts an early message that it rejects.
                    self._unqueue(number)

    def _rewind(self, missing: int) -> None:
        """The venue lacks this number, so what the member has sent after it is in the queue."""
        self._dequeued.discard(missing)
        for number in range(max(missing + 1, self._logon_number), self._expected)[: self._room()]:
            self._queued.setdefault(number, (number + 1, 0))
        self._expected = min(self._expected, missing)

    def _room(self) -> int:
        return self._limits.gap_messages - len(self._queued)

    def _queue(self, number: int, next_number: int, size_bytes: int) -> None:
        if number in self._queued:
            self._unqueue(number)
        if self._room() <= 0 or self._queued_bytes + size_bytes > self._limits.gap_bytes:
            raise Refusal(
                f"SequenceGap: more than {self._limits.gap_messages} messages or {self._limits.gap_bytes} bytes"
                f" were sent while number {self._expected} is missing"
            )
        self._queued[number] = next_number, size_bytes
        self._queued_bytes += size_bytes

    def _unqueue(self, number: int) -> int:
        next_number, size_bytes = self._queued.pop(number)
        self._faulty.discard(number)
        self._queued_bytes -= size_bytes
        return next_number

"""Turns the bytes of a member that has logged on into messages that the core can trust. No I/O."""

import re
from collections.abc import Iterator
from typing import NamedTuple
from zlib import adler32

from venue.door.framing import TRAILER_BYTES, Fields, checksum, measure, read_fields, to_link
from venue.door.link import RUN_BYTES
from venue.door.normalise import BODY_TAGS, clean_pattern, make_unrejectable, normalise
from venue.door.refusal import Refusal
from venue.fix.wire import SESSION_TYPES

_SESSION_KINDS = frozenset(kind.encode() for kind in SESSION_TYPES)
_KIND = re.compile(rb"35=(\w+)\x01")
# The sum of this many ASCII bytes is below Adler-32's modulus.
_ONE_SUM_BYTES = 512
# CheckSum(10)'s digits to the low byte of the sum of the whole frame, trailer included.
_FRAME_SUM = {b"%03d" % value: (value + sum(b"10=%03d\x01" % value)) & 255 for value in range(256)}


class Run(NamedTuple):
    """Application messages with consecutive sequence numbers."""

    first_number: int
    frames: list[bytes]


class SessionMessage(NamedTuple):
    fields: dict[int, bytes]
    frame: bytes


class Reader:
    def __init__(self, version: str, comp_id: bytes, frame_bytes: int) -> None:
        self._version = version
        self._comp_id = comp_id
        self._frame_bytes = frame_bytes
        self._framing_bytes = len(f"8={version}|9=|") + TRAILER_BYTES
        self._partial = bytearray()
        self._awaited_bytes = 0

    def feed(self, data: bytes) -> Iterator[Run | SessionMessage]:
        """Yields what is now whole, in order, and raises Refusal at the first frame that may not pass."""
        if self._partial:
            self._partial += data
            if len(self._partial) < self._awaited_bytes:
                return
            data = bytes(self._partial)
            self._partial.clear()
        is_plain = data.isascii() and 0 not in data
        start = self._awaited_bytes = 0
        while start < len(data) and (extent := measure(data, start, self._frame_bytes)):
            version, body_start, end = extent
            if version != self._version:
                raise Refusal(f"BeginString: this session speaks {self._version}")
            if end > len(data):
                self._awaited_bytes = end - start
                break
            run, run_end = self._clean_run(data, start, body_start, is_plain)
            if run.frames:
                yield run
                start = run_end
            else:
                yield self._rebuild(read_fields(data, start, body_start, end))
                start = end
        self._partial += data[start:]

    def _clean_run(self, data: bytes, start: int, body_start: int, is_plain: bool) -> tuple[Run, int]:
        """The fast path: messages of one type that can pass byte for byte, and where they end."""
        frames: list[bytes] = []
        named = _KIND.match(data, body_start)
        if named is None or named[1] in _SESSION_KINDS or named[1] not in BODY_TAGS[self._version]:
            return Run(0, frames), start
        match = clean_pattern(self._version, named[1]).match
        comp_id, framing_bytes, frame_bytes = self._comp_id, self._framing_bytes, self._frame_bytes
        stop = start + RUN_BYTES
        next_number = 0
        while found := match(data, start):
            length, sender, target, digits, sending_time, stated_sum = found.groups()
            frame = found[0]
            size = len(frame)
            if sender != comp_id or target is None or digits is None or sending_time is None:
                break
            if size > frame_bytes or int(length) + len(length) + framing_bytes != size:
                break
            if not is_plain and (0 in frame or not frame.isascii()):
                break
            if (adler32(frame, 0) & 255 if size <= _ONE_SUM_BYTES else checksum(frame)) != _FRAME_SUM.get(stated_sum):
                break
            number = int(digits)
            if frames and (number != next_number or start + size > stop):
                break
            frames.append(frame)
            next_number = number + 1
            start += size
        return Run(next_number - len(frames), frames), start

    def _rebuild(self, fields: Fields) -> Run | SessionMessage:
        kind = fields[0][1]
        if kind == b"A":
            raise Refusal("AlreadyLoggedOn: a connection takes one Logon")
        fields = normalise(self._version, self._comp_id, fields)
        if kind == b"4":
            fields = make_unrejectable(self._version, fields, required=(52, 36))
        values, frame = dict(fields), to_link(self._version, fields)
        return SessionMessage(values, frame) if kind in _SESSION_KINDS else Run(int(values[34]), [frame])

"""Turns the bytes of a member that has logged on into messages that the core can trust. No I/O."""

import re
import time
from collections.abc import Iterator
from typing import NamedTuple
from zlib import adler32

from venue.door.faults import Fault, Reason
from venue.door.framing import (
    ONE_SUM_BYTES,
    TRAILER_BYTES,
    BadDataLength,
    Fields,
    Garbled,
    checksum,
    measure,
    read_fields,
    to_link,
)
from venue.door.header import HEADER_TAGS, check_header, sequence_number
from venue.door.limits import Limits
from venue.door.logon import read_logon
from venue.door.normalise import clean_pattern, is_read, make_unrejectable, normalise
from venue.door.refusal import Refusal
from venue.door.stand_in import stand_in
from venue.door.strict import check_strictly
from venue.fix.wire import SESSION_TYPES
from venue.market.session_settings import SessionSettings

_FRAME_START = b"8=FIX"
_SKIPPED_BYTES = 4096  # of noise count as one more garbled message
_SESSION_KINDS = frozenset(kind.encode() for kind in SESSION_TYPES)
_KIND = re.compile(rb"35=(\w+)\x01")
# CheckSum(10)'s digits to the low byte of the sum of the whole frame, trailer included.
_FRAME_SUM = {b"%03d" % value: (value + sum(b"10=%03d\x01" % value)) & 255 for value in range(256)}


class Run(NamedTuple):
    """Application messages with consecutive sequence numbers."""

    first_number: int
    frames: list[bytes]


class SessionMessage(NamedTuple):
    fields: dict[int, bytes]
    frame: bytes


class Skipped(NamedTuple):
    cause: str  # empty for more of the same noise


class Reader:
    def __init__(self, version: str, settings: SessionSettings, limits: Limits) -> None:
        self._version, self._settings, self._validation = version, settings, settings.validation
        self._comp_ids = settings.member_comp_id.encode(), settings.venue_comp_id.encode()
        self._has_fast_path = self._validation.checks_fields_have_values and not self._validation.is_strict
        self._frame_bytes, self._share_bytes = limits.frame_bytes, limits.busy_share_bytes
        self._framing_bytes = len(f"8={version}|9=|") + TRAILER_BYTES
        self._partial = bytearray()
        self._awaited_bytes = 0
        self._is_skipping = False
        self._skipped_bytes = 0

    def feed(self, data: bytes) -> Iterator[Run | SessionMessage | Skipped]:
        """Yields what is now whole, in order, and raises Refusal at the first frame that ends the session."""
        if self._partial:
            self._partial += data
            if len(self._partial) < self._awaited_bytes:
                return
            data = bytes(self._partial)
            self._partial.clear()
        is_plain = data.isascii() and 0 not in data
        start = self._awaited_bytes = 0
        while start < len(data):
            if self._is_skipping:
                start, units = self._skip(data, start)
                yield from [Skipped("")] * units
                if self._is_skipping:
                    break
            resume_at, cause = start + 1, ""
            try:
                if not (extent := measure(data, start, self._frame_bytes)):
                    break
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
                    resume_at = end - TRAILER_BYTES  # As in QuickFIX, all that BodyLength claims is lost.
                    item, refusal = self._read_slowly(data, start, body_start, end)
                    yield item
                    if refusal:
                        raise Refusal(refusal)
                    start = end
            except Garbled as garbled:
                cause = str(garbled)
            if cause:  # Compiled, a yield inside `except` would leave that exception as the cause of all later ones.
                yield Skipped(cause)
                start, self._is_skipping, self._skipped_bytes = resume_at, True, 0
        self._partial += data[start:]

    def _skip(self, data: bytes, start: int) -> tuple[int, int]:
        """Where the next frame starts, or may yet start, and how many garbled messages the bytes before it count as."""
        found = data.find(_FRAME_START, start)
        self._is_skipping = found < 0
        end = max(start, len(data) - len(_FRAME_START) + 1) if self._is_skipping else found
        units, self._skipped_bytes = divmod(self._skipped_bytes + end - start, _SKIPPED_BYTES)
        return end, units

    def _clean_run(self, data: bytes, start: int, body_start: int, is_plain: bool) -> tuple[Run, int]:
        """The fast path: messages of one type that can pass byte for byte, and where they end."""
        frames: list[bytes] = []
        named = _KIND.match(data, body_start)
        if named is None or named[1] in _SESSION_KINDS or not (self._has_fast_path and is_read(named[1])):
            return Run(0, frames), start
        match = clean_pattern(self._version, named[1]).match
        (member_id, venue_id), framing_bytes, frame_bytes = self._comp_ids, self._framing_bytes, self._frame_bytes
        stop = start + self._share_bytes
        next_number = 0
        while found := match(data, start):
            length, sender, target, digits, sending_time, stated_sum = found.groups()
            frame = found[0]
            size = len(frame)
            if sender != member_id or target != venue_id or digits is None or sending_time is None:
                break
            if size > frame_bytes or int(length) + len(length) + framing_bytes != size:
                break
            if not is_plain and (0 in frame or not frame.isascii()):
                break
            if (adler32(frame, 0) & 255 if size <= ONE_SUM_BYTES else checksum(frame)) != _FRAME_SUM.get(stated_sum):
                break
            number = int(digits)
            if frames and (number != next_number or start + size > stop):
                break
            frames.append(frame)
            next_number = number + 1
            start += size
        return Run(next_number - len(frames), frames), start

    def _read_slowly(self, data: bytes, start: int, body_start: int, end: int) -> tuple[Run | SessionMessage, str]:
        """With the reason to end the session after it, if there is one."""
        try:
            fields = read_fields(data, start, body_start, end, self._validation.checks_checksum)
        except BadDataLength as bad:
            if [tag for tag, _ in bad.earlier[:1]] != [35] or not bad.earlier[0][1] or 34 not in dict(bad.earlier):
                raise
            sequence_number(bad.earlier)
            bad_format = Fault(Reason.BAD_FORMAT, bad.tag, bad.words)
            return self._message(stand_in(self._settings, bad.earlier, bad_format)), ""
        number = sequence_number(fields)
        if fields[0][1] == b"A":
            return self._logon(fields), ""
        try:
            kept = self._checked(fields)
        except Fault as fault:
            refusal = str(fault) if fault.reason is Reason.COMP_ID else ""
            return self._message(stand_in(self._settings, fields, fault)), refusal
        return self._message(kept) if kept[0][1] in _SESSION_KINDS else Run(number, [to_link(self._version, kept)]), ""

    def _checked(self, fields: Fields) -> Fields:
        fields = check_header(self._version, self._settings, fields)
        if self._validation.is_strict:
            check_strictly(self._version, self._validation, fields)
        kept = normalise(self._version, self._validation, fields)
        if kept[0][1] == b"4":
            return make_unrejectable(kept, required=(52, 36))
        if kept[0][1] == b"3":
            # A Reject only takes a number, as a Heartbeat does. QuickFIX would count it even beyond a gap.
            return [(35, b"0"), *(field for field in kept if field[0] in HEADER_TAGS)]
        return kept

    def _logon(self, fields: Fields) -> SessionMessage:
        if (141, b"Y") not in fields:
            raise Refusal("AlreadyLoggedOn: a second Logon on a connection needs ResetSeqNumFlag(141)")
        logon = read_logon(self._version, "", self._settings, fields, time.time())
        if logon.new_password is not None:
            raise Refusal("NewPassword: only a connection's first Logon can change it; nothing was changed")
        return SessionMessage({35: b"A", 34: b"1"}, logon.frame)

    def _message(self, fields: Fields) -> SessionMessage:
        return SessionMessage(dict(fields), to_link(self._version, fields))

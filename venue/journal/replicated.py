"""The journal in a replicated stream. Any number of venues follow it, and the one that wrote last may write next.

Every write names the number that it expects to follow. So a venue that was taken over can never write again, and
since it answers nothing before a write, it acknowledges nothing.
"""

import logging
import math
import time
import zlib
from collections.abc import Iterator
from itertools import islice

from venue.errors import VenueError
from venue.journal.pulse import Pulse
from venue.journal.silence import Silence
from venue.journal.store import Position
from venue.journal.stream import PATIENCE_S, Stream
from venue.journal.stream_settings import PART_BYTES

log = logging.getLogger(__name__)

SNAPSHOT, BATCH = "snapshot", "batch"
_PART, _ALIVE, _RELEASED = "part", "alive", "released"
_FETCH_AT_ONCE, _PARTS_AT_ONCE = 32, 4
_ALIVE_EVERY_S = 0.4
_FOLLOW_EVERY_S = 0.04
_ANNOUNCE_S = 1  # a standby first waits this long to hear the pulse


class Frames:
    """Puts together the frames that were too large for one message. A writer may have died halfway through one."""

    def __init__(self, stream: Stream, after: int) -> None:
        self.stream, self.position = stream, after
        self.is_released, self.writer = False, ""
        self.start = 0  # of the latest frame
        self._parts: list[bytes] = []

    def up_to(self, last: int) -> Iterator[tuple[str, bytes]]:
        while self.position < last:
            # Parts are large, and too many at once would keep NATS from the primary's writes.
            count = _PARTS_AT_ONCE if self._parts else _FETCH_AT_ONCE
            for entry in self.stream.entries(self.position + 1, min(self.position + count, last)):
                self.position, self.is_released, self.writer = entry.number, entry.kind == _RELEASED, entry.writer
                if entry.kind == _PART:
                    self._parts.append(entry.data)
                    continue
                parts, self._parts = self._parts[len(self._parts) - entry.parts_before :], []
                if entry.kind in (SNAPSHOT, BATCH):
                    self.start = entry.number - len(parts)
                    yield entry.kind, b"".join([*parts, entry.data])


def oldest_snapshot(stream: Stream) -> bytes | None:
    first = stream.next_of(SNAPSHOT, 1)
    return first and next(Frames(stream, first.number - first.parts_before - 1).up_to(first.number))[1]


class ReplicatedStore:
    def __init__(self, url: str, takeover_s: float, may_create: bool = True, will_remove: bool = False) -> None:
        self._silence = Silence(takeover_s)
        self._stream = stream = Stream(url, self._silence.hear_pulse)
        try:
            if not stream.exists():
                if not may_create:
                    raise VenueError(
                        f"this data folder's journal was in NATS, and there is no {stream.label}."
                        " Correct --journal or restore the stream; for a new market, give a new data folder"
                    )
                stream.create()
            stream.check(will_remove)
        except VenueError:
            stream.close()
            raise
        self._pulse = Pulse(url, stream.writer)
        self._opened_s = time.monotonic()
        self._last_number: int | None = None  # set while this venue is the writer
        self._written_s = 0.0
        self.position: Position | None = None

    def can_resume(self, after: Position) -> bool:
        if after.segment != self._latest_segment():
            return False
        frames = Frames(self._stream, after.start - 1).up_to(self._stream.last_number())
        return any(zlib.crc32(frame) == after.checksum for _, frame in islice(frames, 1))

    def read(self, after: Position | None = None) -> Iterator[bytes]:
        """Follows the stream for as long as another venue writes to it, and ends when this one has taken over."""
        stream, silence = self._stream, self._silence
        frames = Frames(stream, max((after.start if after else self._latest_segment()) - 1, 0))
        self.position, has_state, is_announced = after, after is not None, False
        stream.patience_s = math.inf  # a standby has nobody waiting, and is needed most after trouble
        while self._last_number is None:
            started_s, read_to, failures = time.monotonic(), frames.position, stream.failures
            last = stream.last_number()
            for kind, frame in frames.up_to(last):
                self._advance(kind, frames.start, frame)
                # A later snapshot holds nothing that the batches before it did not.
                if (kind == BATCH or not has_state) and self.position != after:
                    has_state = True
                    yield frame
            if frames.position != read_to:
                silence.hear_write(frames.writer)
            elif stream.failures != failures or last < frames.position:
                silence.start_again()  # while NATS itself is in trouble, silence says nothing about the primary
            if frames.position == 0 or frames.is_released or silence.is_too_long:
                self._pulse.wait_until_ready()
                self._last_number = frames.position + 1 if stream.append(frames.position, _ALIVE) else None
                continue
            if not is_announced and (silence.has_pulse or time.monotonic() - self._opened_s > _ANNOUNCE_S):
                is_announced = True
                print(f"standby: following {stream.label}", flush=True)
            stream.pause(_FOLLOW_EVERY_S)
            if frames.position == read_to:
                silence.add(time.monotonic() - started_s)
        stream.patience_s, stream.on_retry = PATIENCE_S, self._pulse.touch
        self._pulse.touch()
        log.info("this venue is now the primary of %s", stream.label)

    def append(self, batch: bytes) -> None:
        self._write(BATCH, batch)

    def begin_segment(self, snapshot: bytes) -> None:
        self._write(SNAPSHOT, snapshot)

    def keep_alive(self) -> None:
        """The write is also how an idle venue learns that it was replaced."""
        self._pulse.touch()
        if time.monotonic() - self._written_s > _ALIVE_EVERY_S or not self._pulse.is_ready:
            self._write(_ALIVE, b"")

    def close(self) -> None:
        """Saying so lets a standby take over at once."""
        try:
            if self._last_number is not None:
                self._stream.append(self._last_number, _RELEASED)
        finally:
            self._pulse.close()
            self._stream.close()

    def _latest_segment(self) -> int:
        """The number at which its snapshot starts; 0 if there is none."""
        snapshot = self._stream.last_of(SNAPSHOT)
        return 0 if snapshot is None else snapshot.number - snapshot.parts_before

    def _advance(self, kind: str, start: int, frame: bytes) -> None:
        segment = start if kind == SNAPSHOT or self.position is None else self.position.segment
        self.position = Position(segment, start, zlib.crc32(frame))

    def _write(self, kind: str, frame: bytes) -> None:
        pieces = [frame[start : start + PART_BYTES] for start in range(0, len(frame) or 1, PART_BYTES)]
        for index, piece in enumerate(pieces):
            position, self._last_number = self._last_number, None
            if position is None or not self._stream.append(
                position, kind if index == len(pieces) - 1 else _PART, piece, index
            ):
                raise VenueError(
                    f"fenced: another venue has taken over {self._stream.label}. Stopped; nothing more was acknowledged"
                )
            self._last_number = position + 1
            if index == 0 and kind != _ALIVE:
                self._advance(kind, position + 1, frame)
        self._written_s = time.monotonic()

"""The latest traffic of each connection, in memory only. Nothing is parsed here, so recording costs little."""

import time
from collections import deque
from typing import Final

from venue.door.questions import Piece

KEPT_BYTES: Final = 256 << 10  # for each connection
_PIECE_BYTES: Final = 150  # what a piece costs besides its data
_MOST_STRANGERS: Final = 32
_MOST_ANSWER_BYTES: Final = 1 << 20
_TRAILER: Final = b"\x0110="
_TRAILER_BYTES: Final = len(b"\x0110=000\x01")


class _Ring:
    def __init__(self) -> None:
        self.pieces: deque[Piece] = deque()
        self.size_bytes = 0


class Recorder:
    def __init__(self) -> None:
        self._rings: dict[str, _Ring] = {}
        self._strangers: dict[str, _Ring] = {}  # by the CompID that they claimed; the oldest makes room
        self._last_number = 0

    def add(self, name: str, is_known: bool, is_inbound: bool, data: bytes, note: str = "") -> None:
        rings = self._rings if is_known else self._strangers
        ring = rings.get(name)
        if ring is None:
            ring = rings[name] = _Ring()
            if len(self._strangers) > _MOST_STRANGERS:
                del self._strangers[next(iter(self._strangers))]
        if len(data) > KEPT_BYTES:
            data = data[data.find(_TRAILER, len(data) - KEPT_BYTES) + _TRAILER_BYTES :][-KEPT_BYTES:]
        self._last_number += 1
        ring.pieces.append(Piece(self._last_number, time.time_ns(), name, is_inbound, data, note))
        ring.size_bytes += len(data) + _PIECE_BYTES
        while ring.size_bytes > KEPT_BYTES and len(ring.pieces) > 1:
            ring.size_bytes -= len(ring.pieces.popleft().data) + _PIECE_BYTES

    def since(self, name: str, after: int) -> list[Piece]:
        """The latest, oldest first."""
        found: list[Piece] = []
        for rings in (self._rings, self._strangers):
            for ring in [ring for own, ring in rings.items() if name in ("", own)]:
                for piece in reversed(ring.pieces):
                    if piece.number <= after:
                        break
                    found.append(piece)
        found.sort(key=lambda piece: -piece.number)
        size_bytes = count = 0
        while count < len(found) and size_bytes < _MOST_ANSWER_BYTES:
            size_bytes, count = size_bytes + len(found[count].data) + _PIECE_BYTES, count + 1
        return found[:count][::-1]

    def keep_only(self, names: list[str]) -> None:
        self._rings = {name: self._rings[name] for name in names if name in self._rings}

    def forget(self) -> None:
        self._rings, self._strangers = {}, {}


class Tape:
    """One socket's part. What comes in is held until a message ends, so that no password is ever cut from its tag."""

    def __init__(self, recorder: Recorder) -> None:
        self._recorder = recorder
        self.name, self.is_known = "", False
        self._unfinished = b""

    def hold(self, data: bytes) -> None:
        """For when it is not yet known whose it is."""
        self._unfinished += data[: KEPT_BYTES - len(self._unfinished)]

    def came_in(self, data: bytes) -> None:
        data, self._unfinished = self._unfinished + data, b""
        trailer = data.rfind(_TRAILER, 0, max(len(data) - _TRAILER_BYTES + len(_TRAILER), 0))
        end = trailer + _TRAILER_BYTES if trailer >= 0 else 0
        if end:
            self._recorder.add(self.name, self.is_known, True, data[:end])
        self.hold(data[end:])

    def went_out(self, data: bytes, note: str = "") -> None:
        self._recorder.add(self.name, self.is_known, False, data, note)

    def note(self, text: str) -> None:
        """On what came in last."""
        data, self._unfinished = self._unfinished, b""
        if data or text:
            self._recorder.add(self.name, self.is_known, True, data, text)

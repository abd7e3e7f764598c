"""Makes one connection's line go wrong on purpose. The door uses it only in a venue that allows faults."""

import asyncio
import re
import time
from collections import deque
from collections.abc import Callable

from msgspec.structs import replace

from venue.door.questions import WireFault
from venue.fix.wire import SESSION_TYPES, frame, timestamp

MOST_FAULTS = 100
_MOST_HELD_BYTES = 16 << 20
_MESSAGE = re.compile(rb".*?\x0110=\d{3}\x01", re.DOTALL)
_PARTS = re.compile(rb"8=([^\x01]+)\x019=\d+\x01(35=([^\x01]+)\x01)(.*)10=\d{3}\x01", re.DOTALL)
_SENDING_TIME = re.compile(rb"(?:^|(?<=\x01))52=([^\x01]*)\x01")
_DONE = {"delay": "delayed", "drop": "dropped", "repeat": "repeated", "garble": "garbled"}

Pass = Callable[[bytes, str], None]
"""Takes whole messages, and a note if something was done to them."""


class Saboteur:
    """One direction of one socket. `faults` belongs to the connection's name, so it outlasts the socket."""

    def __init__(self, faults: list[WireFault], is_inbound: bool, forward: Pass, on_drop: Pass) -> None:
        self._faults, self._is_inbound, self._forward, self._on_drop = faults, is_inbound, forward, on_drop
        self._unfinished = b""
        self._held: deque[tuple[bytes, str]] = deque()
        self._held_bytes = 0
        self._timer: asyncio.TimerHandle | None = None

    @property
    def is_idle(self) -> bool:
        return not (self._faults or self._unfinished or self._timer)

    def feed(self, data: bytes) -> None:
        data, start = self._unfinished + data, 0
        while self._faults and (found := _MESSAGE.match(data, start)):
            self._take(found[0])
            start = found.end()
        is_waiting = self._faults and len(data) - start < _MOST_HELD_BYTES
        self._unfinished = data[start:] if is_waiting else b""
        if start < len(data) and not is_waiting:
            self._pass(data[start:], "")

    def hold(self, span_ms: int) -> None:
        """All that follows waits too, as on a real line."""
        if self._timer:
            self._timer.cancel()
        self._timer = asyncio.get_running_loop().call_later(span_ms / 1000, self.release)

    def release(self) -> None:
        if self._timer:
            self._timer.cancel()
        held, self._held, self._held_bytes, self._timer = self._held, deque(), 0, None
        for message, note in held:
            self._forward(message, note)

    def end(self) -> None:
        """What is held is lost with the line."""
        for message, _ in self._held:
            self._on_drop(message, "held on purpose until the connection ended")
        self._held.clear()
        self.release()

    def _take(self, message: bytes) -> None:
        parts = _PARTS.fullmatch(message)
        fault = self._next_fault(parts[3].decode("latin-1")) if parts else None
        if parts is None or fault is None:
            self._pass(message, "")
            return
        note = f"{_DONE[fault.name]} on purpose"
        if fault.name == "drop":
            self._on_drop(message, note)
        elif fault.name == "garble":
            self._pass(
                b"%b%03d\x01" % (message[:-4], (int(message[-4:-1]) + 1) % 256), f"{note}: its CheckSum is wrong"
            )
        elif fault.name == "repeat":
            self._pass(message, "")
            self._pass(_as_duplicate(parts), note)
        else:
            self.hold(fault.span_ms)
            self._pass(message, note)

    def _next_fault(self, kind: str) -> WireFault | None:
        for index, fault in enumerate(self._faults):
            is_meant = kind == fault.message_type if fault.message_type else kind not in SESSION_TYPES
            if is_meant and fault.is_inbound == self._is_inbound:
                self._faults[index : index + 1] = [replace(fault, count=fault.count - 1)] * (fault.count > 1)
                return fault
        return None

    def _pass(self, data: bytes, note: str) -> None:
        self._held.append((data, note))
        self._held_bytes += len(data)
        if self._timer is None or self._held_bytes > _MOST_HELD_BYTES:
            self.release()


def _as_duplicate(parts: re.Match[bytes]) -> bytes:
    """With PossDupFlag(43), without which the standard says to end the session."""
    rest = parts[4]
    if b"\x0143=Y\x01" not in b"\x01" + rest:
        now = timestamp(time.time_ns()).encode()
        rest = _SENDING_TIME.sub(lambda sent: b"43=Y\x0152=%b\x01122=%b\x01" % (max(now, sent[1]), sent[1]), rest, 1)
    return frame(parts[1].decode("latin-1"), parts[2] + rest)

"""Drives many connections from one process. It encodes before the clock starts, and then only counts what comes."""

import select
import time
from collections import deque
from typing import NamedTuple

from scripts.bench.rig.load import TIMEOUT_S, Load
from venue.errors import VenueError

_TRAILER = b"\x0110="
_REFUSALS = (b"\x01150=8\x01", b"\x01297=5\x01", b"\x0135=3\x01", b"\x0135=9\x01", b"\x0135=j\x01", b"\x0135=Y\x01")


class Outcome(NamedTuple):
    elapsed_s: float
    messages_out: int
    delays_us: list[float]  # of each request, from when it was due


class Line:
    """One connection. Each of its requests gets one message that holds `answer`."""

    def __init__(self, load: Load, answer: bytes = b"") -> None:
        self.load, self.answer = load, answer
        self.unanswered: deque[int] = deque()
        self.partial = b""


class Crowd:
    def __init__(self, lines: list[Line]) -> None:
        self._lines = {line.load.socket.fileno(): line for line in lines}
        self._buffer = bytearray(1 << 20)

    def run(self, requests: list[tuple[Line, bytes]], window: int = 0, rate: float = 0) -> Outcome:
        """Keeps up to `window` requests unanswered; or sends `rate` a second, whatever comes back."""
        delays_us = [0.0] * len(requests)
        due_s = [index / rate if rate else 0.0 for index in range(len(requests))]
        sent = answered = messages = 0
        start = heard = time.perf_counter()
        while answered < len(requests):
            now_s = time.perf_counter() - start
            while sent < len(requests) and (due_s[sent] <= now_s if rate else sent - answered < window):
                line, message = requests[sent]
                line.unanswered.append(sent)
                line.load.socket.sendall(message)
                sent += 1
            wait_s = max(due_s[sent] - now_s, 0) if rate and sent < len(requests) else 1
            ready = [self._lines[one] for one in select.select(self._lines, [], [], wait_s)[0]]
            for line in sorted(ready, key=lambda line: not line.unanswered):
                count, answers = self._read(line)
                heard, messages, answered = time.perf_counter(), messages + count, answered + answers
                for index in (line.unanswered.popleft() for _ in range(answers)):
                    delays_us[index] = (heard - start - due_s[index]) * 1e6
            if time.perf_counter() > heard + TIMEOUT_S:
                raise VenueError(f"only {answered} of {len(requests)} requests were answered")
        elapsed_s = time.perf_counter() - start
        return Outcome(elapsed_s, messages + self.drain(0.1), delays_us)

    def drain(self, quiet_s: float) -> int:
        """Reads until nothing has come for that long, and returns how many messages came."""
        messages = 0
        while ready := select.select(self._lines, [], [], quiet_s)[0]:
            messages += sum(self._read(self._lines[descriptor])[0] for descriptor in ready)
        return messages

    def _read(self, line: Line) -> tuple[int, int]:
        """How many messages came, and how many were answers. A refusal is quick, so it must not give a figure."""
        size = line.load.socket.recv_into(self._buffer)
        if not size:
            raise VenueError("the venue closed a connection")
        if not line.answer:
            text, line.partial = (
                line.partial + self._buffer[: min(size, 3)],
                bytes(self._buffer[max(size - 3, 0) : size]),
            )
            return text.count(_TRAILER) + self._buffer.count(_TRAILER, 0, size), 0
        whole, trailer, line.partial = (line.partial + self._buffer[:size]).rpartition(_TRAILER)
        whole += trailer
        if any(refusal in whole for refusal in _REFUSALS):
            raise VenueError(f"a request was refused: {whole[-300:]!r}")
        return whole.count(_TRAILER), whole.count(line.answer)

"""A load generator that costs little: it encodes before the clock starts, and checks the answers after it stops."""

import itertools
import re
import select
import socket
import time
from bisect import bisect_right
from collections import Counter
from collections.abc import Callable, Iterator

from scripts.bench.rig.mixes import Mix, Request
from venue.errors import VenueError
from venue.fix import wire

COMP_ID = "ALFA1"
TIMEOUT_S = 30
_FLOOD_WINDOW = 5000
_SEND_EVERY_S = 0.0002
_TRAILER = b"\x0110="


class Load:
    """One FIX 4.4 connection."""

    def __init__(self, port: int, comp_id: str = COMP_ID, first_cycle: int = 1) -> None:
        self._comp_id = comp_id
        self.socket = socket.create_connection(("127.0.0.1", port), TIMEOUT_S)
        self.socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        self._sequence = itertools.count(1)
        self._cycles = itertools.count(first_cycle)
        self._received: list[bytes] = []
        self._tail = b""
        self._buffer = memoryview(bytearray(1 << 20))
        self.socket.sendall(self.encode("A", [(98, 0), (108, 600), (141, "Y"), (554, "demo")]))
        self._receive_all(1)
        if b"\x0135=A\x01" not in (answer := self._take_received()):
            raise VenueError(f"the Logon was refused: {answer!r}")

    def close(self) -> None:
        self.socket.close()

    def orders_a_second(self, mix: Mix, size: int, window: int) -> float:
        """Keeps up to `window` requests unanswered."""
        requests, messages = self._prepare(mix, size)
        stream = memoryview(b"".join(messages))
        offsets = [0, *itertools.accumulate(map(len, messages))]
        reports_due = list(itertools.accumulate(len(request.exec_types) for request in requests))
        sent_bytes = reports = 0
        start = time.perf_counter()
        while reports < reports_due[-1]:
            allowed_bytes = offsets[min(bisect_right(reports_due, reports) + window, len(requests))]
            writers = [self.socket] if sent_bytes < allowed_bytes else []
            readable, writable, _ = select.select([self.socket], writers, [], TIMEOUT_S)
            if writable:
                sent_bytes += self.socket.send(stream[sent_bytes:allowed_bytes])
            if readable:
                reports += self._receive()
                # Waking for every report would take a core from the acceptor under test.
                time.sleep(0.001)
            elif not writable:
                break
        elapsed_s = time.perf_counter() - start
        self._check_reports(requests)
        return len(requests) / elapsed_s

    def flood(self, mix: Mix, most: int, on_begin: Callable[[], None], should_stop: Callable[[], bool]) -> None:
        """Keeps 5,000 requests unanswered until told to stop. The mix must have one report a request."""
        requests, messages = self._prepare(mix, most)
        cycle, sent, reports = len(mix("")), 0, 0
        on_begin()
        while not should_stop():
            if sent == len(messages):
                raise VenueError("the flood ran out of requests")
            if sent - reports < _FLOOD_WINDOW:
                self.socket.sendall(b"".join(messages[sent : sent + cycle]))
                sent += cycle
            else:
                reports += self._receive()
        self._receive_all(sent - reports)
        self._check_reports(requests[:sent])

    def round_trips_us(self, mix: Mix, size: int, pause_s: float = 0) -> list[float]:
        """Sends each request when the one before has all its reports, and the pause is over."""
        requests, messages = self._prepare(mix, size)
        times_us = []
        for request, message in zip(requests, messages, strict=True):
            start = time.perf_counter()
            self.socket.sendall(message)
            self._receive_all(len(request.exec_types))
            times_us.append((time.perf_counter() - start) * 1e6)
            if pause_s:
                time.sleep(pause_s)
        self._check_reports(requests)
        return times_us

    def delays_us(self, mix: Mix, size: int, rate: float) -> list[float]:
        """Sends at a steady rate whatever comes back, and measures from when each request was due.

        So a stall counts against every request that it held up. The mix must have one report a request.
        """
        requests, messages = self._prepare(mix, size)
        answered_s: list[float] = []
        sent, start = 0, time.perf_counter()
        while len(answered_s) < len(messages):
            due = min(int((time.perf_counter() - start) * rate) + 1, len(messages))
            self.socket.sendall(b"".join(messages[sent:due]))
            sent = due
            if select.select([self.socket], [], [], _SEND_EVERY_S if sent < len(messages) else TIMEOUT_S)[0]:
                answered_s += [time.perf_counter() - start] * self._receive()
            elif time.perf_counter() - start > len(messages) / rate + TIMEOUT_S:
                break
        self._check_reports(requests)
        return [(answered - index / rate) * 1e6 for index, answered in enumerate(answered_s)]

    def bursts(self, mix: Mix, size: int, burst: int) -> Iterator[None]:
        """Each step sends one burst, and a last one waits for the reports. The mix must have one report a request."""
        requests, messages = self._prepare(mix, size)
        chunks = [b"".join(messages[start : start + burst]) for start in range(0, len(messages), burst)]

        def send() -> Iterator[None]:
            reports = 0
            for index, chunk in enumerate(chunks):
                while index * burst - reports > _FLOOD_WINDOW or select.select([self.socket], [], [], 0)[0]:
                    reports += self._receive()
                self.socket.sendall(chunk)
                yield
            self._receive_all(len(messages) - reports)
            self._check_reports(requests)

        return send()

    def count_arrivals(self, wait_s: float = 0) -> int:
        """For a connection that only listens."""
        count = self._receive() if select.select([self.socket], [], [], wait_s)[0] else 0
        self._received.clear()
        return count

    def ask(self, kind: str, fields: list[tuple[int, object]], last: bytes = _TRAILER) -> str:
        """Returns all that came, up to the end of the first message that holds `last`."""
        self.socket.sendall(self.encode(kind, fields))
        text = b""
        while last not in text or text[-8:-4] != _TRAILER:
            self._receive()
            text += self._take_received()
        return text.decode("latin-1")

    def new_id(self) -> str:
        return f"n{next(self._cycles)}"

    def seconds_to_answer(self, requests: list[tuple[str, list[tuple[int, object]]]], success: bytes) -> float:
        """Sends them all at once. Each must get one answer, which holds `success`."""
        stream = b"".join([self.encode(kind, fields) for kind, fields in requests])
        start = time.perf_counter()
        self.socket.sendall(stream)
        self._receive_all(len(requests))
        elapsed_s = time.perf_counter() - start
        answers = self._take_received()
        if answers.count(success) != len(requests) or answers.count(_TRAILER) != len(requests):
            raise VenueError(f"not every request succeeded: {answers[-300:]!r}")
        return elapsed_s

    def _prepare(self, mix: Mix, size: int) -> tuple[list[Request], list[bytes]]:
        requests: list[Request] = []
        while len(requests) < size:
            requests += mix(str(next(self._cycles)))
        now = wire.timestamp(time.time_ns())
        return requests, [self.encode(request.kind, [*request.fields.items(), (60, now)]) for request in requests]

    def encode(self, kind: str, fields: list[tuple[int, object]]) -> bytes:
        now = wire.timestamp(time.time_ns() // 10**9 * 10**9)
        header = {35: kind, 49: self._comp_id, 56: wire.VENUE_COMP_ID, 34: next(self._sequence), 52: now}
        return wire.frame(wire.FIX44, wire.join([*header.items(), *fields]).encode())

    def _receive_all(self, messages: int) -> None:
        while messages > 0:
            messages -= self._receive()

    def _receive(self) -> int:
        """Reads once, and returns how many messages ended."""
        chunk = bytes(self._buffer[: self.socket.recv_into(self._buffer)])
        if not chunk:
            raise VenueError(f"the acceptor hung up after {self._take_received()[-300:]!r}")
        self._received.append(chunk)
        text = self._tail + chunk
        self._tail = text[1 - len(_TRAILER) :]
        return text.count(_TRAILER)

    def _take_received(self) -> bytes:
        received, self._received = self._received, []
        return b"".join(received)

    def _check_reports(self, requests: list[Request]) -> None:
        """A reject is quicker than an order, so a run that had one must not give a figure."""
        text = self._take_received().decode("latin-1")
        found = Counter(re.findall("\x01150=(.)", text))
        expected = Counter("".join(request.exec_types for request in requests))
        if found != expected:
            reasons = re.findall("\x0158=([^\x01]*)", text)[:1]
            raise VenueError(f"expected reports by ExecType {dict(expected)}, but got {dict(found)} {reasons}")

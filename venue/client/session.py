"""The FIX session layer, with no I/O: bytes go in, and bytes and application messages come out."""

import time
from collections.abc import Callable
from contextlib import suppress
from enum import Enum
from typing import Literal

from venue.client.errors import Disconnected, LogonRefused
from venue.client.message import Fields, Message, WrongChecksum, encode, pairs, take_frame
from venue.fix.wire import FIX44, FIXT, SESSION_TYPES, VENUE_COMP_ID, frame, timestamp

Tap = Callable[[Literal["in", "out"], bytes], None]

STORE_SIZE = 10_000
# Silence from the venue, in heartbeat intervals.
_PROBE_AFTER, _GIVE_UP_AFTER = 1.2, 2.4
# Handled on arrival even beyond a gap, or two sides that both have a gap would wait for each other.
_URGENT = frozenset("A25")


class State(Enum):
    CLOSED = "closed"
    LOGGING_ON = "logging on"
    OPEN = "open"
    LOGGING_OUT = "logging out"


class Session:
    """Sequence numbers outlive a connection, so one session can log on many times."""

    def __init__(
        self,
        comp_id: str,
        version: str = FIX44,
        heartbeat_s: int = 30,
        on_raw: Tap | None = None,
        clock: Callable[[], float] = time.monotonic,
    ) -> None:
        self.comp_id, self.version, self.heartbeat_s, self.on_raw = comp_id, version, heartbeat_s, on_raw
        self.venue_comp_id = VENUE_COMP_ID
        self.state = State.CLOSED
        self.error = Disconnected(f"{comp_id} is not logged on")
        self.next_out = self.next_in = 1
        self._clock = clock
        self._sent: dict[int, tuple[str, str, bytes]] = {}
        self._start_connection()

    def _start_connection(self) -> None:
        self._input, self._output = bytearray(), bytearray()
        self._early: dict[int, Message] = {}
        self._gap_ends_at = 0
        self._probed = False
        self._last_in_s = self._last_out_s = self._clock()

    def log_on(self, password: str, reset: bool = True, extra: Fields = ()) -> None:
        """Start a new connection. Without `reset`, both sides resend what the other has missed."""
        self._start_connection()
        if reset:
            self.next_out = self.next_in = 1
            self._sent.clear()
        fields = {98: 0, 108: self.heartbeat_s, 141: "Y" if reset else None, 554: password}
        self._send("A", pairs(fields | {1137: 9 if self.version == FIXT else None}) + pairs(extra))
        self.state = State.LOGGING_ON

    def log_out(self) -> None:
        self.send("5")
        self.state = State.LOGGING_OUT

    def close(self, reason: str) -> None:
        """The connection has ended. The first reason given stays in `error`."""
        if self.state is not State.CLOSED:
            self.state, self.error = State.CLOSED, Disconnected(f"{self.comp_id} is disconnected: {reason}")

    def send(self, message_type: str, fields: Fields = ()) -> int:
        """Queue a message and return its sequence number."""
        if self.state is not State.OPEN:
            raise self.error.with_traceback(None)
        return self._send(message_type, fields)

    def take_output(self) -> bytes:
        output = bytes(self._output)
        self._output.clear()
        return output

    def receive(self, data: bytes) -> list[Message]:
        """The application messages and Rejects that these bytes complete: in order, and each only once."""
        self._input += data
        self._last_in_s, self._probed = self._clock(), False
        delivered: list[Message] = []
        try:
            while self.state is not State.CLOSED and (raw := self._next_frame()):
                if self.on_raw:
                    self.on_raw("in", raw)
                self._sequence(Message.parse(raw), delivered)
        except ValueError as fault:
            self.close(f"a message from the venue is not valid FIX: {fault}")
        except KeyError as tag:
            self.close(f"a message from the venue lacks tag {tag}")
        return delivered

    def _next_frame(self) -> bytes | None:
        """A garbled message is passed over, and the next one shows the gap."""
        while True:
            with suppress(WrongChecksum):
                return take_frame(self._input)

    def keep_alive(self) -> None:
        """Send whatever the passing of time calls for. Call it about once a second."""
        if self.state is not State.OPEN or not self.heartbeat_s:
            return
        now_s = self._clock()
        silence = (now_s - self._last_in_s) / self.heartbeat_s
        if silence >= _PROBE_AFTER and not self._probed:
            # Count from the probe, so that a caller who was away does not blame the venue for it.
            self._probed, self._last_in_s = True, now_s - _PROBE_AFTER * self.heartbeat_s
            self._send("1", {112: self.next_out})
        elif silence >= _GIVE_UP_AFTER:
            self.close("the venue did not answer a TestRequest")
        elif now_s - self._last_out_s >= self.heartbeat_s:
            self._send("0")

    def _send(self, message_type: str, fields: Fields = ()) -> int:
        number, body = self.next_out, encode(fields)
        sent_at = self._write(message_type, number, body)
        self.next_out += 1
        if message_type not in SESSION_TYPES:
            self._sent[number] = message_type, sent_at, body
        self._sent.pop(number - STORE_SIZE, None)
        return number

    def _write(self, message_type: str, number: int, body: bytes, first_sent_at: str | None = None) -> str:
        now = timestamp(time.time_ns())
        header = {35: message_type, 49: self.comp_id, 56: self.venue_comp_id, 34: number, 52: now}
        if first_sent_at:
            header |= {43: "Y", 122: first_sent_at}
        raw = frame(self.version, encode(header) + body)
        self._output += raw
        self._last_out_s = self._clock()
        if self.on_raw:
            self.on_raw("out", raw)
        return now

    def _sequence(self, message: Message, delivered: list[Message]) -> None:
        number = int(message[34])
        if message.type == "5" and self.state is State.LOGGING_ON:
            self.state = State.CLOSED
            self.error = LogonRefused(f"the venue refused {self.comp_id}'s logon: {message.text or 'no reason given'}")
            return
        if message.type == "4" and (number < self.next_in or message.get(123) != "Y"):
            self.next_in = max(self.next_in, int(message[36]))
        elif number < self.next_in:
            if message.get(43) != "Y":
                reason = f"MsgSeqNum too low, expecting {self.next_in} but received {number}"
                self._send("5", {58: reason})
                self.close(reason)
            return
        else:
            if message.type in _URGENT:
                self._handle_urgent(message)
            if number == self.next_in or len(self._early) < STORE_SIZE:
                self._early[number] = message
        self._deliver_in_order(delivered)
        if number > self.next_in > self._gap_ends_at and self.state is State.OPEN:
            self._gap_ends_at = number
            self._send("2", {7: self.next_in, 16: 0})

    def _deliver_in_order(self, delivered: list[Message]) -> None:
        while message := self._early.pop(self.next_in, None):
            self.next_in += 1
            if message.type == "4":
                self.next_in = max(self.next_in, int(message[36]))
                self._early = {number: early for number, early in self._early.items() if number >= self.next_in}
            elif message.type == "1":
                self._send("0", {112: message[112]})
            elif message.type == "3" or message.type not in SESSION_TYPES:
                delivered.append(message)

    def _handle_urgent(self, message: Message) -> None:
        if message.type == "A":
            self.state = State.OPEN
        elif message.type == "2":
            self._resend(int(message[7]), int(message[16]))
        else:
            if self.state is State.OPEN:
                self._send("5")
            self.close(message.text or "logged out")

    def _resend(self, first: int, last: int) -> None:
        # QuickFIX drops a GapFill that starts at a Logon it has already read, so each fills one number only.
        for number in range(max(first, 1), min(last + 1 if last else self.next_out, self.next_out)):
            gap_fill = "4", timestamp(time.time_ns()), encode({123: "Y", 36: number + 1})
            message_type, sent_at, body = self._sent.get(number, gap_fill)
            self._write(message_type, number, body, sent_at)

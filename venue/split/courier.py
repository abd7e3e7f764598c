"""Carries one channel's letters to and from NATS, in a process of its own so that matching never waits for it."""

import logging
import math
import signal
import socket
import sys
import time
from collections import deque
from collections.abc import Iterator
from contextlib import closing, suppress
from pathlib import Path

import msgspec

from venue.door.packets import Kind, Unpacker, pack
from venue.errors import VenueError
from venue.journal.channel import Channel
from venue.journal.letters import CONTROL
from venue.journal.stream import Stream
from venue.split.protocol import Arrived, Failed, Forget, FromCourier, Post, Route, Stored, ToCourier, UpToDate

_CHECK_EVERY_S = 0.2
_RETRY_S = 1
_decode = msgspec.msgpack.Decoder(ToCourier).decode


class Courier:
    def __init__(self, link: socket.socket) -> None:
        self._link, self._unpacker = link, Unpacker()
        self._errands: deque[ToCourier] = deque()  # the core sends one Post at a time
        while not self._errands:
            self._receive(0)
        route = self._errands.popleft()
        assert isinstance(route, Route), "it comes first"
        self._route, self._read_to = route, route.read_to or 0
        self._name = route.url.rpartition("_")[2]
        with suppress(OSError):  # so that `top` tells a partition's couriers apart
            Path("/proc/self/comm").write_text(f"courier {self._name}")

    def run(self) -> None:
        while True:
            try:
                with closing(Channel(self._route.url, self._read_to)) as channel:
                    self._open(channel)
                    self._carry(channel)
            except VenueError as error:
                # A stream's own words end by saying that the venue has stopped, and it has not.
                self._tell(Failed(" ".join(str(error).partition(". Stopped")[0].split())))
                time.sleep(_RETRY_S)

    def _open(self, channel: Channel) -> None:
        if not channel.exists():
            if not self._route.may_create or self._read_to:
                raise VenueError(f"there is no {channel.label} any more; restore it")
            channel.create()
        channel.check()

    def _carry(self, channel: Channel) -> None:
        reads = self._route.read_to is not None
        next_check_s = 0.0 if reads else math.inf
        while True:
            with suppress(BlockingIOError):
                self._receive(socket.MSG_DONTWAIT)
            while self._errands:
                self._do(channel, self._errands[0])
                self._errands.popleft()
            self._pass_on(channel.pushed())
            if (asked_s := time.monotonic()) >= next_check_s:
                self._pass_on(channel.up_to_date(asks_every_server=self._name == CONTROL))
                self._tell(UpToDate(asked_s))
                next_check_s = asked_s + _CHECK_EVERY_S
            channel.wait(self._link.fileno(), min(next_check_s - time.monotonic(), _CHECK_EVERY_S))

    def _do(self, channel: Channel, errand: ToCourier) -> None:
        if isinstance(errand, Post):
            channel.post(errand.name, errand.letters)
            self._tell(Stored(errand.last_number))
        elif isinstance(errand, Forget):
            channel.remove_before(errand.place)

    def _pass_on(self, arrivals: Iterator[tuple[int, bytes]]) -> None:
        for place, letters in arrivals:
            self._tell(Arrived(place, letters))
            self._read_to = place

    def _receive(self, flags: int) -> None:
        if not (data := self._link.recv(1 << 18, flags)):
            sys.exit(0)
        self._errands += [_decode(payload) for _, _, payload in self._unpacker.feed(data)]

    def _tell(self, news: FromCourier) -> None:
        self._link.sendall(pack(Kind.DATA, 0, msgspec.msgpack.encode(news)))


if __name__ == "__main__":
    # A Ctrl-C reaches the whole process group, and the venue ends its couriers itself.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    logging.basicConfig(format="%(asctime)s %(levelname)-7s %(message)s")
    logging.getLogger(Stream.__module__).addFilter(lambda record: record.funcName != "check")  # the venue has said it
    with suppress(ConnectionError):
        Courier(socket.socket(fileno=int(sys.argv[1]))).run()

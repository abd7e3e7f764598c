"""The core's end of one channel's courier. It never waits for the courier, and starts it again if it ends."""

import logging
import select
import time
from contextlib import suppress

import msgspec

from venue.door.packets import Kind, pack
from venue.gateway.mailbox import Channel
from venue.journal.letters import CONTROL
from venue.server.child_process import ChildProcess, Ended
from venue.split.protocol import Failed, Forget, FromCourier, Post, Route, Stored, ToCourier
from venue.split.streams import url_of

log = logging.getLogger(__name__)

_BAG_BYTES, _BAG_LETTERS = 200_000, 1000
_RESTART_S = 1
_decode = msgspec.msgpack.Decoder(FromCourier).decode


class CourierLink:
    descriptor: int
    _started_s: float
    _is_routed: bool
    _unsent: bytearray

    def __init__(self, market_url: str, name: str, partition: str, reads: bool) -> None:
        """Its process starts at once, so a standby has that done before it is needed."""
        self.name, self.stored_to = name, 0
        self._url, self._partition, self._reads = url_of(market_url, name), partition, reads
        self._poller: select.poll | None = None
        self._cause = ""
        self._start()

    def watch_with(self, poller: "select.poll") -> None:
        self._poller = poller
        if self.descriptor >= 0:
            poller.register(self.descriptor, select.POLLIN)

    def read(self) -> list[FromCourier]:
        try:
            news = [_decode(payload) for _, _, payload in self._process.read()]
        except BlockingIOError:
            return []
        except Ended:
            log.error("the courier of the %s channel has ended, and is being started again", self.name)
            self.close()
            return []
        for one in news:
            if isinstance(one, Stored):
                self.stored_to = one.last_number
            cause = one.cause if isinstance(one, Failed) else ""
            if cause and cause != self._cause:  # it tries again each second
                log.error("the %s channel is held up: %s", self.name, cause)
            self._cause = cause
        return news

    def send(self, channel: Channel) -> None:
        """Call it only after a commit: a letter that the journal lacks must not leave."""
        if self.descriptor < 0:
            if time.monotonic() - self._started_s < _RESTART_S:
                return
            self._start()
        if not self._is_routed:
            self._is_routed, self._sent_to = True, self.stored_to
            self._queue(Route(self._url, not channel.read_to, channel.read_to if self._reads else None))
        if self._sent_to == self.stored_to and channel.unsent and channel.last_number > self._sent_to:
            self._post(channel)
        if self._unsent:
            with suppress(BlockingIOError, ConnectionError):  # `read` notices an end
                del self._unsent[: self._process.link.send(self._unsent)]

    @property
    def is_writing(self) -> bool:
        return bool(self._unsent)

    def forget_before(self, place: int) -> None:
        if self._is_routed and not self._unsent:
            self._queue(Forget(place))

    def close(self) -> None:
        if self.descriptor >= 0:
            if self._poller is not None:
                self._poller.unregister(self.descriptor)
            self._process.close()
            self.descriptor = -1
            self._unsent.clear()

    def _start(self) -> None:
        self._process = ChildProcess("venue.split.courier", dies_with_venue=True)
        self._process.link.setblocking(False)
        self.descriptor, self._started_s = self._process.link.fileno(), time.monotonic()
        self._unsent, self._is_routed, self._sent_to = bytearray(), False, 0
        if self._poller is not None:
            self.watch_with(self._poller)

    def _post(self, channel: Channel) -> None:
        """Drop copies share a message. Each letter of the control channel has a place of its own."""
        start = max(self._sent_to + 1 - channel.unsent[0].number, 0)
        bag, size = list[msgspec.Raw](), 0
        for letter in channel.unsent[start : start + (1 if self.name == CONTROL else _BAG_LETTERS)]:
            bag.append(msgspec.Raw(encoded := msgspec.msgpack.encode(letter)))
            self._sent_to = letter.number
            if (size := size + len(encoded)) > _BAG_BYTES:
                break
        name = f"{self._partition}-{channel.unsent[start].number}-{self._sent_to}"
        self._queue(Post(name, self._sent_to, msgspec.msgpack.encode(bag)))

    def _queue(self, errand: ToCourier) -> None:
        self._unsent += pack(Kind.DATA, 0, msgspec.msgpack.encode(errand))

"""A JetStream stream that several partitions write to. JetStream orders it, drops repeats, and pushes what is new."""

import asyncio
import json
import secrets
import time
from collections.abc import Iterator
from contextlib import suppress

import msgspec
from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.aio.subscription import Subscription
from nats.errors import Error as NatsError

from venue.errors import VenueError
from venue.journal.stream import Stream, Trouble
from venue.journal.stream_settings import PART_BYTES
from venue.market.units import SECOND

_PART, _WHOLE = "part", "letters"
_PIECE_BYTES = PART_BYTES - 4096  # room for the numbers of the parts before it
_FETCH_AT_ONCE = 8
_MOST_PUSHED = 64
_OTHERS_S = 0.1  # a server that hangs must not cost the lease
_BEHIND_S = 3  # a leader that has been replaced learns of it within one heartbeat
_CONSUMER_SILENT_S = 2.5
# Servers send heartbeats each second, and elect another leader after 4 s at the least.
_FOLLOWER_SILENT = 5 * SECOND // 2
_decode = msgspec.msgpack.Decoder(tuple[list[int], bytes]).decode


class Channel(Stream):
    def __init__(self, url: str, read_to: int) -> None:
        super().__init__(url)
        self.read_to = read_to
        self._pushed: dict[int, tuple[str, bytes]] = {}
        self._has_news = asyncio.Event()
        self._subscription: Subscription | None = None
        self._renewal: asyncio.Task[None] | None = None
        self._consumer_heard_s = 0.0

    def post(self, name: str, payload: bytes) -> None:
        """The same name always has the same payload. Others may write between its parts, so the last lists them."""
        *pieces, last = [payload[start : start + _PIECE_BYTES] for start in range(0, len(payload), _PIECE_BYTES)]
        earlier = [self._publish(f"{name}+{index}", _PART, piece) for index, piece in enumerate(pieces)]
        self._publish(name, _WHOLE, msgspec.msgpack.encode((earlier, last)))

    def pushed(self) -> Iterator[tuple[int, bytes]]:
        """What the consumer has brought, as far as it runs without a gap. Each payload comes with its number."""
        while (message := self._pushed.pop(self.read_to + 1, None)) is not None:
            yield from self._advance(*message)

    def up_to_date(self, asks_every_server: bool = True) -> Iterator[tuple[int, bytes]]:
        """All that had been stored when this was called, whatever has become of the consumer."""
        at_least = max(self.read_to, self._loop.run_until_complete(self._highest_last()) if asks_every_server else 0)
        last, deadline_s = self._persist(self._confirmed_last), time.monotonic() + _BEHIND_S
        while last < at_least:
            if time.monotonic() > deadline_s:
                raise VenueError(f"{self.label} ends at message {last}, and this partition knows of {at_least}")
            self._servers.try_another()
            self.pause(0.02)
            last = self._persist(self._confirmed_last)
        yield from self.pushed()
        while self.read_to < last:
            for entry in self.entries(self.read_to + 1, min(self.read_to + _FETCH_AT_ONCE, last)):
                yield from self._advance(entry.kind, entry.data)
        self._pushed = {number: message for number, message in self._pushed.items() if number > self.read_to}
        if time.monotonic() - self._consumer_heard_s > _CONSUMER_SILENT_S:
            self._consumer_heard_s = time.monotonic()
            self._renewal = self._loop.create_task(self._start_consumer())

    def wait(self, descriptor: int, seconds: float) -> None:
        """Until the consumer brings something, or the descriptor can be read."""
        if self.read_to + 1 not in self._pushed:
            self._has_news.clear()
            self._loop.add_reader(descriptor, self._has_news.set)
            timer = self._loop.call_later(seconds, self._has_news.set)
            self._loop.run_until_complete(self._has_news.wait())
            timer.cancel()
            self._loop.remove_reader(descriptor)

    def _advance(self, kind: str, data: bytes) -> Iterator[tuple[int, bytes]]:
        if kind == _WHOLE:
            earlier, last = _decode(data)
            yield self.read_to + 1, b"".join([*(self.entries(number, number)[0].data for number in earlier), last])
        self.read_to += 1

    def _publish(self, name: str, kind: str, data: bytes) -> int:
        async def publish() -> int:
            answer = await self._request(subject := f"{self.name}.{kind}", data, {"Nats-Msg-Id": name})
            # A server may remember a name whose write was lost with its leadership. Readers pass over a second copy.
            if answer.get("duplicate"):
                stored = await self._get(seq=answer["seq"]) if answer["seq"] else None
                if stored is None or stored.data != data:
                    answer = await self._request(subject, data)
            return int(answer["seq"])

        return self._persist(publish)

    async def _highest_last(self) -> int:
        """With a link between servers cut, an old leader answers for up to a second after the new one has written."""

        async def ask(client: Client) -> int:
            with suppress(NatsError, OSError):
                async with asyncio.timeout(2 * _OTHERS_S):  # the client's own limit leaves out waiting to send
                    reply = await client.request(f"$JS.API.STREAM.INFO.{self.name}", b"", _OTHERS_S)
                return int(json.loads(reply.data).get("state", {}).get("last_seq", 0))
            return 0

        return max(await asyncio.gather(*map(ask, self._servers.connected()[1:])), default=0)

    async def _confirmed_last(self) -> int:
        """A leader that has lost its followers may have been replaced, and would not know of the latest kill."""
        info = await self._info()
        followers = info.get("cluster", {}).get("replicas", [])
        in_touch = [one for one in followers if not one.get("offline") and 0 < one["active"] < _FOLLOWER_SILENT]
        if 2 * len(in_touch) < len(followers):
            raise Trouble("its leader has not heard from a majority")
        return int(info["state"]["last_seq"])

    async def _start_consumer(self) -> None:
        """The journal holds the position, so the consumer need keep nothing. One with no subscriber is removed."""
        inbox = f"_INBOX.{secrets.token_hex(11)}"
        config = {
            "deliver_subject": inbox,
            "deliver_policy": "by_start_sequence",
            "opt_start_seq": self.read_to + 1,
            "ack_policy": "none",
            "idle_heartbeat": SECOND,
            "inactive_threshold": 5 * SECOND,
            "num_replicas": 1,
            "mem_storage": True,
        }
        with suppress(NatsError, OSError):
            if (earlier := self._subscription) is not None:
                self._subscription = None
                await earlier.unsubscribe()
        with suppress(NatsError, OSError):
            client = self._servers.current()
            self._subscription = await client.subscribe(inbox, cb=self._hear, pending_msgs_limit=_MOST_PUSHED)
            question = json.dumps({"stream_name": self.name, "config": config}).encode()
            await self._request(f"$JS.API.CONSUMER.CREATE.{self.name}", question)

    async def _hear(self, message: Msg) -> None:
        self._consumer_heard_s = time.monotonic()
        if message.reply and message.data and len(self._pushed) < _MOST_PUSHED:  # else a heartbeat, or fetched later
            self._pushed[message.metadata.sequence.stream] = message.subject.rpartition(".")[2], message.data
            self._has_news.set()

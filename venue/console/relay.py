"""Joins the consoles of a split market with plain NATS messages, which no stream stores. It needs the `nats` extra.

Each console announces its partition for as long as its core answers, so a standby or a stalled primary is silent.
A request goes to the one process that was heard, and is never sent twice.
"""

import asyncio
import secrets
import time
import zlib
from collections.abc import Awaitable, Callable
from contextlib import suppress

import msgspec
from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import Error as NatsError
from nats.errors import NoRespondersError, NoServersError

from venue.console.core import Core, NoAnswer
from venue.console.partitions import Announcement, Condition, Relayed, Reply, Roll
from venue.console.protocol import ViewRequest
from venue.journal.letters import CONTROL
from venue.journal.servers import Address, Servers
from venue.split.streams import url_of

_ANNOUNCE_EVERY_S = 0.5
_CHECK_EVERY_S = 0.1
_LONGEST_WAIT_S = 35  # longer than the other console waits for its core
_MOST_AT_ONCE = 32  # to one partition, and from all
_MOST_REPLY_BYTES = 16 << 20
_HEADROOM_BYTES = 1024


class Relay:
    def __init__(self, url: str, roll: Roll, core: Core, serve: Callable[[Relayed], Awaitable[Reply]]) -> None:
        address, self._roll, self._core, self._serve = Address.parse(url), roll, core, serve
        # One word longer than a stream's subjects.
        self._stem = f"{url_of(address.stream, CONTROL)}.console"
        self._address, self._since = secrets.token_hex(8), time.time_ns()
        self._servers = Servers(address.urls, asyncio.get_running_loop())
        self._servers.listen(f"{self._stem}.here", self._hear)
        self._listening: list[Client] = []
        self._asking: dict[str, int] = {}
        self._serving: set[asyncio.Task[None]] = set()
        self._announcer = asyncio.create_task(self._keep_announcing())

    async def ask(self, name: str, request: Relayed) -> Reply:
        if (heard := self._roll.find(name)) is None:
            raise NoAnswer(f"partition {name} is unreachable: {self._roll.why_unreachable(name)}")
        if self._asking.get(name, 0) >= _MOST_AT_ONCE:
            raise NoAnswer(f"too many questions are waiting for partition {name}")
        self._asking[name] = self._asking.get(name, 0) + 1
        try:
            return _unpack(await self._request(heard, msgspec.msgpack.encode(request)))
        except (NoRespondersError, NoServersError):
            self._servers.try_another()
            raise NoAnswer(f"partition {name} is unreachable: {self._roll.why_unreachable(name)}") from None
        except (NatsError, OSError):
            self._servers.try_another()
            doubt = "; the command may still run" if request.route.startswith("POST") else ""
            raise NoAnswer(f"partition {name} does not answer{doubt}") from None
        finally:
            self._asking[name] -= 1

    async def close(self) -> None:
        for task in (self._announcer, *self._serving):
            task.cancel()
        await self._servers.close()

    async def _request(self, heard: Announcement, body: bytes) -> bytes:
        """It waits only while that console is still heard, and the server that was asked is still there."""
        client = self._servers.current()
        reply = asyncio.create_task(client.request(f"{self._stem}.{heard.address}", body, _LONGEST_WAIT_S))
        try:
            while not (await asyncio.wait([reply], timeout=_CHECK_EVERY_S))[0]:
                latest = self._roll.find(heard.condition.name)
                if latest is None or latest.address != heard.address or not client.is_connected:
                    raise TimeoutError
            return reply.result().data
        finally:
            reply.cancel()

    async def _keep_announcing(self) -> None:
        while True:
            with suppress(NoAnswer, msgspec.DecodeError):
                condition = msgspec.json.decode(await self._core.look(ViewRequest("partition")), type=Condition)
                self._roll.note_own(announcement := Announcement(condition, self._address, self._since))
                self._listening = [client for client in self._listening if client.is_connected]
                body = msgspec.msgpack.encode(announcement)
                await asyncio.gather(*(self._announce(client, body) for client in self._servers.connected()))
            await asyncio.sleep(_ANNOUNCE_EVERY_S)

    async def _announce(self, client: Client, body: bytes) -> None:
        """It listens at every server. As those are one queue group, a request still comes only once."""
        with suppress(NatsError, OSError):
            async with asyncio.timeout(_ANNOUNCE_EVERY_S):
                if client not in self._listening:
                    self._listening.append(client)
                    subject = f"{self._stem}.{self._address}"
                    await client.subscribe(subject, "console", self._take, pending_msgs_limit=4 * _MOST_AT_ONCE)
                await client.publish(f"{self._stem}.here", body)

    def _hear(self, data: bytes) -> None:
        with suppress(msgspec.DecodeError):  # another release's, which then shows as unreachable
            self._roll.note(msgspec.msgpack.decode(data, type=Announcement))

    async def _take(self, message: Msg) -> None:
        if len(self._serving) >= _MOST_AT_ONCE:
            await self._respond(message, Reply(503, f"partition {self._roll.here} has too many questions".encode()))
        else:
            self._serving.add(task := asyncio.create_task(self._answer(message)))
            task.add_done_callback(self._serving.discard)

    async def _answer(self, message: Msg) -> None:
        try:
            reply = await self._serve(msgspec.msgpack.decode(message.data, type=Relayed))
        except msgspec.DecodeError as error:
            reply = Reply(400, f"partition {self._roll.here} cannot read the request: {error}".encode())
        await self._respond(message, reply)

    async def _respond(self, message: Msg, reply: Reply) -> None:
        room = min((client.max_payload for client in self._servers.connected()), default=0) - _HEADROOM_BYTES
        if len(reply.body) > _MOST_REPLY_BYTES or len(packed := _pack(reply)) > room:
            words = f"the answer is too large to relay; ask for less, or at the console of partition {self._roll.here}"
            packed = _pack(Reply(400, words.encode()))
        with suppress(NatsError, OSError):
            await message.respond(packed)


def _pack(reply: Reply) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(reply), 1)


def _unpack(packed: bytes) -> Reply:
    try:
        whole = zlib.decompressobj().decompress(packed, _MOST_REPLY_BYTES + _HEADROOM_BYTES)
        return msgspec.msgpack.decode(whole, type=Reply)
    except (zlib.error, msgspec.DecodeError):
        raise NoAnswer("the other partition's answer cannot be read; run the same release on all") from None

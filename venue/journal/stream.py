"""A NATS JetStream stream as a numbered log, behind blocking calls that ride out a change of leader."""

import asyncio
import logging
import re
import secrets
import time
from collections.abc import Awaitable, Callable
from typing import NamedTuple, TypeVar

from nats.aio.client import Client
from nats.errors import Error as NatsError
from nats.js.errors import APIError, NotFoundError

from venue.errors import VenueError

log = logging.getLogger(__name__)
T = TypeVar("T")

REPLICAS = 3
PATIENCE_S = 30
_REQUEST_S = 1
_WRONG_LAST_SEQUENCE = (10071, 10164)
_ID = "Nats-Msg-Id"


class Entry(NamedTuple):
    number: int
    kind: str
    headers: dict[str, str]
    data: bytes


class Stream:
    def __init__(self, url: str, create: bool = True) -> None:
        match = re.fullmatch(r"((?:nats|tls)://)(.*@)?([^/@]+)/([A-Za-z0-9_-]+)", url)
        if match is None:
            raise VenueError("--journal is written as nats://HOST:PORT,HOST:PORT,HOST:PORT/STREAM")
        scheme, credentials, hosts, self.name = match.groups("")
        self.label = f"stream {self.name} at {hosts}"
        self.failures = 0
        self._loop = asyncio.new_event_loop()
        self._client = Client()
        self._jetstream = self._client.jetstream(timeout=_REQUEST_S)
        servers = [f"{scheme}{credentials}{host}" for host in hosts.split(",")]
        connecting = self._client.connect(
            servers, connect_timeout=_REQUEST_S, reconnect_time_wait=1, max_reconnect_attempts=-1, error_cb=_ignore
        )
        try:
            self._loop.run_until_complete(asyncio.wait_for(connecting, 10))
        except (NatsError, OSError):
            raise VenueError(f"cannot reach or log in to any NATS server for {self.label}") from None
        self._persist(lambda: self._find(create))

    def last_number(self) -> int:
        return self._persist(lambda: self._jetstream.stream_info(self.name)).state.last_seq

    def last_of(self, kind: str) -> Entry | None:
        return self._persist(lambda: self._get(subject=f"{self.name}.{kind}"))

    def entries(self, first: int, last: int) -> list[Entry]:
        async def fetch() -> list[Entry | None]:
            return await asyncio.gather(*(self._get(number) for number in range(first, last + 1)))

        found = [entry for entry in self._persist(fetch) if entry is not None]
        if len(found) != last + 1 - first:
            raise VenueError(f"messages between {first} and {last} were removed from {self.label}")
        return found

    def append(self, after: int, kind: str, data: bytes = b"", parts: int = 0) -> bool:
        """False if the log no longer ends at `after`: someone else has written."""
        headers = {_ID: secrets.token_hex(12), "Nats-Expected-Last-Sequence": str(after), "Venue-Parts": str(parts)}

        async def publish() -> bool:
            try:
                await self._jetstream.publish(f"{self.name}.{kind}", data, headers=headers)
            except APIError as error:
                # It may be our own earlier attempt, whose answer was lost.
                winner = await self._get(after + 1) if error.err_code in _WRONG_LAST_SEQUENCE else None
                if winner is None:
                    raise
                return winner.headers.get(_ID) == headers[_ID]
            return True

        return self._persist(publish)

    def pause(self, seconds: float) -> None:
        self._loop.run_until_complete(asyncio.sleep(seconds))

    def close(self) -> None:
        self._loop.run_until_complete(asyncio.wait([self._loop.create_task(self._client.close())], timeout=_REQUEST_S))
        self._loop.close()

    async def _find(self, create: bool) -> None:
        try:
            await self._jetstream.stream_info(self.name)
        except NotFoundError:
            if not create:
                raise VenueError(f"there is no {self.label}") from None
            await self._jetstream.add_stream(name=self.name, subjects=[f"{self.name}.*"], num_replicas=REPLICAS)

    async def _get(self, number: int | None = None, subject: str | None = None) -> Entry | None:
        try:
            raw = await self._jetstream.get_msg(self.name, number, subject)
        except NotFoundError:
            return None
        return Entry(raw.seq or 0, (raw.subject or "").rpartition(".")[2], raw.headers or {}, raw.data or b"")

    def _persist(self, request: Callable[[], Awaitable[T]]) -> T:
        deadline = time.monotonic() + PATIENCE_S
        while True:
            try:
                return self._loop.run_until_complete(request())
            except (NatsError, OSError) as error:
                self.failures += 1
                if time.monotonic() > deadline:
                    words = f"{self.label} did not answer for {PATIENCE_S} s ({error})"
                    raise VenueError(f"{words}. Stopped; nothing more was acknowledged") from None
                self.pause(0.05)


async def _ignore(error: Exception) -> None:
    """The client reconnects by itself, and a request that fails is tried again."""
    log.debug("NATS: %s", error)

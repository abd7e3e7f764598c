"""A connection to every NATS server of a journal, so that one that hangs or is cut off costs only one request."""

import asyncio
import logging
import re
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple
from urllib.parse import urlsplit

from nats.aio.client import Client
from nats.aio.msg import Msg
from nats.errors import Error as NatsError
from nats.errors import NoServersError

from venue.errors import VenueError
from venue.journal.stream_settings import REPLICAS

log = logging.getLogger(__name__)

_CONNECT_S = 2
_UNREAD_MESSAGES = 1000
_MOST_DISCOVERED = 8


class Address(NamedTuple):
    urls: list[str]  # with the password, if there is one
    stream: str
    label: str

    @classmethod
    def parse(cls, url: str) -> "Address":
        match = re.fullmatch(r"((?:nats|tls)://)(.*@)?([^/@]+)/([A-Za-z0-9_-]+)", url)
        if match is None or not all(re.fullmatch(r".*[^:](:[0-9]{1,5})?", host) for host in match[3].split(",")):
            raise VenueError("--journal is written as nats://HOST:PORT,HOST:PORT,HOST:PORT/STREAM")
        scheme, credentials, hosts, name = match.groups("")
        return cls([f"{scheme}{credentials}{host}" for host in hosts.split(",")], name, f"stream {name} at {hosts}")


class Servers:
    """The connections are made, and made again, for as long as the event loop runs."""

    def __init__(self, urls: list[str], loop: asyncio.AbstractEventLoop) -> None:
        self._loop = loop
        self._named = len(urls)
        self._clients: dict[str, Client] = {}  # by URL
        self._listeners: dict[str, Callable[[bytes], None]] = {}
        self._tasks: list[asyncio.Task[None]] = []
        self._preferred = 0
        for url in urls:
            self._add(url, urlsplit(url).hostname)

    def connected(self) -> list[Client]:
        """The one to ask comes first."""
        clients = list(self._clients.values())
        return [client for client in clients[self._preferred :] + clients[: self._preferred] if client.is_connected]

    def current(self) -> Client:
        for client in self.connected():
            self._preferred = list(self._clients.values()).index(client)
            return client
        raise NoServersError

    def try_another(self) -> None:
        self._preferred = (self._preferred + 1) % len(self._clients)

    def listen(self, subject: str, hear: Callable[[bytes], None]) -> None:
        """Call this before the event loop first runs."""
        self._listeners[subject] = hear

    async def close(self) -> None:
        for task in self._tasks:
            task.cancel()
        closing = [asyncio.create_task(client.close()) for client in self.connected()]
        await asyncio.wait([*self._tasks, *closing], timeout=1)

    def _add(self, url: str, tls_name: str | None) -> None:
        if url not in self._clients and len(self._clients) < self._named + _MOST_DISCOVERED:
            self._clients[url] = Client()
            self._tasks.append(self._loop.create_task(self._keep_connected(url, tls_name)))

    def _discover(self, client: Client, url: str) -> None:
        """Where the URL names only part of the cluster, its servers tell of the rest."""
        known = urlsplit(url)
        credentials, at, _ = known.netloc.rpartition("@")
        for other in client.discovered_servers if self._named < REPLICAS else []:
            self._add(f"{known.scheme}://{credentials}{at}{other.netloc}", known.hostname)

    async def _keep_connected(self, url: str, tls_name: str | None) -> None:
        """The client's own reconnection would move to another server, and send old requests there."""
        while True:
            client = self._clients[url] = Client()
            with suppress(NatsError, OSError, ValueError):
                await client.connect(
                    url,
                    allow_reconnect=False,
                    connect_timeout=_CONNECT_S,
                    tls_hostname=tls_name,
                    ping_interval=1,
                    max_outstanding_pings=3,
                    error_cb=_note,
                )
                for subject in self._listeners:
                    await client.subscribe(subject, cb=self._hear, pending_msgs_limit=_UNREAD_MESSAGES)
                while client.is_connected:
                    self._discover(client, url)
                    await asyncio.sleep(0.25)
            with suppress(NatsError, OSError):
                await asyncio.wait_for(client.close(), _CONNECT_S)
            await asyncio.sleep(0.25)

    async def _hear(self, message: Msg) -> None:
        self._listeners[message.subject](message.data)


async def _note(error: Exception) -> None:
    """A request that fails is tried again, and that is where trouble is reported."""
    log.debug("NATS: %s", error)

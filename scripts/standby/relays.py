"""The same links as relays on loopback, for where namespaces are not allowed. A cut holds bytes back, as TCP does."""

import asyncio
import socket
from collections import defaultdict
from collections.abc import Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import partial
from threading import Thread

from scripts.standby.network import SERVERS, SITES
from venue.testing.nats_cluster import Place, free_addresses

_HOST = "127.0.0.1"


class Relays:
    description = "relays on loopback"

    def __init__(self, sites: Sequence[str] = SITES) -> None:
        self._loop = asyncio.new_event_loop()
        self._gates: defaultdict[tuple[str, str], asyncio.Event] = defaultdict(_open_gate)
        self._listeners: list[asyncio.Server] = []
        self._targets: dict[tuple[str, str], str] = {}
        pairs = [(source, target) for source in (*sites, *SERVERS) for target in SERVERS if source != target]
        self._relays = {pair: self._loop.run_until_complete(self._listen(*pair)) for pair in pairs}
        # Servers tell each other where they are. This address, which refuses, keeps them from going round the relays.
        self._nowhere = socket.socket()
        self._nowhere.bind((_HOST, 0))
        addresses, self.places = iter(free_addresses(6)), []
        for server in SERVERS:
            routes = [self._relays[server, other] for other in SERVERS if other != server]
            place = Place(next(addresses), next(addresses), routes, advertise=_name(self._nowhere))
            self.places.append(place)
            for source in (*sites, *SERVERS):
                self._targets[source, server] = place.listen if source in sites else place.route_listen
        self._thread = Thread(target=self._loop.run_forever, daemon=True)
        self._thread.start()

    def hosts(self, site: str) -> str:
        return ",".join(self._relays[site, server] for server in SERVERS)

    def inside(self, host: str) -> AbstractContextManager[None]:
        return nullcontext()

    def set_open(self, source: str, target: str, is_open: bool) -> None:
        async def change() -> None:
            gate = self._gates[source, target]
            (gate.set if is_open else gate.clear)()

        asyncio.run_coroutine_threadsafe(change(), self._loop).result()

    def close(self) -> None:
        self._loop.call_soon_threadsafe(self._loop.stop)
        self._thread.join()
        for listener in self._listeners:
            listener.close()
        while tasks := asyncio.all_tasks(self._loop):
            for task in tasks:
                task.cancel()
            self._loop.run_until_complete(asyncio.wait(tasks))
        self._loop.close()
        self._nowhere.close()

    async def _listen(self, source: str, target: str) -> str:
        listener = socket.create_server((_HOST, 0))
        self._listeners.append(await asyncio.start_server(partial(self._relay, source, target), sock=listener))
        return _name(listener)

    async def _relay(self, source: str, target: str, heard: asyncio.StreamReader, near: asyncio.StreamWriter) -> None:
        with suppress(OSError, asyncio.CancelledError):
            answers, far = await asyncio.open_connection(*self._targets[source, target].split(":"))
            await asyncio.gather(
                _copy(heard, far, self._gates[source, target]), _copy(answers, near, self._gates[target, source])
            )
        near.close()


async def _copy(source: asyncio.StreamReader, target: asyncio.StreamWriter, gate: asyncio.Event) -> None:
    try:
        with suppress(OSError):
            while data := await source.read(1 << 16):
                await gate.wait()
                target.write(data)
                await target.drain()
        await gate.wait()
    finally:
        target.close()


def _open_gate() -> asyncio.Event:
    gate = asyncio.Event()
    gate.set()
    return gate


def _name(bound: socket.socket) -> str:
    return f"{_HOST}:{bound.getsockname()[1]}"

"""Three real NATS servers, for tests and benchmarks. The program is the `nats-server` on the PATH."""

import os
import random
import re
import shutil
import socket
import subprocess
from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager, nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from venue.errors import VenueError

MISSING = "nats-server is not on the PATH; on Debian, apt-get install nats-server"
_CONFIG = """
server_name: n{index}
listen: {place.listen}
jetstream {{ store_dir: "{folder}" {sync} }}
cluster {{ name: test, listen: {place.route_listen}, routes: [{routes}] {advertise} }}
{extra}
"""


class Place(NamedTuple):
    """Where one server runs, as HOST:PORT."""

    listen: str
    route_listen: str
    routes: Sequence[str]
    host: Callable[[], AbstractContextManager[None]] = nullcontext  # it is started within this
    advertise: str = ""  # what the others are told in place of `route_listen`


def find_program(name: str = "nats-server") -> str | None:
    """Debian puts it in /usr/sbin, which only root has on the PATH."""
    return shutil.which(name, path=f"{os.environ.get('PATH', os.defpath)}:/usr/sbin")


def _program() -> str:
    if (program := find_program()) is None:
        raise VenueError(MISSING)
    return program


@cache
def version() -> tuple[int, ...]:
    said = subprocess.run([_program(), "--version"], capture_output=True, text=True, check=True).stdout
    return tuple(map(int, re.findall(r"[0-9]+", said)[:3]))


def syncs() -> bool:
    return version() >= (2, 10)


def description() -> str:
    return f"NATS {'.'.join(map(str, version()))}, which {'syncs' if syncs() else 'does not sync'} each write"


def free_addresses(count: int) -> list[str]:
    """From below the ports that Linux hands out, so that no connection takes one before its server has started."""
    found = []
    for port in random.SystemRandom().sample(range(12_000, 32_000), 200):
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            found.append(f"127.0.0.1:{port}")
        if len(found) == count:
            return found
    raise VenueError("there are no free ports on loopback")


class Cluster:
    def __init__(self, folder: Path, places: Sequence[Place] = (), extra: str = "") -> None:
        if not places:
            addresses = free_addresses(6)
            places = [Place(addresses[index], addresses[3 + index], addresses[3:]) for index in range(3)]
        self.hosts = ",".join(place.listen for place in places)
        self._folder, self._places = folder, places
        for index, place in enumerate(places):
            config = folder / f"n{index}.conf"
            text = _CONFIG.format(
                index=index,
                place=place,
                folder=folder / f"n{index}",
                sync=", sync_interval: always" if syncs() else "",
                routes=", ".join(f"nats://{route}" for route in place.routes),
                advertise=place.advertise and f", advertise: {place.advertise}",
                extra=extra,
            )
            config.write_text(text)
        self.servers = [self._start(index) for index in range(len(places))]

    def url(self, stream: str) -> str:
        return f"nats://{self.hosts}/{stream}"

    def kill(self, index: int) -> None:
        self.servers[index].kill()
        self.servers[index].wait()

    def restart(self, index: int) -> None:
        self.kill(index)
        self.servers[index] = self._start(index)

    def close(self) -> None:
        for index in range(len(self.servers)):
            self.kill(index)

    def _start(self, index: int) -> subprocess.Popen[bytes]:
        stem = self._folder / f"n{index}"
        with self._places[index].host():
            return subprocess.Popen([_program(), "-c", f"{stem}.conf", "-l", f"{stem}.log"])

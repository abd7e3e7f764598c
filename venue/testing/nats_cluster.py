"""Three real NATS servers, for `venue cluster`, tests and benchmarks. The program is the one on the PATH."""

import json
import os
import random
import re
import shutil
import socket
import subprocess
from collections.abc import Callable, Collection, Sequence
from contextlib import AbstractContextManager, closing, nullcontext, suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

from venue.errors import VenueError
from venue.server.forking import die_with_parent

MISSING = "nats-server is not on the PATH; on Debian, apt-get install nats-server"
_STOP_S = 5
_FORMING_S = 12
_CONFIG = """
server_name: n{index}
listen: {place.listen}
jetstream {{ store_dir: {folder} {sync} }}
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
    return [f"127.0.0.1:{port}" for port in free_ports(count)]


def free_ports(count: int, besides: Collection[int] = ()) -> list[int]:
    """From below the ports that Linux hands out, so that no connection takes one before its server has started."""
    found: list[int] = []
    for port in random.SystemRandom().sample(range(12_000, 32_000), 200 + count):
        if len(found) == count:
            return found
        with suppress(OSError), socket.create_server(("127.0.0.1", port)):
            found += [port] * (port not in besides)
    raise VenueError("there are no free ports on loopback")


def on_loopback(besides: Collection[int] = ()) -> list[Place]:
    addresses = [f"127.0.0.1:{port}" for port in free_ports(6, besides)]
    return [Place(addresses[index], addresses[3 + index], addresses[3:]) for index in range(3)]


class Cluster:
    def __init__(self, folder: Path, places: Sequence[Place] = (), extra: str = "") -> None:
        places = places or on_loopback()
        self.hosts = ",".join(place.listen for place in places)
        self._folder, self._places = folder, places
        for index, place in enumerate(places):
            config = folder / f"n{index}.conf"
            text = _CONFIG.format(
                index=index,
                place=place,
                folder=json.dumps(str(folder / f"n{index}"), ensure_ascii=False),
                sync=", sync_interval: always" if syncs() else "",
                routes=", ".join(f"nats://{route}" for route in place.routes),
                advertise=place.advertise and f", advertise: {place.advertise}",
                extra=extra,
            )
            config.write_text(text)
        self.servers = [self._start(index) for index in range(len(places))]

    def wait_until_formed(self) -> None:
        """Now and then a new cluster of NATS 2.10 leaves a server out, and only a restart brings it in."""
        from venue.journal.stream import Stream  # it needs the `nats` extra

        for index in range(2 * len(self.servers) if version() >= (2, 10) else 0):
            with suppress(VenueError), closing(Stream(self.url("PROBE"))) as probe:
                probe.patience_s = _FORMING_S
                if not probe.exists():
                    probe.create()
                return
            self.restart(index % len(self.servers))

    def url(self, stream: str) -> str:
        return f"nats://{self.hosts}/{stream}"

    def log(self, index: int) -> Path:
        return self._folder / f"n{index}.log"

    def kill(self, index: int) -> None:
        self.servers[index].kill()
        self.servers[index].wait()

    def restart(self, index: int) -> None:
        self.kill(index)
        self.servers[index] = self._start(index)

    def stop(self) -> None:
        """Lets each finish its files, for a cluster that will be started again."""
        for server in self.servers:
            server.terminate()
        for server in self.servers:
            with suppress(subprocess.TimeoutExpired):
                server.wait(_STOP_S)
        self.close()

    def close(self) -> None:
        for index in range(len(self.servers)):
            self.kill(index)

    def _start(self, index: int) -> subprocess.Popen[bytes]:
        with self._places[index].host():
            # In a group of its own, so that it outlasts a Ctrl-C for as long as the venues need it.
            command = [_program(), "-c", str(self._folder / f"n{index}.conf"), "-l", str(self.log(index))]
            return subprocess.Popen(command, stdin=subprocess.DEVNULL, process_group=0, preexec_fn=die_with_parent)

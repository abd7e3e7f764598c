"""Each host in a network namespace, with a veth pair for each link and no route to anywhere else.

The namespaces have no names. They last only as long as this process and those that it starts in them.
"""

import ctypes
import os
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from scripts.standby.network import SERVERS, SITES, links
from venue.testing.nats_cluster import Place, find_program

_NEW_NETWORK = 0x40000000  # CLONE_NEWNET
_NOBODY = "02:00:00:00:00:ff"
_libc = ctypes.CDLL(None, use_errno=True)


class Namespaces:
    """Raises OSError where they are not allowed."""

    description = "network namespaces"

    def __init__(self, sites: Sequence[str] = SITES) -> None:
        self._numbers = {host: number for number, host in enumerate((*sites, *SERVERS), 1)}
        self._links = links(sites)
        routes = [f"{self._address(server)}:6222" for server in SERVERS]
        self.places = [
            Place(f"{self._address(server)}:4222", route, routes, partial(self.inside, server))
            for server, route in zip(SERVERS, routes, strict=True)
        ]
        self._home, self._descriptors = _current(), dict[str, int]()
        try:
            self._build()
        except OSError:
            self.close()
            raise

    def hosts(self, site: str) -> str:
        return ",".join(place.listen for place in self.places)

    @contextmanager
    def inside(self, host: str) -> Iterator[None]:
        _check(_libc.setns(self._descriptors[host], _NEW_NETWORK))
        try:
            yield
        finally:
            _check(_libc.setns(self._home, _NEW_NETWORK))

    def set_open(self, source: str, target: str, is_open: bool) -> None:
        """Packets for the wrong hardware address are dropped as they arrive."""
        hardware = self._hardware(target) if is_open else _NOBODY
        self._ip(source, f"neigh replace {self._address(target)} lladdr {hardware} dev to-{target} nud permanent")

    def close(self) -> None:
        for descriptor in (self._home, *self._descriptors.values()):
            os.close(descriptor)

    def _build(self) -> None:
        _check(_libc.setns(self._home, _NEW_NETWORK))  # never leave without being able to come back
        for host in self._numbers:
            _check(_libc.unshare(_NEW_NETWORK))
            self._descriptors[host] = _current()
            _check(_libc.setns(self._home, _NEW_NETWORK))
            self._ip(host, "link set lo up", f"address add {self._address(host)}/32 dev lo")
        for one, other in self._links:
            namespace = f"/proc/{os.getpid()}/fd/{self._descriptors[other]}"
            far = f"to-{one} address {self._hardware(other)} netns {namespace}"
            self._ip(one, f"link add to-{other} address {self._hardware(one)} type veth peer name {far}")
            for source, target in ((one, other), (other, one)):
                route = f"route add {self._address(target)} dev to-{target} src {self._address(source)}"
                self._ip(source, f"link set to-{target} up", route)
        for one, other in self._links:
            self.set_open(one, other, True)
            self.set_open(other, one, True)

    def _ip(self, host: str, *lines: str) -> None:
        with self.inside(host):
            command = [find_program("ip") or "ip", "-batch", "-"]
            done = subprocess.run(command, input="\n".join(lines), capture_output=True, text=True)
        if done.returncode:
            raise OSError(f"ip: {done.stderr.strip()}")

    def _address(self, host: str) -> str:
        return f"10.77.0.{self._numbers[host]}"

    def _hardware(self, host: str) -> str:
        return f"02:00:00:00:00:{self._numbers[host]:02}"


def _current() -> int:
    return os.open("/proc/thread-self/ns/net", os.O_RDONLY)


def _check(result: int) -> None:
    if result:
        raise OSError(ctypes.get_errno(), os.strerror(ctypes.get_errno()))

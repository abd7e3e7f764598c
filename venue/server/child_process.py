"""A helper process that owns a public port and talks to the venue over a private link. It exits when the link ends."""

import socket
import subprocess
import sys
from contextlib import ExitStack

from venue.door.link import Unpacker
from venue.errors import VenueError

_READ_BYTES = 1 << 18


def listen(host: str, port: int) -> socket.socket:
    try:
        family = socket.AF_INET6 if ":" in host else socket.AF_INET
        return socket.create_server((host, port), family=family, backlog=1024)
    except OSError as error:
        raise VenueError(f"cannot listen on {host}:{port}: {str(error.strerror).partition(' (')[0]}") from None


class ChildProcess:
    def __init__(self, module: str, *listeners: socket.socket) -> None:
        self.port: int = listeners[0].getsockname()[1]
        self.link, far_end = socket.socketpair()
        self._module = module
        self._unpacker = Unpacker()
        self._buffer = memoryview(
            bytearray(_READ_BYTES)
        )  # allocating this much for each read would cost more than the read
        with ExitStack() as stack:
            for end in (self.link, far_end):
                end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
            descriptors = [stack.enter_context(end).fileno() for end in (*listeners, far_end)]
            command = [sys.executable, "-P", "-m", module, *map(str, descriptors)]
            self._process = subprocess.Popen(command, pass_fds=descriptors, stdin=subprocess.DEVNULL)

    def read(self) -> list[tuple[int, int, bytes]]:
        try:
            data = bytes(self._buffer[: self.link.recv_into(self._buffer)])
        except ConnectionError:
            data = b""
        if not data:
            raise self._gone()
        return self._unpacker.feed(data)

    def write(self, packets: bytes) -> None:
        try:
            self.link.sendall(packets)
        except ConnectionError:
            raise self._gone() from None

    def close(self) -> None:
        self.link.close()
        try:
            self._process.wait(3)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _gone(self) -> VenueError:
        return VenueError(f"the {self._module} process ended unexpectedly; the journal is whole")

"""A helper process that owns a public port and talks to the venue over a private link. It exits when the link ends."""

import errno
import socket
import subprocess
import sys
import time
from contextlib import ExitStack

from venue.door.link import Unpacker
from venue.errors import VenueError

_READ_BYTES = 1 << 18


def listen(host: str, port: int, patience_s: float = 0) -> socket.socket:
    """Patience is for a standby on the primary's machine, whose helpers hold the port for a moment longer."""
    deadline_s = time.monotonic() + patience_s
    while True:
        try:
            family = socket.AF_INET6 if ":" in host else socket.AF_INET
            return socket.create_server((host, port), family=family, backlog=1024)
        except OSError as error:
            if error.errno != errno.EADDRINUSE or time.monotonic() >= deadline_s:
                raise VenueError(f"cannot listen on {host}:{port}: {str(error.strerror).partition(' (')[0]}") from None
            time.sleep(0.01)


class ChildProcess:
    """It does its imports at once, and then waits for `serve`."""

    def __init__(self, module: str) -> None:
        self.port = 0
        self._module = module
        self._unpacker = Unpacker()
        self._buffer = memoryview(
            bytearray(_READ_BYTES)
        )  # allocating this much for each read would cost more than the read
        self._start()

    def _start(self) -> None:
        self.link, far_end = socket.socketpair()
        with far_end:
            for end in (self.link, far_end):
                end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
            command = [sys.executable, "-P", "-m", self._module, str(far_end.fileno())]
            self._process = subprocess.Popen(command, pass_fds=[far_end.fileno()], stdin=subprocess.DEVNULL)

    def serve(self, *listeners: socket.socket) -> None:
        self.port = listeners[0].getsockname()[1]
        if self._process.poll() is not None:  # a standby's may have waited for weeks
            self.link.close()
            self._start()
        with ExitStack() as stack:
            try:
                socket.send_fds(self.link, [b"."], [stack.enter_context(each).fileno() for each in listeners])
            except ConnectionError:
                raise self._gone() from None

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
        if not self.port:
            self._process.kill()
        try:
            self._process.wait(3)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _gone(self) -> VenueError:
        return VenueError(f"the {self._module} process ended unexpectedly; the journal is whole")

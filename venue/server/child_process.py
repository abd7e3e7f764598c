"""A helper process that owns a public port and talks to the venue over a private link. It exits when the link ends."""

import errno
import socket
import subprocess
import sys
import time
from collections import deque
from contextlib import suppress

from venue.door.packets import Unpacker
from venue.errors import VenueError
from venue.server.forking import die_with_parent

_READ_BYTES = 1 << 18
_MOST_RESTARTS, _RESTART_WINDOW_S = 5, 60
RESTART_LIMIT = f"{_MOST_RESTARTS} new starts in {_RESTART_WINDOW_S} s"


class Ended(VenueError):
    pass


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


class Restarts:
    """A process that keeps ending is not started for ever."""

    def __init__(self) -> None:
        self._times_s: deque[float] = deque(maxlen=_MOST_RESTARTS)

    def take_one(self) -> bool:
        """False if there have been too many of late."""
        if len(self._times_s) == _MOST_RESTARTS and time.monotonic() - self._times_s[0] <= _RESTART_WINDOW_S:
            return False
        self._times_s.append(time.monotonic())
        return True


class ChildProcess:
    """It does its imports at once, and then waits for `serve`."""

    def __init__(self, module: str, dies_with_venue: bool = False) -> None:
        """One with nothing to deliver dies with the venue, so that it cannot hold its port against a restart."""
        self.port = 0
        self._before_start = die_with_parent if dies_with_venue else None
        self._module = module
        self._listeners: tuple[socket.socket, ...] = ()
        self._restarts = Restarts()
        self._buffer = memoryview(
            bytearray(_READ_BYTES)
        )  # allocating this much for each read would cost more than the read
        self._start()

    def _start(self) -> None:
        self._unpacker = Unpacker()
        self.link, far_end = socket.socketpair()
        with far_end:
            for end in (self.link, far_end):
                end.setsockopt(socket.SOL_SOCKET, socket.SO_SNDBUF, 1 << 20)
            command = [sys.executable, "-P", "-m", self._module, str(far_end.fileno())]
            self._process = subprocess.Popen(
                command, pass_fds=[far_end.fileno()], stdin=subprocess.DEVNULL, preexec_fn=self._before_start
            )

    def serve(self, *listeners: socket.socket) -> None:
        """The venue holds the ports too, so those who connect while the helper starts again only wait."""
        self.port, self._listeners = listeners[0].getsockname()[1], listeners
        if self._process.poll() is not None:  # a standby's may have waited for weeks
            self.link.close()
            self._start()
        self._hand_over()

    def restart(self) -> bool:
        """With a new link. False if it has ended too often, and its ports are then closed."""
        while self._restarts.take_one():
            self.link.close()
            self._process.kill()
            self._process.wait()
            with suppress(OSError, Ended):
                self._start()
                self._hand_over()
                return True
        self.close()
        return False

    def _hand_over(self) -> None:
        try:
            socket.send_fds(self.link, [b"."], [listener.fileno() for listener in self._listeners])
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
        for listener in self._listeners:
            listener.close()
        self.link.close()
        if not self.port:
            self._process.kill()
        try:
            self._process.wait(3)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()

    def _gone(self) -> Ended:
        return Ended(f"the {self._module} process ended unexpectedly; the journal is whole")

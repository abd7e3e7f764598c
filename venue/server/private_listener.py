"""QuickFIX always listens on every interface. This swaps its listener for a Unix socket that only we can reach."""

import contextlib
import os
import socket
from collections.abc import Callable, Iterator
from pathlib import Path


class PrivateListener:
    def __init__(self, data: Path, name: str, poll: Callable[[], object]) -> None:
        self.poll = poll
        folder = data / "private"
        folder.mkdir(mode=0o700, exist_ok=True)
        # Through a descriptor, because a socket's path may be no longer than about 100 bytes.
        self._path = f"/proc/self/fd/{os.open(folder, os.O_RDONLY | os.O_DIRECTORY)}/{name}"
        with contextlib.suppress(FileNotFoundError):
            os.unlink(self._path)
        with socket.socket(socket.AF_UNIX) as private:
            private.bind(self._path)
            private.listen()
            private.setblocking(False)
            before = {descriptor for descriptor, _ in _internet_sockets()}
            poll()
            for descriptor, found in _internet_sockets():
                if descriptor in before:
                    continue
                if found.getsockopt(socket.SOL_SOCKET, socket.SO_ACCEPTCONN):
                    os.dup2(private.fileno(), descriptor)
                else:
                    # Someone got in during that poll, and has not been read yet. Put a dead line in their place.
                    dead, other_end = socket.socketpair()
                    with dead, other_end:
                        os.dup2(dead.fileno(), descriptor)

    def connect(self) -> socket.socket:
        line = socket.socket(socket.AF_UNIX)
        line.connect(self._path)
        line.setblocking(False)
        return line


def _internet_sockets() -> Iterator[tuple[int, socket.socket]]:
    for descriptor in map(int, os.listdir("/proc/self/fd")):
        try:
            found = socket.socket(fileno=descriptor)
        except OSError:
            continue
        try:
            if found.family == socket.AF_INET:
                yield descriptor, found
        finally:
            found.detach()

"""A loopback relay in front of the venue's port, whose connections can be cut as a failing network would."""

import socket
from contextlib import suppress
from threading import Thread

from venue.errors import VenueError
from venue.testing.process import TIMEOUT_S

HOST = "127.0.0.1"
MAX_LINKS = 16


class Relay:
    def __init__(self, venue_port: int) -> None:
        self._venue_port = venue_port
        self._listener = socket.create_server((HOST, 0))
        self.port: int = self._listener.getsockname()[1]
        self._links: list[_Link] = []
        self._acceptor = Thread(target=self._accept, daemon=True)
        self._acceptor.start()

    def cut(self) -> int:
        """Ends the open connections, waits until the venue has seen them end, and returns how many there were."""
        links = self._open_links()
        for link in links:
            link.cut()
        return len(links)

    def close(self) -> None:
        _shut(self._listener)
        self._acceptor.join()
        self._listener.close()
        self.cut()

    def _open_links(self) -> list["_Link"]:
        return [link for link in self._links if link.is_open]

    def _accept(self) -> None:
        while True:
            try:
                member, _ = self._listener.accept()
            except OSError:
                return
            links = self._open_links()
            if len(links) >= MAX_LINKS:
                member.close()
                continue
            link = _Link(member, self._venue_port)
            self._links = [*links, link]
            link.start()


class _Link(Thread):
    """One connection, which lasts until the venue closes its end."""

    def __init__(self, member: socket.socket, venue_port: int) -> None:
        super().__init__(daemon=True)
        self._member, self._venue_port = member, venue_port
        self.is_open = True

    def run(self) -> None:
        with self._member, suppress(OSError), socket.create_connection((HOST, self._venue_port)) as venue:
            inbound = Thread(target=_copy, args=(self._member, venue), daemon=True)
            inbound.start()
            _copy(venue, self._member)
            _shut(self._member)
            inbound.join()
        self.is_open = False

    def cut(self) -> None:
        _shut(self._member)
        self.join(TIMEOUT_S)
        if self.is_alive():
            raise VenueError(f"the venue still held a connection {TIMEOUT_S} s after it was cut")


def _copy(source: socket.socket, target: socket.socket) -> None:
    """Reads to the source's end, even if the target has gone, and passes that end on."""
    with suppress(OSError):
        target.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        while data := source.recv(1 << 16):
            with suppress(OSError):
                target.sendall(data)
    _shut(target, socket.SHUT_WR)


def _shut(connection: socket.socket, how: int = socket.SHUT_RDWR) -> None:
    with suppress(OSError):
        connection.shutdown(how)

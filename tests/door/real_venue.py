"""A real venue with small limits, two members who trade on it, and bare sockets for those who misbehave."""

import re
import socket
import subprocess
import time
from contextlib import ExitStack, contextmanager
from pathlib import Path

from tests.console.visitor import helper_pid
from tests.door.fake_core import LOGON, TIMEOUT_S, message
from venue import resources
from venue.client import Client
from venue.client.message import Message, take_frame
from venue.fix.wire import FIX44, timestamp
from venue.testing.process import VenueProcess

MOST_GROWTH_BYTES = 24 << 20


def certify(folder, name):
    paths = str(folder / f"{name}.pem"), str(folder / f"{name}.key")
    command = f"openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -subj /CN={name}"
    command += " -addext subjectAltName=IP:127.0.0.1"
    subprocess.run([*command.split(), "-out", paths[0], "-keyout", paths[1]], check=True, capture_output=True)
    return paths


def configured(folder, **defaults):
    lines = "".join(f"\n{key}={value}" for key, value in defaults.items())
    file = folder / "sessions.cfg"
    file.write_text(resources.EXAMPLE_SESSIONS.read_text().replace("[DEFAULT]", f"[DEFAULT]{lines}"))
    return VenueProcess(folder, sessions=file)


class Peer:
    """Sends whatever it is told to."""

    def __init__(self, port, comp_id, number, version):
        self.socket = socket.create_connection(("127.0.0.1", port), TIMEOUT_S)
        self.comp_id, self.number, self._version = comp_id, number, version
        self._unread = bytearray()

    def next(self, kind, body=""):
        self.number += 1
        return message(kind, self.number - 1, body, self.comp_id, self._version, sent=timestamp(time.time_ns()))

    def send(self, kind, body="", times=1):
        self.socket.sendall(b"".join(self.next(kind, body) for _ in range(times)))

    def log_on(self, more="141=Y|"):
        self.send("A", LOGON + more)
        return self.read_until("A")[-1]

    def read(self):
        """None once the venue has closed the connection."""
        while (frame := take_frame(self._unread)) is None:
            if not (data := self.socket.recv(1 << 16)):
                return None
            self._unread += data
        return Message.parse(frame)

    def read_until(self, kind):
        received = []
        while not received or received[-1].type != kind:
            received.append(self.read())
            assert received[-1], f"closed after {received[-3:]}"
        return received

    def refusal(self):
        """The code in the Logout, which must be the venue's last message."""
        logout = self.read_until("5")[-1]
        assert self.read() is None
        return logout.text.partition(":")[0]


class Market:
    def __init__(self, venue, stack):
        self.venue, self._stack = venue, stack
        self._buyer, self._seller = self.client("SIMA1"), self.client("SIMB1")
        door = helper_pid(venue, "venue.door")
        self._resident_at_start = {pid: _resident_bytes(pid) for pid in (venue.pid, door)}

    def client(self, comp_id):
        return self._stack.enter_context(Client(comp_id, "demo", port=self.venue.port, timeout_s=TIMEOUT_S))

    def peer(self, comp_id="ALFA1", number=1, version=FIX44):
        peer = Peer(self.venue.port, comp_id, number, version)
        self._stack.enter_context(peer.socket)
        return peer

    def member(self, comp_id="ALFA1"):
        peer = self.peer(comp_id)
        peer.log_on()
        return peer

    def carries_on(self):
        """Two other members trade, and neither process has grown much since the test began."""
        self._seller.sell(1, "FIBXF7", 10000)
        self._buyer.buy(1, "FIBXF7", 10000)
        while self._buyer.receive().get(150) != "F":
            pass
        for pid, before in self._resident_at_start.items():
            assert _resident_bytes(pid) - before < MOST_GROWTH_BYTES


@contextmanager
def watched(venue):
    with ExitStack() as stack:
        yield (market := Market(venue, stack))
        market.carries_on()
    assert "Traceback" not in venue.log


def _resident_bytes(pid):
    return int(re.search(r"VmRSS:\s+(\d+)", Path(f"/proc/{pid}/status").read_text())[1]) << 10

"""A stand-in for the core on the link, and a bare FIX client."""

import socket
import subprocess
import sys
import time

import msgspec

from venue.door.link import Account, Setup
from venue.door.packets import Kind, Unpacker, pack
from venue.fix.wire import FIX44, FIXT, frame, timestamp
from venue.market.passwords import hash_password
from venue.market.session_settings import SessionSettings

TIMEOUT_S = 20
ORDER = "11=a|55=FIBXF7|54=1|60=20270104-09:00:00|38=1|40=2|44=10000|"
LOGON = "98=0|108=30|554=demo|"
_HASH = hash_password("demo", cost=10)
_VERSIONS = {f"M{n}": FIX44 for n in range(200)} | {"GAMA1": FIXT}
ACCOUNTS = {name: Account(version, _HASH, SessionSettings(name)) for name, version in _VERSIONS.items()}


def raw(text, version=FIX44, encoding="latin-1"):
    return frame(version, text.replace("|", "\x01").encode(encoding))


def message(kind, number, body="", sender="M1", version=FIX44, encoding="latin-1", sent="20270104-09:00:00"):
    return raw(f"35={kind}|49={sender}|56=VENUE|34={number}|52={sent}|{body}", version, encoding)


def logon(body=LOGON, number=1, **options):
    return message("A", number, body, **{"sent": timestamp(time.time_ns())} | options)


def read_to_end(peer):
    chunks = []
    while chunk := peer.recv(1 << 20):
        chunks.append(chunk)
    return b"".join(chunks)


class FakeCore:
    def __init__(self, tls=None, **limits):
        self.link, far_end = socket.socketpair()
        with far_end, socket.create_server(("127.0.0.1", 0), backlog=512) as listener:
            self.address = listener.getsockname()
            descriptors = [listener.fileno(), far_end.fileno()]
            command = [sys.executable, "-m", "venue.door", *map(str, descriptors)]
            self.process = subprocess.Popen(command, pass_fds=descriptors, stderr=subprocess.PIPE)
        self.link.settimeout(TIMEOUT_S)
        self._unpacker, self._packets, self._peers = Unpacker(), [], []
        self.send(Kind.SETUP, 0, msgspec.msgpack.encode(Setup(ACCOUNTS, tls, limits)))
        assert self.read() == (Kind.READY, 0, b"")

    def send(self, kind, number, payload=b""):
        self.link.sendall(pack(kind, number, payload))

    def read(self):
        while not self._packets:
            data = self.link.recv(1 << 16)
            assert data, "the door has gone"
            self._packets = self._unpacker.feed(data)
        return self._packets.pop(0)

    def read_until(self, kind):
        packets = [self.read()]
        while packets[-1][0] != kind:
            packets.append(self.read())
        return packets

    def connect(self, data=b"", tls=None):
        peer = socket.create_connection(self.address, TIMEOUT_S)
        peer = tls.wrap_socket(peer) if tls else peer
        self._peers.append(peer)
        peer.sendall(data)
        return peer

    def log_on(self, sender="M1", tls=None):
        peer = self.connect(logon(sender=sender), tls)
        _, number, name = self.read_until(Kind.OPEN)[-1]
        assert name == sender.encode()
        assert b"\x0135=A\x01" in self.read()[2]
        return peer, number

    def stop(self):
        self.link.close()
        for peer in self._peers:
            peer.close()
        try:
            _, errors = self.process.communicate(timeout=TIMEOUT_S)
        finally:
            self.process.kill()
        assert (self.process.returncode, errors.decode()) == (0, "")

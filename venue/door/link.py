"""The private stream between the venue and a helper process: packets of (kind, connection number, payload)."""

import socket
import struct
from enum import IntEnum

import msgspec

from venue.market.session_settings import SessionSettings

_MOST_LISTENERS = 253  # Linux passes no more at once
_HEAD = struct.Struct("<BQI")


class Kind(IntEnum):
    SETUP = 0  # to the door, first and after each change: a Setup as msgpack
    READY = 1  # from the door, for each Setup: it is accepting connections by that one
    OPEN = 2  # from the door: a member proved who it is; the payload is its name, and its Logon follows as DATA
    DATA = 3  # either way: whole FIX messages in UTF-8; from the door, a session message is alone in its packet
    CLOSE = 4  # either way: the connection is over; later packets with its number are ignored
    NOTICE = 5  # from the door: a line for the operator about a peer that it turned away
    LOGOUT = 6  # from the door: end this session with a numbered Logout, whose text is the payload, and a CLOSE
    PAUSE = 7  # from the door: the member has much still to read, so hold back its resend
    RESUME = 8  # from the door: it has caught up
    PASSWORD = 9  # from the door, between OPEN and the Logon: the hash of the member's NewPassword
    TAKEN = 10  # to the door: the core has handled this many more bytes of the member's DATA, as decimal digits


class Account(msgspec.Struct, frozen=True):
    version: str
    password_hash: str  # empty: any Logon will do
    settings: SessionSettings = SessionSettings("")


class Tls(msgspec.Struct, frozen=True):
    certificate: str
    key: str
    client_authority: str = ""  # if set, a member needs a certificate from this CA whose common name is its CompID
    contents: dict[str, bytes] = {}  # by path, as they were when checked; a file that is not here is read from disk


class Setup(msgspec.Struct, frozen=True):
    accounts: dict[str, Account]
    tls: Tls | None = None
    limits: dict[str, int] = {}  # overrides of venue.door.limits.Limits, by field name
    is_public: bool = False  # whether other machines can reach the venue


def pack(kind: Kind, number: int = 0, payload: bytes = b"") -> bytes:
    return _HEAD.pack(kind, number, len(payload)) + payload


def receive_listeners(link: socket.socket) -> list[socket.socket]:
    """For a helper that was started before its ports were opened. None come if the venue stops first."""
    _, descriptors, _, _ = socket.recv_fds(link, 1, _MOST_LISTENERS)
    return [socket.socket(fileno=descriptor) for descriptor in descriptors]


class Unpacker:
    """Cuts a byte stream into packets."""

    def __init__(self) -> None:
        self._buffer = bytearray()

    def feed(self, data: bytes) -> list[tuple[int, int, bytes]]:
        buffer = self._buffer
        buffer += data
        packets = []
        start = 0
        while len(buffer) - start >= _HEAD.size:
            kind, number, length = _HEAD.unpack_from(buffer, start)
            end = start + _HEAD.size + length
            if end > len(buffer):
                break
            packets.append((kind, number, bytes(buffer[start + _HEAD.size : end])))
            start = end
        del buffer[:start]
        return packets

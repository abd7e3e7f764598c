"""The private stream between the venue and a helper process: packets of (kind, connection number, payload)."""

import struct
from enum import IntEnum
from typing import Final

_HEAD: Final = struct.Struct("<BQI")
_HEAD_BYTES: Final = _HEAD.size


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
    REPORTS = 11  # to the door: DATA that holds no session message, so the door need not search it
    QUESTION = 12  # to the door: one of `venue.door.questions`, as MessagePack
    ANSWER = 13  # from the door, under the question's number


def pack(kind: Kind, number: int = 0, payload: bytes = b"") -> bytes:
    return _HEAD.pack(kind, number, len(payload)) + payload


class Unpacker:
    """Cuts a byte stream into packets."""

    def __init__(self) -> None:
        self._pieces: list[bytes] = []  # of a packet that is not yet whole
        self._missing_bytes = 0

    def feed(self, data: bytes) -> list[tuple[int, int, bytes]]:
        if self._pieces:
            self._pieces.append(data)
            self._missing_bytes -= len(data)
            if self._missing_bytes > 0:
                return []
            data, self._pieces = b"".join(self._pieces), []
        packets: list[tuple[int, int, bytes]] = []
        start = end = 0
        while len(data) - start >= _HEAD_BYTES:
            kind, number, length = _HEAD.unpack_from(data, start)
            end = start + _HEAD_BYTES + length
            if end > len(data):
                break
            packets.append((kind, number, data[start + _HEAD_BYTES : end]))
            start = end
        if start < len(data):
            self._pieces, self._missing_bytes = [data[start:]], end - len(data)
        return packets

"""What a helper process is given as it starts: its listening sockets, and for the door its Setup."""

import socket

import msgspec

from venue.market.session_settings import SessionSettings

_MOST_LISTENERS = 253  # Linux passes no more at once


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
    allows_faults: bool = False


def receive_listeners(link: socket.socket) -> list[socket.socket]:
    """For a helper that was started before its ports were opened. None come if the venue stops first."""
    _, descriptors, _, _ = socket.recv_fds(link, 1, _MOST_LISTENERS)
    return [socket.socket(fileno=descriptor) for descriptor in descriptors]

"""Reads sessions.cfg: QuickFIX's format, with our keys for roles and passwords."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import TypeVar

from msgspec import Struct

from venue.market import door_limits, passwords
from venue.market.connections import Connection, Role
from venue.market.model import Market
from venue.market.textfile import FileError, suggest
from venue.market.units import parse_count
from venue.market.values import parse_code

T = TypeVar("T")

_VERSIONS = ("FIX.4.4", "FIXT.1.1")
_PERMISSIONS = ("member", "clearer")
_SESSION_KEYS = (
    *("BeginString", "SenderCompID", "TargetCompID", "PasswordHash", "Role", "Member", "Trader"),
    *("Permissions", "Throttle", "ResendDepth"),
)
_PORT_KEYS = ("SocketAcceptHost", "SocketAcceptPort", "TlsCertificate", "TlsKey", "TlsClientAuthority")


class Sessions(Struct, frozen=True):
    connections: tuple[Connection, ...]
    password_hashes: dict[str, str]
    host: str
    port: int
    tls_certificate: str
    tls_key: str
    tls_client_authority: str
    door_limits: dict[str, int]  # those that the file sets, by field name


class _Section:
    def __init__(self, file: str, line: int, defaults: "_Section | None" = None) -> None:
        self.file, self.line, self.defaults = file, line, defaults
        self.entries: dict[str, tuple[str, int]] = {}

    def entry(self, key: str) -> tuple[str, int]:
        inherited = self.defaults.entries.get(key) if self.defaults else None
        return self.entries.get(key) or inherited or ("", self.line)

    def error(self, key: str, cause: str) -> FileError:
        return FileError(self.file, self.entry(key)[1], f"{key}: {cause}")

    def get(self, key: str, parse: Callable[[str], T], default: T | None = None) -> T:
        text = self.entry(key)[0]
        if not text:
            if default is None:
                raise self.error(key, "missing from this session")
            return default
        try:
            return parse(text)
        except ValueError as error:
            raise self.error(key, str(error)) from None


def parse_sessions(text: str, market: Market, file: str = "sessions.cfg") -> Sessions:
    defaults, sections = _sections(text, file)
    if not sections:
        raise FileError(file, 1, "there is no [SESSION]")
    connections: dict[str, Connection] = {}
    hashes = {}
    for section in sections:
        connection = _connection(section, market)
        for other in connections.values():
            if other.comp_id == connection.comp_id:
                raise section.error("TargetCompID", f"{other.comp_id} has two sessions")
            if connection.trader and (other.member, other.trader) == (connection.member, connection.trader):
                raise section.error("Trader", f"{other.comp_id} is already this trader")
        connections[connection.comp_id] = connection
        hashes[connection.comp_id] = section.get("PasswordHash", _password_hash)
    certificate, key, authority = (defaults.get(name, str, "") for name in _PORT_KEYS[2:])
    if (certificate or key or authority) and not (certificate and key):
        raise defaults.error("TlsKey" if certificate else "TlsCertificate", "TLS needs TlsCertificate and TlsKey")
    host, port = defaults.get("SocketAcceptHost", str, "127.0.0.1"), defaults.get("SocketAcceptPort", parse_port, 9878)
    limits = {
        name: defaults.get(limit_key, partial(door_limits.parse_limit, name))
        for limit_key, name in door_limits.KEYS.items()
        if defaults.entry(limit_key)[0]
    }
    return Sessions(tuple(connections.values()), hashes, host, port, certificate, key, authority, limits)


def parse_port(text: str) -> int:
    if (port := parse_count(text)) > 65535:
        raise ValueError(f"{port} is above the highest port, 65535")
    return port


def _sections(text: str, file: str) -> tuple[_Section, list[_Section]]:
    defaults = _Section(file, 1)
    sessions: list[_Section] = []
    current = None
    for number, line in _lines(text):
        if line.upper() == "[DEFAULT]":
            current = defaults
        elif line.upper() == "[SESSION]":
            sessions.append(current := _Section(file, number, defaults))
        elif current is None or "=" not in line:
            # The line is not quoted: it might be a password.
            raise FileError(file, number, "expected [DEFAULT], [SESSION], or Key=Value under one of them")
        else:
            name, value = (part.strip() for part in line.split("=", 1))
            known = (*_SESSION_KEYS, *_PORT_KEYS, *door_limits.KEYS) if current is defaults else _SESSION_KEYS
            key = next((key for key in known if key.lower() == name.lower()), None)
            if key is None:
                raise FileError(file, number, f"unknown key {name!r} in this section{suggest(name, known)}")
            if key in current.entries:
                raise FileError(file, number, f"{key} repeats line {current.entries[key][1]}")
            current.entries[key] = (value, number)
    return defaults, sessions


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if content := re.sub(r"(^|\s)[#;].*", "", line).strip():
            yield number, content


def _connection(section: _Section, market: Market) -> Connection:
    section.get("SenderCompID", _one_of("VENUE"), "")
    role = Role(section.get("Role", _one_of(*(role.value for role in Role)), Role.TRADER.value))
    has_member = role in (Role.TRADER, Role.DROP_COPY)
    member = section.get("Member", _one_of(*market.members)) if has_member else ""
    permissions: list[str] = section.get("Permissions", _permissions, [])
    if "clearer" in permissions and not (member and market.members[member].clearer == member):
        raise section.error("Permissions", f"{member or 'this connection'} is not a clearer in the market file")
    return Connection(
        comp_id=section.get("TargetCompID", _comp_id),
        version=section.get("BeginString", _one_of(*_VERSIONS)),
        role=role,
        member=member,
        trader=section.get("Trader", parse_code) if role is Role.TRADER else "",
        manages_member="member" in permissions,
        manages_clearing="clearer" in permissions,
        throttle_per_s=section.get("Throttle", parse_count, 0),
        resend_depth=section.get("ResendDepth", parse_count, 250_000),
    )


def _one_of(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        for choice in choices:
            if choice.lower() == text.lower():
                return choice
        raise ValueError(f"{text!r} is not known{suggest(text, choices)}")

    return parse


def _permissions(text: str) -> list[str]:
    return [_one_of(*_PERMISSIONS)(word) for word in re.split(r"[,;\s]+", text) if word]


def _comp_id(text: str) -> str:
    if not re.fullmatch(r"[A-Za-z0-9_.-]{1,32}", text):
        raise ValueError(f"{text!r} is not 1 to 32 letters, digits, _, . or -")
    return text


def _password_hash(text: str) -> str:
    if not passwords.HASH_PATTERN.fullmatch(text):
        raise ValueError("this is not a hash; `venue password` makes one")
    return text

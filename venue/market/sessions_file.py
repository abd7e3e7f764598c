"""Reads sessions.cfg: a QuickFIX acceptor's settings file, with our keys for roles and passwords."""

import hashlib
import re
import zlib
from collections import Counter
from functools import partial

from attrs import frozen
from msgspec.structs import replace

from venue.market import door_limits, meff_lengths, passwords, session_keys
from venue.market.connections import Connection, Role
from venue.market.model import Market
from venue.market.quickfix_keys import read_settings, read_version
from venue.market.session_settings import SessionSettings
from venue.market.settings_reader import Section, one_of, read_sections
from venue.market.textfile import FileError
from venue.market.units import parse_count
from venue.market.values import parse_code

_PERMISSIONS = ("member", "clearer")


@frozen
class Sessions:
    connections: tuple[Connection, ...]
    settings: dict[str, SessionSettings]
    password_hashes: dict[str, str]  # empty where a session has no password
    host: str
    ports: tuple[int, ...]
    tls_certificate: str
    tls_key: str
    tls_client_authority: str
    door_limits: dict[str, int]  # those that the file sets, by field name
    passed_over: tuple[str, ...]

    def by_name(self) -> dict[str, Connection]:
        return {connection.comp_id: connection for connection in self.connections}

    def remarks(self) -> list[str]:
        """What an operator should know before members connect."""
        unprotected = [c for c in self.connections if not self.password_hashes[c.comp_id]]
        lists = {
            "these keys do not apply here and are passed over": self.passed_over,
            "these sessions have no password, so they are served on loopback only": [c.comp_id for c in unprotected],
            "these supervisors have no password, so they cannot use the console": [
                c.comp_id for c in unprotected if c.is_supervisor
            ],
        }
        return [f"{words}: {', '.join(names)}" for words, names in lists.items() if names]


def parse_sessions(text: str, market: Market, file: str = "sessions.cfg") -> Sessions:
    defaults, sections = read_sections(text, file)
    if not sections:
        raise FileError(file, 1, "there is no [SESSION]")
    all_settings = [read_settings(section) for section in sections]
    sharers = Counter(settings.member_comp_id for settings in all_settings)
    named: dict[str, Section] = {}
    for section, settings in zip(sections, all_settings, strict=True):
        name = settings.member_comp_id
        if sharers[name] > 1:
            name = f"{name}:{read_version(section)}:{settings.venue_comp_id}"
        if named.setdefault(name, section) is not section:
            cause = f"{settings.member_comp_id} has two sessions with the same BeginString and SenderCompID"
            raise section.error("TargetCompID", cause)
    own_members = {name: _own_member(name) for name, section in named.items() if _is_own_member(section)}
    connections = {name: _connection(section, name, market, own_members) for name, section in named.items()}
    _check_members(connections, named, market)
    if market.like_meff:
        for name, section in named.items():
            _check_meff_lengths(section, connections[name])
        all_settings = [replace(settings, longest_password=meff_lengths.PASSWORD) for settings in all_settings]
    certificate, key, authority = _tls(defaults, sections)
    limits = {
        name: defaults.get(limit_key, partial(door_limits.parse_limit, name))
        for limit_key, name in door_limits.KEYS.items()
        if defaults.text(limit_key)
    }
    given_keys = {key: None for section in (defaults, *sections) for key in section.entries}
    return Sessions(
        connections=tuple(connections.values()),
        settings=dict(zip(named, all_settings, strict=True)),
        password_hashes={name: _password_hash(section, name) for name, section in named.items()},
        host=_host(sections),
        ports=_ports(sections),
        tls_certificate=certificate,
        tls_key=key,
        tls_client_authority=authority,
        door_limits=limits,
        passed_over=tuple(key for key in given_keys if key in session_keys.PASSED_OVER),
    )


def parse_port(text: str) -> int:
    if (port := parse_count(text)) > 65535:
        raise ValueError(f"{port} is above the highest port, 65535")
    return port


def _role(section: Section) -> Role:
    return Role(section.get("Role", one_of(*(role.value for role in Role)), Role.TRADER.value))


def _is_own_member(section: Section) -> bool:
    return _role(section) is Role.TRADER and not section.has("Member")


def _connection(section: Section, name: str, market: Market, own_members: dict[str, str]) -> Connection:
    role, member = _role(section), own_members.get(name, "")
    if role in (Role.TRADER, Role.DROP_COPY) and not member:
        member = section.get("Member", one_of(*market.members, *own_members.values()))
    permissions: list[str] = section.get("Permissions", _permissions, [])
    clearer = market.members[member].clearer if member in market.members else member
    if "clearer" in permissions and not (member and clearer == member):
        raise section.error("Permissions", f"{member or 'this connection'} is not a clearer in the market file")
    if section.has("HomePartition") and role not in (Role.DROP_COPY, Role.CLEARING_HOUSE):
        raise section.error("HomePartition", "only a drop_copy or a clearing_house connection has one")
    if section.has("HomePartition") and not market.partitions:
        raise section.error("HomePartition", "the market file has no partitions")
    return Connection(
        comp_id=name,
        version=read_version(section),
        role=role,
        member=member,
        trader=section.get("Trader", parse_code, "1") if role is Role.TRADER else "",
        manages_member="member" in permissions,
        manages_clearing="clearer" in permissions,
        throttle_per_s=section.get("Throttle", parse_count, 0),
        resend_depth=section.get("ResendDepth", parse_count, 250_000 if section.flag("PersistMessages", True) else 0),
        home_partition=section.get("HomePartition", one_of(*market.partitions), ""),
    )


def _own_member(name: str) -> str:
    """The name itself if it is a member's code. Otherwise a code that depends on nothing else in the file."""
    code = re.sub("[^A-Z0-9]", "_", name.upper())
    return code if code == name and len(code) <= 16 else f"{code[:11]}_{zlib.crc32(name.encode()) & 0xFFFF:04X}"


def _check_members(connections: dict[str, Connection], sections: dict[str, Section], market: Market) -> None:
    sessions_of = Counter(connection.member for connection in connections.values())
    traders: dict[tuple[str, str], str] = {}
    for name, connection in connections.items():
        section, member = sections[name], connection.member
        # A CompID that happens to be a member's code must not be let into that member.
        if _is_own_member(section) and member in market.members and sessions_of[member] > 1:
            raise section.error("Member", f"missing, and another session is of the member {member}; name the member")
        if connection.trader and (other := traders.setdefault((member, connection.trader), name)) != name:
            raise section.error("Trader", f"{other} is already this trader")


def _check_meff_lengths(section: Section, connection: Connection) -> None:
    member = "with no Member, the CompID is the member's code, which" if _is_own_member(section) else "a member's code"
    for key, subject, value, longest in (
        ("Member", member, connection.member, meff_lengths.MEMBER),
        ("Trader", "a trader's code", connection.trader, meff_lengths.TRADER),
        ("Password", "the password", section.text("Password"), meff_lengths.PASSWORD),
    ):
        if cause := meff_lengths.excess(subject, value, longest):
            raise section.error(key, cause)


def _host(sections: list[Section]) -> str:
    first = ""
    for section in sections:
        key = "SocketAcceptAddress" if section.text("SocketAcceptAddress") else "SocketAcceptHost"
        host = section.get(key, str, "127.0.0.1")
        if host != (first := first or host):
            raise section.error(key, f"the venue listens on one address, and an earlier session has {first}")
    return first


def _ports(sections: list[Section]) -> tuple[int, ...]:
    return tuple(dict.fromkeys(section.get("SocketAcceptPort", parse_port, 9878) for section in sections))


def _tls(defaults: Section, sections: list[Section]) -> tuple[str, str, str]:
    certificate, key, authority = map(defaults.text, session_keys.TLS)
    if (certificate or key or authority) and not (certificate and key):
        raise defaults.error("TlsKey" if certificate else "TlsCertificate", "TLS needs TlsCertificate and TlsKey")
    for section in sections:
        for foreign in (*session_keys.TLS_SWITCHES, *session_keys.TLS_FILES):
            if _is_on(section, foreign) and not certificate:
                raise section.error(foreign, "for TLS, name PEM files in TlsCertificate and TlsKey under [DEFAULT]")
        for foreign in session_keys.CLIENT_CERTIFICATE_SWITCHES:
            if _is_on(section, foreign) and not authority:
                raise section.error(foreign, "for client certificates, set TlsClientAuthority under [DEFAULT]")
    return certificate, key, authority


def _is_on(section: Section, key: str) -> bool:
    return section.text(key).upper() not in ("", "N", "0")


def _permissions(text: str) -> list[str]:
    return [one_of(*_PERMISSIONS)(word) for word in re.split(r"[,;\s]+", text) if word]


def _password_hash(section: Section, name: str) -> str:
    """A key that is there but empty is an error, or a slip would leave the session with no password."""
    if section.has("Password"):
        if section.has("PasswordHash"):
            raise section.error("Password", "give this or PasswordHash, not both")
        # The file holds it in the clear, so a slow hash would protect nothing. A fixed salt shows if it changes.
        salt = hashlib.sha256(name.encode()).digest()[:16]
        return passwords.hash_password(section.get("Password", str), passwords.GENERATED_COST, salt)
    if section.has("PasswordHash") and not passwords.HASH_PATTERN.fullmatch(section.get("PasswordHash", str)):
        raise section.error("PasswordHash", "this is not a hash; `venue password` makes one")
    return section.text("PasswordHash")

"""Says, a line for each, how edited files differ from those in force."""

from collections.abc import Iterator
from typing import Any

import attrs
from msgspec.structs import asdict

from venue.market import door_limits
from venue.market.connections import Connection
from venue.market.model import Market
from venue.market.sessions_file import Sessions
from venue.market.yaml_reader import KeyPath, YamlReader

_CONNECTION_KEYS = {
    "version": "BeginString",
    "role": "Role",
    "member": "Member",
    "trader": "Trader",
    "manages_member": "Permissions: member",
    "manages_clearing": "Permissions: clearer",
    "throttle_per_s": "Throttle",
    "resend_depth": "ResendDepth",
    "home_partition": "HomePartition",
}


def market_changes(old_text: str, new_text: str) -> list[str]:
    if old_text == new_text:
        return []
    old, new = YamlReader("market"), YamlReader("market")
    lines = []
    for path, verb in _differences(old.read(old_text, Market), new.read(new_text, Market), ()):
        lines.append(f"{'.'.join(path)}: {verb or f'{_as_written(old, path)} -> {_as_written(new, path)}'}")
    return lines


def _differences(old: Any, new: Any, path: KeyPath) -> Iterator[tuple[KeyPath, str]]:
    """Each key that was `added` or `removed`, or with no word, given another value."""
    if old == new:
        return
    if isinstance(old, dict):
        yield from (((*path, key), "removed") for key in old if key not in new)
        for key in new:
            yield from _differences(old[key], new[key], (*path, key)) if key in old else [((*path, key), "added")]
    elif type(old) is type(new) and type(old).__module__ == Market.__module__ and attrs.has(type(old)):
        yield from _differences(attrs.asdict(old, recurse=False), attrs.asdict(new, recurse=False), path)
    else:
        yield path, ""


def _as_written(reader: YamlReader, path: KeyPath) -> str:
    return " ".join(text for key, text in reader.written.items() if key[: len(path)] == path) or "the default"


def session_changes(old: Sessions, new: Sessions) -> list[str]:
    before, after = old.by_name(), new.by_name()
    lines = [f"connection {name}: removed" for name in before if name not in after]
    for name in after:
        changes = _connection_changes(old, new, before[name], after[name]) if name in before else ["added"]
        lines += [f"connection {name}: {change}" for change in changes]
    return lines


def _connection_changes(old: Sessions, new: Sessions, before: Connection, after: Connection) -> Iterator[str]:
    name = after.comp_id
    for field, key in _CONNECTION_KEYS.items():
        if getattr(before, field) != getattr(after, field):
            yield f"{key} {_spelled(getattr(before, field))} -> {_spelled(getattr(after, field))}"
    if old.password_hashes[name] != new.password_hashes[name]:
        yield "a new password" if new.password_hashes[name] else "no password any more"
    for field, value in asdict(new.settings[name]).items():
        if value != getattr(old.settings[name], field):
            yield f"{field.replace('_', ' ')} changed{', from its next Logon' if field == 'validation' else ''}"


def _spelled(value: object) -> str:
    return "NY"[value] if isinstance(value, bool) else str(getattr(value, "value", value) if value != "" else "none")


def ended_connections(old: Sessions, new: Sessions) -> list[str]:
    """Those that are removed, or will stand for someone else or speak another version."""
    kept = _identities(new)
    return [name for name, identity in _identities(old).items() if kept.get(name) != identity]


def _identities(sessions: Sessions) -> dict[str, object]:
    return {
        c.comp_id: (c.version, c.role, c.member, c.trader, sessions.settings[c.comp_id].venue_comp_id)
        for c in sessions.connections
    }


def keys_that_need_a_restart(old: Sessions, new: Sessions) -> list[str]:
    differs = {
        "SocketAcceptHost": old.host != new.host,
        "SocketAcceptPort": set(old.ports) != set(new.ports),
        "TlsCertificate (turning TLS on or off)": bool(old.tls_certificate) != bool(new.tls_certificate),
    }
    before, after = door_limits.Limits(**old.door_limits), door_limits.Limits(**new.door_limits)
    differs |= {key: getattr(before, name) != getattr(after, name) for key, name in door_limits.KEYS.items()}
    return [key for key, is_changed in differs.items() if is_changed]

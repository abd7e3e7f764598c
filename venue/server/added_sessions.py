"""Connections that a test has added through the API. They are kept in the data folder, and read after sessions.cfg."""

from pathlib import Path

from venue.console.protocol import NewConnection
from venue.market import passwords
from venue.market.connections import Connection
from venue.market.textfile import read_text

FILE = "added-sessions.cfg"


def read_with_added(path: Path, data: Path) -> str:
    return f"{read_text(path)}\n{read_text(data / FILE)}" if (data / FILE).exists() else read_text(path)


def section(new: NewConnection) -> str:
    keys = {
        "TargetCompID": new.comp_id,
        "SenderCompID": new.target_comp_id,
        "BeginString": new.identity[2],
        "Role": new.role,
        "Member": new.member,
        "Trader": new.trader,
        "PasswordHash": new.password and passwords.hash_password(new.password, passwords.GENERATED_COST),
    }
    return "\n[SESSION]\n" + "".join(f"{key}={value}\n" for key, value in keys.items() if value)


def is_like(new: NewConnection, existing: Connection, password_hash: str) -> bool:
    same_password = passwords.matches(new.password.encode(), password_hash) if password_hash else not new.password
    same_owner = new.member in ("", existing.member) and new.trader in ("", existing.trader)
    return same_password and same_owner and new.role == existing.role.value

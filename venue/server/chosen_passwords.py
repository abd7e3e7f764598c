"""Hashes of the passwords that members have chosen. Each stands until sessions.cfg gives its connection another."""

import hashlib
import os
from pathlib import Path

import msgspec

from venue.errors import VenueError
from venue.journal.durable import sync_names
from venue.market import passwords
from venue.market.connections import Connection
from venue.market.sessions_file import Sessions


class _Chosen(msgspec.Struct, frozen=True):
    password_hash: str
    replaces: str  # a fingerprint of what sessions.cfg said at the time

    def __post_init__(self) -> None:
        if not passwords.HASH_PATTERN.fullmatch(self.password_hash):
            raise ValueError("this is not a hash")


class ChosenPasswords:
    def __init__(self, data: Path) -> None:
        self._file = data / "passwords.json"
        self._chosen: dict[str, _Chosen] = {}
        try:
            if self._file.exists():
                self._chosen = msgspec.json.decode(self._file.read_bytes(), type=dict[str, _Chosen])
        except (OSError, msgspec.DecodeError) as error:
            advice = "restore it, or remove it to go back to the passwords in sessions.cfg"
            raise VenueError(f"cannot read {self._file}: {error}; {advice}") from None

    def hashes_in_force(self, sessions: Sessions) -> dict[str, str]:
        return sessions.password_hashes | {name: one.password_hash for name, one in self._standing(sessions).items()}

    def choose(self, sessions: Sessions, name: str, password_hash: str) -> None:
        replaces = _fingerprint(sessions, sessions.by_name()[name], password_hash)
        self._save(self._chosen | {name: _Chosen(password_hash, replaces)})

    def forget_replaced(self, sessions: Sessions) -> None:
        """Or one would come back if the operator returned to an earlier password."""
        if (standing := self._standing(sessions)) != self._chosen:
            self._save(standing)

    def forget_all(self) -> None:
        if self._chosen:
            self._save({})

    def _standing(self, sessions: Sessions) -> dict[str, _Chosen]:
        connections = sessions.by_name()
        return {
            name: one
            for name, one in self._chosen.items()
            if name in connections and one.replaces == _fingerprint(sessions, connections[name], one.password_hash)
        }

    def _save(self, chosen: dict[str, _Chosen]) -> None:
        draft = self._file.with_suffix(".draft")
        try:
            with open(draft, "wb", opener=lambda path, flags: os.open(path, flags, 0o600)) as file:
                file.write(msgspec.json.encode(chosen))
                file.flush()
                os.fsync(file.fileno())
            draft.replace(self._file)
            sync_names(self._file.parent)
        except OSError as error:
            raise VenueError(f"cannot write {self._file}: {error.strerror}") from None
        self._chosen = chosen


def _fingerprint(sessions: Sessions, connection: Connection, salt: str) -> str:
    """It covers the member and the role, so that a CompID which changes hands leaves its password behind."""
    facts = salt, sessions.password_hashes[connection.comp_id], connection.member, connection.role.value
    return hashlib.sha256(" ".join(facts).encode()).hexdigest()

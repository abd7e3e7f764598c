"""Who may log on, and how: all that the front door and the console are told, and the journal is not."""

import ipaddress
from collections.abc import Callable
from functools import lru_cache
from pathlib import Path

from venue.console import protocol
from venue.door import link
from venue.errors import VenueError
from venue.market import passwords
from venue.market.sessions_file import Sessions
from venue.server.chosen_passwords import ChosenPasswords


class Access:
    def __init__(
        self, path: Path, sessions: Sessions, data: Path, console: protocol.Site | None, allows_faults: bool = False
    ) -> None:
        self.path, self.sessions, self.data, self._allows_faults = path, sessions, data, allows_faults
        self.fix_port = 0
        self.chosen = ChosenPasswords(data)
        self.observers: list[Callable[[], None]] = []
        self._console, self._console_host = console, None if console is None else console.host
        self.tls = self.check(sessions)

    def check(self, sessions: Sessions) -> link.Tls | None:
        """Returns the TLS files as they are now."""
        tls = _read_tls(sessions, self.path.parent)
        if self._is_public(sessions):
            for name, stored in self.chosen.hashes_in_force(sessions).items():
                if stored and _is_example_password(stored):
                    raise VenueError(f"{name} has the example's password, so the venue may listen on loopback only")
        return tls

    def take_up(self, sessions: Sessions, tls: link.Tls | None) -> None:
        self.sessions, self.tls = sessions, tls
        for observer in self.observers:
            observer()

    def change_password(self, name: str, password_hash: str) -> None:
        self.chosen.choose(self.sessions, name, password_hash)
        self.take_up(self.sessions, self.tls)

    def door_setup(self) -> link.Setup:
        is_public = self._is_public(self.sessions)
        return link.Setup(self._accounts(), self.tls, self.sessions.door_limits, is_public, self._allows_faults)

    def console_setup(self) -> protocol.Setup:
        accounts = self._accounts()
        names = [c.comp_id for c in self.sessions.connections if c.is_supervisor and accounts[c.comp_id].password_hash]
        assert self._console is not None, "only a console asks"
        supervisors = {name: accounts[name] for name in names}
        return protocol.Setup(supervisors, self._console, self.fix_port, str(self.data))

    def _accounts(self) -> dict[str, link.Account]:
        hashes, settings = self.chosen.hashes_in_force(self.sessions), self.sessions.settings
        return {
            c.comp_id: link.Account(c.version, hashes[c.comp_id], settings[c.comp_id])
            for c in self.sessions.connections
        }

    def _is_public(self, sessions: Sessions) -> bool:
        return not all(_is_loopback(host) for host in (sessions.host, self._console_host) if host is not None)


def _read_tls(sessions: Sessions, folder: Path) -> link.Tls | None:
    if not sessions.tls_certificate:
        return None
    from venue.door.tls import read  # ssl is slow to import

    authority = sessions.tls_client_authority and str(folder / sessions.tls_client_authority)
    return read(link.Tls(str(folder / sessions.tls_certificate), str(folder / sessions.tls_key), authority))


@lru_cache(maxsize=1 << 16)
def _is_example_password(stored: str) -> bool:
    return passwords.matches(passwords.EXAMPLE, stored)


def _is_loopback(host: str) -> bool:
    try:
        return ipaddress.ip_address(host).is_loopback
    except ValueError:
        return host == "localhost"

"""A standby's sessions after a reload on the primary, whose edits its own file may lack."""

import logging
from pathlib import Path

from attrs import evolve

from venue.journal.records import Configuration
from venue.market import passwords
from venue.market.market_file import parse_market
from venue.market.session_settings import SessionSettings
from venue.market.sessions_file import Sessions, parse_sessions
from venue.market.textfile import read_text

log = logging.getLogger(__name__)


def as_journaled(path: Path, configuration: Configuration) -> Sessions:
    """The journal's connections, with this file's passwords and settings. One that the file lacks is locked."""
    own = parse_sessions(read_text(path), parse_market(configuration.market), str(path))
    settings, hashes = {}, {}
    for name in (connection.comp_id for connection in configuration.connections):
        if name not in own.settings:
            log.warning("%s lacks %s, which cannot log on until you add it and reload", path, name)
        settings[name] = own.settings.get(name) or _stand_in(name)
        hashes[name] = own.password_hashes.get(name, passwords.LOCKED)
    return evolve(own, connections=configuration.connections, settings=settings, password_hashes=hashes)


def _stand_in(name: str) -> SessionSettings:
    """A name that several sessions share holds the version and the venue's CompID too."""
    member_comp_id, *rest = name.rsplit(":", 2)
    return SessionSettings(member_comp_id, rest[1]) if len(rest) == 2 else SessionSettings(name)

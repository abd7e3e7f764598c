"""Sessions where the file may be behind or ahead of the journal: a standby after a reload, or a partition."""

import logging
import re
from pathlib import Path

from attrs import evolve

from venue.journal.records import Configuration
from venue.market import passwords
from venue.market.market_file import parse_market
from venue.market.model import Member, Partition
from venue.market.session_settings import SessionSettings
from venue.market.sessions_file import Sessions, parse_sessions
from venue.market.textfile import read_text

log = logging.getLogger(__name__)

_MEMBER, _HOME = (re.compile(rf"(?mi)^\s*{key}\s*=\s*(\w+)") for key in ("Member", "HomePartition"))


def as_journaled(path: Path, configuration: Configuration) -> Sessions:
    """The journal's connections, with this file's passwords and settings. One that the file lacks is locked."""
    text, market = read_text(path), parse_market(configuration.market)
    # The file may be ahead of the journal, with members and homes that a reload has yet to bring.
    ahead = {code: Member(code=code, clearer=code) for code in _MEMBER.findall(text)}
    homes = {name: Partition(code=name, number=1) for name in _HOME.findall(text)}
    own = parse_sessions(text, evolve(market, members=market.members | ahead, partitions=homes), str(path))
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

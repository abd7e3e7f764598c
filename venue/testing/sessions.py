"""The sessions file that the kit runs: the tester's or the example's, on loopback, with a supervisor for the kit."""

from pathlib import Path
from typing import NamedTuple

from venue import resources
from venue.client.options import EXAMPLE_PASSWORD
from venue.market import passwords, session_keys
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.market.settings_reader import read_sections
from venue.market.textfile import read_text

_NOT_IN_TESTS = ("SocketAccept", "Tls")
_OWN = "TESTKIT"


class Known(NamedTuple):
    """What it takes to log on as one connection."""

    comp_id: str
    target_comp_id: str
    version: str
    password: str | None  # None if only its hash is known


class KitSessions(NamedTuple):
    text: str
    supervisor: str
    known: dict[str, Known]  # by the connection's name


def prepare(market_file: Path | None, sessions_file: Path | None) -> KitSessions:
    market_path = market_file or resources.EXAMPLE_MARKET
    market, example = parse_market(read_text(market_path), str(market_path)), read_text(resources.EXAMPLE_SESSIONS)
    if sessions_file is not None:
        parse_sessions(read_text(sessions_file), market, str(sessions_file))  # so that an error names their line
        text, supervisor = _flattened(read_text(sessions_file)) + _section(_OWN, "Role=supervisor"), _OWN
    elif {one.text("Member") for one in read_sections(example, "")[1]} <= {"", *market.members}:
        text, supervisor = example, "OPS"
    else:
        traders = "".join(_section(f"{member}1", f"Member={member}") for member in market.members)
        text, supervisor = traders + _section("OPS", "Role=supervisor"), "OPS"
    sessions, known = parse_sessions(text, market), {}
    for connection, section in zip(sessions.connections, read_sections(text, "")[1], strict=True):
        name, stored = connection.comp_id, sessions.password_hashes[connection.comp_id]
        password = section.text("Password") or EXAMPLE_PASSWORD
        is_right = (
            not stored or section.text("Password") or text is example or passwords.matches(password.encode(), stored)
        )
        settings = sessions.settings[name]
        known[name] = Known(
            settings.member_comp_id, settings.venue_comp_id, connection.version, password if is_right else None
        )
    return KitSessions(text, supervisor, known)


def _section(comp_id: str, key: str) -> str:
    stored = passwords.hash_password(EXAMPLE_PASSWORD, passwords.GENERATED_COST)
    return f"\n[SESSION]\nBeginString=FIX.4.4\nTargetCompID={comp_id}\n{key}\nPasswordHash={stored}\n"


def _flattened(text: str) -> str:
    """Each session gets its own copy of the defaults, so that the connections which the kit adds inherit none."""
    defaults, sections = read_sections(text, "")
    shared = {key: entry for key, entry in defaults.entries.items() if key in session_keys.DEFAULT_ONLY}
    inherited = {key: entry for key, entry in defaults.entries.items() if key not in shared}
    parts = [("DEFAULT", shared), *(("SESSION", inherited | section.entries) for section in sections)]
    return "".join(
        f"[{heading}]\n"
        + "".join(f"{key}={value}\n" for key, (value, _) in entries.items() if not key.startswith(_NOT_IN_TESTS))
        for heading, entries in parts
    )

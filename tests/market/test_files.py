"""Each case edits an example file. The error must name the line marked `#!`, and the cause."""

import pytest

from venue import resources
from venue.errors import VenueError
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.market.textfile import read_text

MARKET, SESSIONS = read_text(resources.EXAMPLE_MARKET), read_text(resources.EXAMPLE_SESSIONS)

MARKET_FAULTS = [
    ("tick: 1 ", "tik: 1 #!", "products.FIBX.tik: unknown key; did you mean tick?"),
    ("tick: 1 ", "tick: 0 #!", "above zero"),
    ("tick: 1 ", "tick: 0,5 #!", "not a number"),
    ("tick: 1 ", "tick: [1] #!", "expected a single value"),
    ("tick: 1 ", "tick: 1\n    tick: 2 #!", "repeats the key"),
    ("    tick: 1 ", "\ttick: 1 #!", "not tabs"),
    ("family: index_future", "family: index_futur #!", "did you mean index_future?"),
    ("timetable: ibex", "timetable: ibx #!", "there is no timetable ibx"),
    ("volume_default: 5 ", "volume_default: 51 #!", "above volume_maximum"),
    ("close_step: 10", "latency_protection: 3ms #!", "only xrolling_fx"),
    ("half_day_close: 14:00", "half_day_close: 25:00 #!", "not a time"),
    ("half_days: [12-24, 12-31]", "half_days: [02-30] #!", "is none of"),
    ("timetables:", "timetables:\n  odd: {open: 9:00, close: 8:00} #!", "open must not be after close"),
    ("\nunderlyings:", "\nunderlyings:\n  NEW: {rate: 1%} #!", "missing price"),
    ("\nmembers:", "\nmembers:\n  NEW: {clearer: BETA} #!", "BETA does not clear itself"),
    ("\nmembers:", "\nmembers:\n  NEW: {clearer: NEW, limits: {FIBZ: {volume: 1}}} #!", "no product FIBZ"),
]
SESSION_FAULTS = [
    ("Member=BETA", "Member=BETO #!", "did you mean BETA?"),
    ("Member=BETA", "Membr=BETA #!", "unknown key 'Membr'"),
    ("Member=BETA", "Member=BETA\nMember=GAMA #!", "repeats line"),
    ("Member=BETA", "Member=BETA\nPermissions=clearer #!", "BETA is not a clearer"),
    ("TargetCompID=ALFA2", "TargetCompID=ALFA1 #!", "two sessions"),
    ("Trader=2", "Trader=1 #!", "ALFA1 is already this trader"),
    ("BeginString=FIX.4.4", "BeginString=FIX.4.3 #!", "not known"),
    ("SocketAcceptPort=9878", "SocketAcceptPort=65536 #!", "highest port"),
    ("[SESSION]", "[SESSION] #!\nTargetCompID=BETA\n[SESSION]", "Member: missing"),
    ("PasswordHash=", "PasswordHash=hunter2 #!", "not a hash"),
    ("PasswordHash=", "hunter2 #!", "Key=Value"),
]


def error_of(parse, text, file):
    with pytest.raises(VenueError) as raised:
        parse(text, file)
    line = text.count("\n", 0, text.index("#!")) + 1
    assert str(raised.value).startswith(f"{file}:{line}: ")
    return str(raised.value)


@pytest.mark.parametrize(("old", "new", "cause"), MARKET_FAULTS)
def test_a_market_fault_is_named_with_its_line(old, new, cause):
    assert cause in error_of(parse_market, MARKET.replace(old, new, 1), "my.yaml")


@pytest.mark.parametrize(("old", "new", "cause"), SESSION_FAULTS)
def test_a_sessions_fault_is_named_with_its_line_and_no_password(old, new, cause):
    market = parse_market(MARKET)
    error = error_of(lambda text, file: parse_sessions(text, market, file), SESSIONS.replace(old, new, 1), "my.cfg")
    assert cause in error and "hunter2" not in error


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_a_file_saved_on_windows_reads_the_same(tmp_path, encoding):
    (tmp_path / "file").write_bytes("name: Telefónica\r\n".encode(encoding))
    assert read_text(tmp_path / "file") == "name: Telefónica\n"


def test_bytes_that_are_not_unicode_are_located(tmp_path):
    (tmp_path / "file").write_bytes("a: b\nname: Telefónica".encode("latin-1"))
    with pytest.raises(VenueError, match="file:2: byte 0xf3"):
        read_text(tmp_path / "file")

"""A file gives the same result however it was saved, or a message that names the cause. Never another result."""

import pytest

from venue import resources
from venue.errors import VenueError
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.market.textfile import read_text

MARKET, SESSIONS = resources.EXAMPLE_MARKET.read_text(), resources.EXAMPLE_SESSIONS.read_text()


def edited(old, new):
    assert old in MARKET
    return parse_market(MARKET.replace(old, new, 1))


@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"])
def test_encodings_and_line_ends(tmp_path, encoding, line_end):
    def saved(text):
        (tmp_path / "file").write_bytes(text.replace("\n", line_end).encode(encoding))
        return read_text(tmp_path / "file")

    market = parse_market(saved(MARKET))
    assert (market, parse_sessions(saved(SESSIONS), market)) == (parse_market(MARKET), parse_sessions(SESSIONS, market))


def test_what_yaml_would_misread_is_read_as_written():
    assert edited("open: 8:00", "open: 8:01").timetables["ibex"].open.minutes == 8 * 60 + 1
    assert edited("EURUSD: {price: 1.1}", "EURUSD: {price: 1.10}").underlyings["EURUSD"].price == 1_100_000
    assert edited("volume_maximum: 50 ", "volume_maximum: 050 ").products["FIBX"].volume_maximum == 50
    assert edited("name: IBEX 35 future", "name: NO").products["FIBX"].name == "NO"
    assert list(edited("  GAMA: {", "  NO: {clearer: NO}\n  001: {clearer: NO}\n  GAMA: {").members)[2:4] == [
        "NO",
        "001",
    ]


def test_letter_case_of_words_and_of_session_keys_does_not_matter():
    market = edited("family: index_future", "family: Index_Future")
    shouted = (
        SESSIONS.replace("TargetCompID", "TARGETCOMPID").replace("[SESSION]", "[Session]").replace("=drop_", "=DROP_")
    )
    assert (market, parse_sessions(shouted, market)) == (parse_market(MARKET), parse_sessions(SESSIONS, market))


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("    tick: 1 ", "    tick: 1\n    tick: 5 ", "repeats the key on line"),
        ("tick: 0.01 ", "tick: 0,01 ", "not a number like 4.05"),
        ("TEF: {price: 4.00,", "TEF: {price: 4,50,", "with a point, not a comma"),
        ("notional_maximum: 150000", "notional_maximum: 150.000,00", "not a number like 4.05"),
        ("volume_maximum: 1000\n", "volume_maximum: 1.000\n", "not a whole number"),
        ("volatility: 20%", "volatility: 0.2", "not a percentage"),
        ("closed: [01-01, good", "closed: [01-01; good", "is none of 12-25"),
        ("underlying: IBX", "underlying: ibx", "capital letters"),
        ("    tick: 1 ", "    Tick: 1 ", "did you mean tick"),
        ("    tick: 1 ", "    tick:\xa01 ", "no-break space"),
        ("    tick: 1 ", "\ttick: 1 ", "not tabs"),
        ("# The example market.", "Our market\n#", "not valid YAML"),
    ],
)
def test_what_could_be_misread_is_refused_with_its_line(old, new, cause):
    with pytest.raises(VenueError, match=rf"^market:\d+: .*{cause}"):
        edited(old, new)

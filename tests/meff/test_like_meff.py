"""A market with `like_meff`: its symbols and its field lengths."""

import io

import pytest
from msgspec.structs import replace

from tests.certify.scripted_member import Member
from tests.floor import SMALL_MARKET, code_of, legs, parties, quote_request, session, trade_report
from venue import resources
from venue.cli.main import main
from venue.client import Client, LogonRefused
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.testing.process import VenueProcess

MARKET = "like_meff: true\n" + SMALL_MARKET
LONG_ID, LONG_ACCOUNT = "x" * 16, (1, "SIXSIX")
ORDER = [(55, "FIBXF7"), (54, 1), (38, 1), (40, 2), (44, 9990)]
QUOTE = [(55, "FIBXF7"), (132, 9990), (134, 1)]


@pytest.fixture
def floor(open_floor):
    return open_floor(market=MARKET)


def test_symbols_are_meffs(floor):
    wanted = {"FIBXF7", "CIBX10000F27", "PIBX 9900H27", "CIBX10000W2F27", "PTEFAM  400F27", "CTEFEU  410G27", "FTEFF7P"}
    assert wanted | {"STEFF7G7", "XEURUSD"} <= set(floor.state.listings)
    assert not {"CIBX10000F7", "FTEFF7"} & set(floor.state.listings)


@pytest.mark.parametrize(
    ("kind", "id_tag", "body"),
    [
        ("D", 11, lambda more: [*more, *ORDER]),
        ("G", 11, lambda more: [(41, "o1"), *more, *ORDER]),
        ("AB", 11, lambda more: [*more, *ORDER[1:], *legs("+1 FIBXF7, -1 FIBXG7")]),
        ("S", 117, lambda more: [*more, *QUOTE]),
        ("S", 117, lambda more: [(131, "1"), *more, *QUOTE]),
        ("i", 117, lambda more: [*more, (296, 1), (302, 1), (295, 1), (299, 1), *QUOTE]),
        ("UD", 11, lambda more: [(55, "FIBXF7"), *more, (20010, 5), (20011, 5)]),
        ("R", 131, lambda more: [*quote_request("", "100")[1:], *more]),
        ("AJ", 693, lambda more: [(117, "1"), (694, 1), *more, *ORDER[:2]]),
        ("AE", 571, lambda more: trade_report("", "100@10000", buyer_tags=more)[1:]),
    ],
)
def test_every_way_of_trading_is_held_to_the_lengths(alfa, kind, id_tag, body):
    alfa.buy("1@9990")
    [account] = alfa.send(kind, [(id_tag, "a"), *body([LONG_ACCOUNT])])
    assert account.text == "TooLong: Account(1) has 6 characters, and a market like MEFF takes at most 5"
    [reference] = alfa.send(kind, [(id_tag, LONG_ID), *body([])])
    assert f"({id_tag}) has 16 characters" in reference.text
    assert not any("TooLong" in m.text for m in alfa.send(kind, [(id_tag, "y" * 15), *body([(1, "FIVE5")])]))


def test_a_cross_is_refused_on_both_sides(alfa):
    sides = [(552, 2), (54, 1), (11, "b"), (38, 1), (54, 2), (11, "s"), LONG_ACCOUNT, (38, 1)]
    assert [code_of(m) for m in alfa.send("s", [*sides, (55, "FIBXF7"), (40, 2), (44, 10000)])] == ["TooLong"] * 2


def test_short_codes_parties_and_text(alfa):
    for tags, outcome in (
        (parties("4294967295", 3), "open"),
        (parties("4294967296", 3), "rejected BadShortCode"),
        (parties("ALGO", 12), "rejected BadShortCode"),
        (parties("A01", 12), "open"),
        (parties("-1", 122), "rejected BadShortCode"),
        (parties("SIXSIX", 24), "rejected TooLong"),
        (parties("FIVE5", 1), "rejected TooLong"),
        ({58: LONG_ID}, "rejected TooLong"),
    ):
        assert alfa.attempt("1@9990", tags=tags) == outcome, tags


def test_nothing_that_withdraws_is_refused(alfa):
    for kind, fields in (("F", {11: LONG_ID, 41: "o1", 1: "SIXSIX"}), ("q", {11: LONG_ID + "q", 530: 7})):
        alfa.buy("1@9990")
        alfa.send(kind, fields)
        assert alfa.book() == ("", "")
    alfa.protect(side=100)
    for kind, fields in (("Z", {117: LONG_ID, 298: 4}), ("S", {117: LONG_ID + "s", 55: "FIBXF7", 134: 0})):
        assert alfa.quote("1@9990", "") == "accepted"
        alfa.send(kind, fields)
        assert alfa.book() == ("", "")
    assert (alfa.report_trade("100@10000"), alfa.answer_trade("withdraw", {571: LONG_ID})) == ("ok", "ok")


@pytest.mark.parametrize(
    ("market", "words"),
    [
        (SMALL_MARKET, "like_meff cannot change"),
        (MARKET.replace("name: Santander future", "name: S\n    settlement: cash"), "settlement of FSAN"),
    ],
    ids=["like_meff", "settlement"],
)
def test_what_gives_the_symbols_cannot_change(floor, market, words):
    gateway = floor.machine.gateway
    with pytest.raises(Refusal, match=words):
        gateway.apply(floor.state.now, 0, replace(gateway.configuration, market=market))


@pytest.mark.parametrize(
    ("old", "new", "sessions", "words"),
    [
        ("  SIMD:", "  SIMDX:", "", "members.SIMDX: a member's code has 5 characters"),
        ("{1: {FIBX", "{1234: {FIBX", "", "a trader's code has 4 characters"),
        ("style: european", "style: american", "", "the same symbols as OTEFAM"),
        ("0.10, each_side: 1, symbol_unit: 0.01", "0.005, each_side: 1, symbol_unit: 0.001", "", "a multiple of 0.01"),
        ("name: Santander future", "name: S\n    group: IBX", "", "a group has one underlying"),
        ("", "", session("X", Member="BETA", Trader="ABCD"), "Trader: a trader's code has 4 characters"),
        ("", "", session("LONGER"), "the CompID is the member's code, which has 6 characters"),
        ("", "", "[SESSION]\nTargetCompID=X\nPassword=12345678901\n", "the password has 11 characters"),
    ],
)
def test_the_files_are_held_to_the_lengths(old, new, sessions, words):
    with pytest.raises(VenueError, match=words):
        parse_sessions(resources.EXAMPLE_SESSIONS.read_text() + sessions, parse_market(MARKET.replace(old, new)))


def test_password_keeps_to_ten_characters(monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO("12345678901\n"))
    assert (main(["password", "--like", "meff"]), main(["password", "--like", "meff", "--generate"])) == (1, 0)
    printed = capsys.readouterr()
    assert "TooLong: the password has 11" in printed.err and len(printed.out.split()[2]) == 10


def test_init_like_meff_through_the_port(tmp_path):
    assert main(["init", str(tmp_path), "--like", "meff"]) == 0
    secrets = dict(line.split() for line in (tmp_path / "passwords.txt").read_text().splitlines())
    assert {len(password) for password in secrets.values()} == {10}
    products = parse_market((tmp_path / "market.yaml").read_text()).products
    assert {code for code, one in products.items() if one.close_tick} == {
        "FIBX",
        "FMIX",
        "FMIC",
        "SIBX",
        "SMIX",
        "SMIC",
    }
    with VenueProcess(tmp_path, market=tmp_path / "market.yaml", sessions=tmp_path / "sessions.cfg") as venue:
        with pytest.raises(LogonRefused, match="NewPassword: it must be 1 to 10 "):
            Client("BETA1", secrets["BETA1"], port=venue.port, logon_fields=[(925, "12345678901")]).connect()
        with Client("OPS", secrets["OPS"], port=venue.port) as ops:
            assert ops.command("base-price SIBXF7G7") == "-10"
        with Client("ALFA1", secrets["ALFA1"], port=venue.port) as alfa:
            assert alfa.buy(1, "PTEFAM  400F27", "0.05")[150] == "0"
            assert code_of(alfa.buy(1, "FIBXF7", 9990, tags=[LONG_ACCOUNT])) == "TooLong"


def test_a_sound_member_is_certified(tmp_path):
    code, report = Member().sit(tmp_path, "--timeout", "20", "--like", "meff")
    assert (report["verdict"], code) == ("passed", 0)

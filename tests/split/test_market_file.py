import pytest

from tests.floor import EXAMPLE, session
from tests.split_floor import TEF_MOVED
from venue import resources
from venue.cli.main import main
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.market.changes import market_changes
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.server.shared_reload import check_fits

REST = "rest: {number: 2}"


def check(tmp_path, capsys, *edits):
    text = EXAMPLE
    for old, new in edits:
        assert old in text
        text = text.replace(old, new, 1)
    (path := tmp_path / "market.yaml").write_text(text)
    return main(["check", "--market", str(path)]), "".join(capsys.readouterr())


def test_check_says_where_each_underlying_goes(tmp_path, capsys):
    code, said = check(tmp_path, capsys)
    assert code == 0
    assert "index      1       IBX\nrest       2       IBB IBE IDV B10 TEF SAN EURUSD EURGBP" in said


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        (
            "[IBX]",
            "[IBX, EURGBP]",
            "Delta Protection (P3) counts all currency pairs as one group, but EURUSD is in rest",
        ),
        ("name: IBEX 35 Energy future,", "name: Energy, iftl_units: 1,", "the IFTL (P6) adds up"),
        ("name: Mini IBEX 35 future", "name: Mini\n    currency: USD", "is converted to euros at EURUSD's price"),
        ("[IBX]", "[FIBX]", "FIBX is a product, and all that is on IBX trades together"),
        ("[IBX]", "[IBEX]", "there is no underlying IBEX"),
        (REST, "rest: {number: 2, underlyings: [IBX]}", "IBX is in index too"),
        (REST, "rest: {number: 2, underlyings: [TEF]}", "no partition has IBB, IBE"),
        (REST, "rest: {number: 1}", "index has this number"),
        (REST, "rest: {number: 100}", "it is from 1 to 99"),
        (REST, f"{REST}\n  more: {{number: 3}}", "rest already takes all the other underlyings"),
        (REST, "control: {number: 2}", "is not all or control"),
        (REST, "the_rest: {number: 2}", "small letters or digits"),
    ],
)
def test_check_refuses_a_bad_split_and_names_its_line(tmp_path, capsys, old, new, words):
    code, said = check(tmp_path, capsys, (old, new))
    assert code == 1
    assert words in said
    assert said.startswith(f"venue: {tmp_path / 'market.yaml'}:2")


def test_one_process_runs_a_market_whatever_its_split(open_floor):
    floor = open_floor(market=TEF_MOVED.replace("[IBX, TEF]", "[EURUSD]"))
    assert floor["BETA1"].attempt("1@1.09", "XEURUSD") == "open"
    assert floor.ops("partitions") == "this venue runs the whole market"


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["--partition", "index"], "--partition needs --journal"),
        (
            ["--partition", "indx", "--journal", "nats://127.0.0.1:1/M", "--market", str(resources.EXAMPLE_MARKET)],
            "has no partition indx; did you mean index?",
        ),
    ],
)
def test_run_refuses_a_partition_that_cannot_be(capsys, monkeypatch, arguments, words):
    monkeypatch.delenv("VENUE_JOURNAL", raising=False)
    monkeypatch.setattr("gc.disable", lambda: None)
    assert main(["run", *arguments]) == 1
    assert words in capsys.readouterr().err


@pytest.mark.parametrize(
    ("keys", "words"),
    [
        ({"Trader": 9, "HomePartition": "index"}, "only a drop_copy"),
        ({"Role": "drop_copy", "HomePartition": "x"}, "index"),
    ],
)
def test_a_home_partition_is_a_drop_copys_and_exists(keys, words):
    text = resources.EXAMPLE_SESSIONS.read_text() + session("NEW", Member="BETA", **keys)
    with pytest.raises(VenueError, match=f"HomePartition: .*{words}"):
        parse_sessions(text, parse_market(EXAMPLE))


def test_a_reload_keeps_numbers_and_owners_and_cuts_no_rule_meanwhile(market):
    def refusal(text):
        with pytest.raises(Refusal) as raised:
            check_fits(market["index"].machine.gateway, text, "market")
        return str(raised.value)

    check_fits(market["index"].machine.gateway, TEF_MOVED, "market")
    assert "rest cannot take the number 3" in refusal(EXAMPLE.replace(REST, "rest: {number: 3}"))
    market.reload(EXAMPLE.replace(REST, f"{REST}\n  gone: {{number: 4, underlyings: []}}"))
    market.reload(EXAMPLE)
    assert "new cannot take the number 4" in refusal(
        EXAMPLE.replace(REST, f"{REST}\n  new: {{number: 4, underlyings: []}}")
    )
    assert market_changes(EXAMPLE, EXAMPLE.replace("[IBX]", "[]")) == ["partitions.index.underlyings: IBX -> []"]
    assert "partition rest trades IBB today" in refusal(EXAMPLE.replace(REST, "other: {number: 3}"))
    new_pair = EXAMPLE.replace("  EURGBP: {", "  EURCHF: {price: 1}\n  EURGBP: {").replace(
        "  XTEF:", "  XEURCHF: {<<: *currency_pair, name: CHF, underlying: EURCHF, currency: CHF}\n  XTEF:"
    )
    check_fits(market["index"].machine.gateway, new_pair, "market")
    assert "until the change of day this would cut" in refusal(
        new_pair.replace("[IBX]", "[IBX, EURUSD, EURGBP, EURCHF]")
    )

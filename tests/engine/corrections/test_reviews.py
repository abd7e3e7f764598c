"""Trades under review after a malfunction."""

import pytest

from tests.engine.corrections.test_erroneous_trades import NO_RANGES, STOCK, corrections, err, news, uphold
from tests.floor import SMALL_MARKET, code_of
from venue.engine.terms.events import Reviewed

pytestmark = pytest.mark.rule("E8")


@pytest.fixture
def floor(open_floor):
    """Trades 1 to 3 are in the future, and 4 is a time spread with legs 5 and 6."""
    floor = open_floor(market=SMALL_MARKET)
    floor.member("GAMA1").log_on()
    for terms in (["1@10010"], ["2@10020"], ["3@10030"], ["1@10", "SIBXF7G7"]):
        floor["BETA1"].sell(*terms)
        floor["ALFA1"].buy(*terms)
    return floor


def test_the_market_is_told_and_each_trade_is_kept_cancelled_or_repriced(floor, alfa, beta, gama):
    floor.ops("review open 1 3 crossed book")
    assert news(gama, "UnderReview")[0].endswith("crossed book")
    floor.restart()
    floor.ops("review keep 1", "review reprice 2 10005")
    assert news(gama, "ReviewEnded") == []
    floor.ops("review cancel V1")
    assert corrections(alfa) == corrections(beta) == ["G 2@10005", "H 3@10030"]
    assert [gama.statistics()[name] for name in ("high", "low", "last", "volume")] == ["10010", "10005", "10005", "4"]
    assert (len(news(gama, "ReviewEnded")), alfa.book()) == (1, ("", ""))
    assert [event.outcome for event in floor.events if isinstance(event, Reviewed)][3:] == [
        "kept",
        "repriced",
        "cancelled",
    ]


def test_the_supervisor_hears_when_both_parties_ask_to_keep_a_trade(floor, alfa, beta, gama):
    floor.ops("review open 1 3 a fault")
    assert [gama.command("keep 1")[:9], alfa.command("keep 4")[:9]] == ["UnknownId"] * 2
    for member in (alfa, alfa, beta):
        assert news(floor["OPS"], "KeepRequested") == []
        member.command("keep 1")
    assert len(news(floor["OPS"], "KeepRequested")) == 1


def test_a_leg_brings_its_whole_package(floor, alfa, gama):
    floor.ops("review open 1 9 a fault --in FIBXG7", "review cancel V1")
    assert (corrections(alfa), gama.statistics()["volume"]) == (["H 1@10"], "6")


def test_a_share_hedge_is_reversed_with_its_strategy(floor, alfa, beta):
    symbol, clearing = alfa.define("+1 CTEFAM400H7, -30 TEF 4.01")[55], floor["CLEARING"]
    beta.sell("1@0.2", symbol)
    alfa.buy("1@0.2", symbol)
    floor.ops("review open 7 9 a fault")
    assert floor["OPS"].command("review reprice 7 0").startswith("BadPrice")
    floor.ops("review reprice 7 0.1")
    assert [leg[637] for leg in alfa.received("8")[-1].group(555)] == ["0.1", "4.01"]
    floor.ops("review open 7 7 a fault", "review cancel 7")
    assert [report[55] for report in clearing.received("AE")][-3:] == [symbol, "CTEFAM400H7", "TEF"]


def test_a_refused_command_changes_nothing(floor, alfa):
    floor.ops("review open 2 4 a fault")
    refusals = {
        "review open 2 6 again": "UnknownId",
        "review open 3 1 backwards": "UnknownId",
        "review cancel 1": "UnknownId",
        f"review cancel {'9' * 13}": "UnknownId",
        "review reprice V1 10000": "BadCommand",
        "review reprice 2 10000.5": "BadPrice",
        "review reprice 2 0": "BadPrice",
        "review reprice 4 -20000": "BadPrice",  # its far leg would be negative
    }
    assert {line: code_of(floor["OPS"].send("UA", {11: "c", 58: line})[-1]) for line in refusals} == refusals
    assert (corrections(alfa), floor.ops("claims").endswith("2, 3, 4")) == ([], True)


@pytest.mark.rule("E4")
@pytest.mark.parametrize("opened", ["before the claim is upheld", "after"])
@pytest.mark.parametrize(
    ("decision", "then"), [("cancel 7", []), ("keep 7", ["F 50@4.3"]), ("reprice 7 4.1", ["F 50@4.1"])]
)
def test_a_decision_ends_a_pending_restoration(open_floor, opened, decision, then):
    floor = open_floor(market=NO_RANGES)
    for _ in range(6):
        floor.trade(10000)
    order = err(floor, STOCK, "50@4.3")
    floor.ops("clock" if opened == "after" else "review open 7 7 a fault")
    uphold(floor, order, 4)
    floor.ops("review open 7 7 a fault" if opened == "after" else "clock", f"review {decision}")
    assert floor["BETA1"].command("restore 7").startswith("UnknownId")
    floor.ops("clock advance 31m")
    assert corrections(floor["BETA1"]) == ["H 50@4.3", *then]


def test_a_decision_follows_a_trade_that_a_claim_has_repriced(floor, alfa):
    floor.ops("review open 3 3 a fault")
    uphold(floor, alfa.reports("o6")[0][37], 9700)
    floor.ops("review cancel 3")
    assert corrections(alfa)[-2:] == ["G 3@9894", "H 3@9894"]


def test_no_claim_undoes_a_decision(floor, alfa):
    order = alfa.reports("o2")[0][37]
    floor.ops("review open 1 3 a fault", "review keep V1")
    assert alfa.command(f"claim {order}").startswith("TooLate")
    floor.ops(f"claim {order}", "claim-reference C2 9000")
    assert "a review kept it" in floor["OPS"].command("uphold C2")

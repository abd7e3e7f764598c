"""Claims and reviews that are decided on a later day than their trades."""

import pytest

from tests.engine.corrections.test_erroneous_trades import NO_RANGES, STOCK, cleared, corrections, err, news
from tests.engine.corrections.test_error_extent import claim, come_back, lift
from tests.engine.corrections.test_reconciliation import hedge, load
from tests.floor import FUTURE, gtd
from venue.engine.corrections import carry_over, reviews

pytestmark = [pytest.mark.rule("E5"), pytest.mark.rule("E6")]


@pytest.fixture
def floor(open_floor):
    floor = open_floor(market=NO_RANGES)
    floor.member("OPS").log_on()
    return floor


def go_to(floor, day):
    floor.ops(f"clock set 2027-01-{day:02}T10:00:00")
    floor.restart()


@pytest.mark.parametrize("day", [5, 8, 18])  # by the 18th the future has expired
def test_a_claim_keeps_its_figures_and_its_correction_is_dated_the_day_of_the_decision(floor, alfa, beta, day):
    copy, clearing = floor["ALFADC"], floor["CLEARING"]
    floor.trade(9990)
    name = claim(floor, err(floor, FUTURE, "5@10300"), "ALFA1")
    come_back(floor, 10010)
    preview = floor.ops(f"preview {name}")
    floor.ops("limit market FIBX price 3%")
    go_to(floor, day)
    assert floor.ops(f"preview {name}") == preview
    floor.ops(f"uphold {name}")
    assert corrections(alfa) == corrections(beta) == corrections(copy) == ["G 5@10200"]
    assert [alfa.received("8")[-1][tag] for tag in (39, 14, 6, 19)] == ["2", "5", "10200", "T2B"]
    assert cleared(floor) == ["X FIBXF7 5@10300", "W FIBXF7 5@10200"]
    assert {report[75] for report in clearing.received("AE")} == {f"202701{day:02}"}


def test_open_interest_follows_at_once_and_todays_figures_do_not(floor, alfa, beta, gama):
    floor.ops(f"claim {err(floor, STOCK, '50@4.3')}")
    go_to(floor, 5)
    gama.watch(STOCK, "2")
    floor.ops("claim-reference C1 4", "uphold C1")
    figures = gama.statistics(STOCK)
    assert (figures["interest"], figures["volume"], figures.get("last")) == ("0", "0", None)
    beta.command("restore 1")
    assert gama.tape() == ["50@4.3 X CANC", "50@4.05 H AMND"]
    assert (gama.statistics(STOCK)["interest"], alfa.received("8")[-1][6]) == ("50", "4.05")
    go_to(floor, 6)
    assert gama.statistics(STOCK)["interest"] == "50"


def test_the_report_shows_an_order_as_it_ended_on_another_day(floor, alfa, beta):
    order = alfa.buy("5@10000", tags=gtd("20270105"))
    beta.sell("2@10000")
    latest = alfa.amend(order, "6@10010")[11]
    floor.ops("review open 1 1 a fault")
    go_to(floor, 5)
    beta.sell("2@10010")
    floor.ops("review reprice 1 9990", "review open 1 1 another")
    assert [alfa.received("8")[-1][tag] for tag in (11, 39, 151, 6)] == [latest, "1", "2", "10000"]
    go_to(floor, 7)
    floor.ops("review reprice 1 9970")
    assert [alfa.received("8")[-1][tag] for tag in (11, 39, 14, 151, 6)] == [latest, "C", "4", "0", "9990"]


@pytest.mark.rule("E8")
def test_a_strategy_that_has_gone_is_still_corrected_with_its_legs(floor, alfa, gama):
    symbol = alfa.define("+1 CIBX10000G7, -1 CIBX10100G7")[55]
    name = claim(floor, err(floor, symbol, "20@250"))
    floor.ops("review open 1 1 a fault")
    go_to(floor, 6)
    floor.member("CLEARING").log_on()
    floor.ops(f"uphold {name}", "review cancel 1", "clock advance 31m")
    assert sorted(line.split()[:2] for line in cleared(floor)) == [
        ["X", "CIBX10000G7"], ["X", "CIBX10100G7"], ["X", symbol],
    ]  # fmt: skip
    assert floor["CLEARING"].received("AE")[-1][442] == "3"
    assert gama.statistics("CIBX10000G7")["interest"] == "0"


@pytest.mark.rule("E8")
def test_the_latest_trades_of_the_last_trading_day_can_still_be_put_under_review(monkeypatch, floor, alfa):
    monkeypatch.setattr(carry_over, "LATEST_TRADES_KEPT", 2)
    for size in (1, 2, 3):
        lift(floor, f"{size}@10000")
    go_to(floor, 5)
    assert [line.split()[0] for line in floor.ops("trades --earlier").splitlines()[1:]] == ["2", "3"]
    floor.ops("review open 1 2 a fault", "review cancel V1")
    assert corrections(alfa) == ["H 2@10000"]
    go_to(floor, 6)
    assert floor["OPS"].command("review open 1 9 a fault").startswith("UnknownId")
    assert floor.state.ledger.archive == type(floor.state.ledger.archive)()


@pytest.mark.rule("E8")
def test_an_xrolling_request_stays_while_its_trade_is_under_review(floor, alfa):
    hedge(floor, "300@4", "200@4")
    floor.ops("review open 1 1 a fault")
    go_to(floor, 8)
    assert alfa.command("claim R1").startswith("TooLate")
    floor.ops("review cancel 1")
    assert (corrections(alfa), alfa.statistics("XTEF")["interest"]) == (["H 300@4"], "200")
    assert "200" in floor.ops("xrolling-positions")


@pytest.mark.rule("E9")
@pytest.mark.parametrize("is_reconciled", [True, False])
def test_a_member_hears_if_its_xrolling_claim_was_never_reconciled(floor, alfa, is_reconciled):
    hedge(floor, "500@4")
    go_to(floor, 5)
    alfa.command("claim R1")
    assert "R1" in floor.ops("claims")
    if is_reconciled:
        load(floor, "500@4")
        floor.ops("reconcile --apply")
    go_to(floor, 6)
    assert len(news(alfa, "Undecided")) == (not is_reconciled)


def test_what_is_kept_has_a_bound(monkeypatch, floor, alfa):
    monkeypatch.setattr(carry_over, "MAX_CLAIMED_TRADES", 1)
    monkeypatch.setattr(reviews, "MAX_UNDER_REVIEW", 1)
    names = [claim(floor, lift(floor, "1@10000")) for _ in range(2)]
    assert floor["OPS"].command("review open 1 2 a fault").startswith("TooMany")
    go_to(floor, 5)
    assert ([name in floor.ops("claims") for name in names], len(news(alfa, "Undecided"))) == ([True, False], 1)

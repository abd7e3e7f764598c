"""xRolling against the cash market. ALFA asks for 500 at 4.01, and BETA reports cash order C1 and its trades."""

import pytest

from tests.engine.corrections.test_erroneous_trades import cleared, corrections
from tests.floor import SMALL_MARKET

pytestmark = pytest.mark.rule("E9")

NOW = "2027-01-04T10:00:00"


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET)


def hedge(floor, *executions, side=1):
    alfa, beta = floor["ALFA1"], floor["BETA1"]
    answers = [alfa.ask("500@4.01", "XTEF", side, to="BETA"), beta.respond(), beta.reply("AI", {20020: "C1"})]
    for number, execution in enumerate(executions, 1):
        size, price = execution.split("@")
        answers.append(beta.reply("AI", {20021: f"T{number}", 32: size, 31: price}))
    assert set(answers) == {"ok"}


def load(floor, *trades, side="buy", time=NOW):
    floor.ops(f"cash C1 TEF {side} 4.01 500 {time}")
    for number, trade in enumerate(trades, 1):
        size, price = trade.split("@")
        floor.ops(f"cash T{number} TEF {side} {price} {size} {time} C1")


@pytest.mark.parametrize(
    ("side", "reported", "cash", "expected"),
    [
        ("buy", "300@4", "300@4", ""),
        ("buy", "300@4", "300@3.999", "300@3.999"),
        ("buy", "300@4", "300@4.005", "300@4.005"),
        ("buy", "300@4", "300@4.05", "300@4.01"),
        ("sell", "300@4.02", "300@4.03", "300@4.03"),
        ("sell", "300@4.02", "300@3.9", "300@4.01"),
        ("buy", "300@4", "200@4", "200@4"),
        ("buy", "300@4", "900@4", "500@4"),
        ("buy", "300@4 200@4", "450@4 100@4", "100@4 400@4"),
    ],
)
def test_price_and_volume_follow_the_cash_market_within_the_request(floor, alfa, beta, side, reported, cash, expected):
    hedge(floor, *reported.split(), side=1 if side == "buy" else 2)
    load(floor, *cash.split(), side=side)
    assert (floor.ops("reconcile").count("would correct"), corrections(alfa)) == (len(expected.split()), [])
    floor.restart()
    floor.ops("reconcile --apply")
    assert corrections(alfa) == corrections(beta) == [f"G {trade}" for trade in expected.split()]
    total = str(sum(int(trade.partition("@")[0]) for trade in (expected or reported).split()))
    assert alfa.statistics("XTEF")["volume"] == alfa.received("8")[-1][14] == total
    assert total in floor.ops("xrolling-positions")
    assert floor.ops("reconcile --apply") == "everything agrees"


@pytest.mark.parametrize(
    ("record", "finding"),
    [
        (f"C1 SAN buy 4.01 500 {NOW}", "C1 is not in the file"),
        ("C1 TEF buy 4.01 500 2027-01-03T10:00:00", "C1 is not in the file"),
        (f"C1 TEF sell 4.01 500 {NOW}", "C1 is a sell"),
        (f"C1 TEF buy 4 500 {NOW}", "was at 4, not 4.01"),
        (f"C1 TEF buy 4.01 400 {NOW}", "was for 400, not 500"),
        ("C1 TEF buy 4.01 500 2027-01-04T10:00:01", "after it was reported"),
        ("T1 TEF buy 4 100 2027-01-04T10:00:01 C1", "after it was reported"),
        (f"T1 TEF buy 4 50 {NOW} C2", "T1 is not in the file"),
        (f"T7 TEF buy 4 50 {NOW} C1", "T7, 50 at 4, was not reported"),
    ],
)
def test_other_differences_are_left_to_the_supervisor(floor, alfa, record, finding):
    hedge(floor, "100@4")
    assert finding in floor.ops(f"cash {record}", "reconcile --apply")
    assert corrections(alfa) == []


def test_a_trade_of_another_order_makes_no_room(floor, alfa):
    hedge(floor, "300@4", "200@4")
    load(floor, "450@4")
    floor.ops(f"cash T2 TEF buy 4 50 {NOW} C2", "reconcile --apply")
    assert corrections(alfa) == []


def test_the_supervisor_creates_the_missed_trade_at_the_limit(floor, alfa, beta):
    hedge(floor, "100@4")
    refused = [floor["OPS"].command(line) for line in ("xrolling-trade R1 401", "xrolling-trade R2 1", "reconcile")]
    assert [answer.partition(":")[0] for answer in refused] == ["BadQuantity", "UnknownId", "BadCommand"]
    floor.ops("xrolling-trade R1 400")
    assert alfa.executions() == beta.executions() == ["100@4", "400@4.01"]


@pytest.mark.rule("E5")
@pytest.mark.parametrize(("time", "in_time"), [("18:00:00", True), ("18:00:01", False)])
def test_a_claim_until_six_the_next_day_brings_the_request_back(floor, alfa, gama, time, in_time):
    hedge(floor, "500@4")
    floor.ops(f"clock set 2027-01-05T{time}")
    floor.restart()
    assert gama.command("claim R1").startswith("UnknownId")
    assert alfa.command("claim R1").startswith("TooLate") != in_time
    load(floor, "400@3.99")
    load(floor, "7@3", time="2027-01-05T10:00:00")  # the same numbers, a day later
    floor.ops("reconcile --apply", "clock set 2027-01-06T10:00:00")
    assert cleared(floor)[1:] == ["X XTEF 500@4", "8 XTEF 400@3.99"] * in_time
    assert [report[75] for report in floor["CLEARING"].received("AE")[1:]] == ["20270105"] * 2 * in_time
    assert gama.statistics("XTEF")["interest"] == ("400" if in_time else "500")
    assert alfa.command("claim R1").startswith("UnknownId")


@pytest.mark.parametrize("file_comes_first", [True, False])
@pytest.mark.parametrize(
    ("cash", "expected"),
    [
        ("500@3.95", "500@3.95"),
        ("200@3.95 300@3.96", "200@3.95 300@3.96"),
        ("200@3.95", "200@3.95 300@4.01"),
        ("500@4.05", "500@4.01"),
    ],
)
def test_a_created_trade_has_the_price_of_the_cash_trade_that_was_not_reported(floor, file_comes_first, cash, expected):
    hedge(floor)
    floor.ops("clock" if file_comes_first else "xrolling-trade R1 500")
    load(floor, *cash.split())
    floor.ops("xrolling-trade R1 500" if file_comes_first else "clock", "reconcile --apply")
    assert [f"{report[32]}@{report[31]}" for report in floor["ALFA1"].received("8")][-len(expected.split()) :] == (
        expected.split()
    )
    assert (floor.ops("reconcile"), floor["ALFA1"].statistics("XTEF")["volume"]) == ("everything agrees", "500")


@pytest.mark.rule("E8")
@pytest.mark.parametrize(
    ("decision", "told", "held"), [("cancel 1", ["H 300@4"], "200"), ("reprice 1 3.9", ["G 300@3.9"], "500")]
)
def test_a_review_reaches_an_xrolling_trade_and_reconciliation_does_not_undo_it(
    floor, alfa, beta, decision, told, held
):
    hedge(floor, "300@4", "200@4")
    floor.ops("review open 1 1 a fault", f"review {decision}")
    load(floor, "300@4", "200@4")
    assert floor.ops("reconcile --apply") == "everything agrees"
    assert corrections(alfa) == corrections(beta) == told
    assert alfa.statistics("XTEF")["volume"] == held
    assert held in floor.ops("xrolling-positions")


def test_a_request_that_the_supervisor_fills_does_not_lapse_for_want_of_a_cash_order(floor, alfa, beta):
    assert (alfa.ask("500@4.01", "XTEF", to="BETA"), beta.respond()) == ("ok", "ok")
    floor.ops("xrolling-trade R1 500", "clock advance 11s")
    assert [report[39] for report in alfa.received("8")] == ["2"]


def test_a_cash_order_hedges_one_request_and_comes_after_it(floor):
    hedge(floor, "500@4")
    hedge(floor, "500@4")
    load(floor, "500@4", time="2027-01-04T09:00:00")
    answer = floor.ops("reconcile")
    assert "C1 already hedges request VENUE-R1" in answer
    assert "before the request" in answer


@pytest.mark.rule("F8")
def test_an_execution_passes_the_clearers_limit_of_its_moment(floor, beta):
    hedge(floor)
    floor.ops("limit clearer BETA XTEF off-book 50")
    assert [beta.reply("AI", {20021: "T", 32: size, 31: 4}) for size in (51, 50)] == ["OffBookFilter", "ok"]
    assert floor.ops("claim VENUE-R1") == "on xRolling request VENUE-R1, by OPS"

"""xRolling on stocks: ALFA requests, and BETA and GAMA are among the liquidity providers."""

import pytest

from tests.floor import SMALL_MARKET, code_of


@pytest.fixture
def floor(open_floor):
    floor = open_floor(market=SMALL_MARKET)
    floor["GAMA1"].watch("XTEF", types="2")
    return floor


def status(member):
    return code_of([report for report in member.received("AI") if report[297] not in "05"][-1])


def execute(provider, size, price="4", tags=()):
    return provider.reply("AI", {20021: provider.floor.new_id("T"), 32: size, 31: price} | dict(tags))


def make_firm(alfa, beta):
    assert [alfa.ask("500@4.01", "XTEF", to="BETA"), beta.respond(), beta.reply("AI", {20020: "C1"})] == ["ok"] * 3


@pytest.mark.rule("R6")
def test_it_trades_only_by_a_complete_request_to_providers(alfa, beta):
    refused = [alfa.ask("5", "XTEF"), alfa.ask("5@4", "XTEF", side=None), alfa.ask("5@4", "XTEF", to="HFTX")]
    assert (refused, alfa.attempt("5@4", "XTEF")) == (["BadRfq"] * 3, "rejected NoBook")
    make_firm(beta, beta)
    assert (execute(beta, 500), beta.executions()) == ("ok", ["500@4"] * 2)


@pytest.mark.rule("R7")
@pytest.mark.parametrize(
    ("to", "steps", "expected"),
    [
        ("", "GAMA1 accepts", "Awarded: to GAMA"),
        ("BETA GAMA", "GAMA1 accepts, wait 4999ms, BETA1 accepts", "Awarded: to BETA"),
        ("BETA GAMA", "GAMA1 accepts, BETA1 declines", "Awarded: to GAMA"),
        ("BETA GAMA SIMA", "SIMA1 accepts, GAMA1 accepts, wait 5s", "Awarded: to GAMA"),
        ("BETA GAMA", "BETA1 declines, wait 5s", "Lapsed"),
    ],
)
def test_who_wins(floor, alfa, beta, to, steps, expected):
    floor.member("SIMA1").log_on()
    alfa.ask("500@4.01", "XTEF", to=to)
    for who, what in map(str.split, steps.split(",")):
        assert len(alfa.received("AI")) == 1
        floor.restart()
        if who == "wait":
            floor.ops(f"clock advance {what}")
        else:
            assert (floor[who].respond() if what == "accepts" else floor[who].reply("AG")) == "ok"
    assert alfa.inbox[-1].text.startswith(expected)


@pytest.mark.rule("R8")
def test_a_position_binds_its_provider_across_days(floor, alfa, beta, gama):
    make_firm(alfa, beta)
    execute(beta, 500)
    floor.ops("clock advance 1d")
    floor.restart()
    assert alfa.command("xrolling-positions").split()[-4:] == ["XTEF", "ALFA", "BETA", "500"]
    alfa.ask("500@3.99", "XTEF", side=2, tags={77: "C"})
    assert "ok" not in [beta.reply("AG"), gama.respond()]
    assert beta.respond() == "ok"
    alfa.ask("501@3.99", "XTEF", side=2)
    assert beta.reply("AG") == "ok"


@pytest.mark.rule("R9")
def test_cash_executions_become_trades_within_the_limit_and_volume(floor, alfa, beta, gama):
    assert [alfa.ask("500@4.01", "XTEF"), beta.respond()] == ["ok"] * 2
    floor.restart()
    floor.ops("clock advance 9999ms")
    assert execute(beta, 1) != "ok"
    assert (gama.indications(), beta.reply("AI", {20020: "C1"})) == ([], "ok")
    assert gama.indications() == [("RfqResponse", "500", "4.01")]
    floor.ops("clock advance 1h")
    assert execute(beta, 200, "4.005") == "ok"
    floor.restart()
    refusals = [execute(beta, 1, "4.011"), execute(beta, 301), execute(gama, 1), execute(beta, 1, tags={20021: "T2"})]
    assert refusals == ["BadPrice", "BadQuantity", "NotAllowed", "DuplicateId"]
    assert (execute(beta, 300, "4.01", {20022: "Y"}), status(alfa)) == ("ok", "Filled")
    assert gama.tape() == ["200@4.005 4", "300@4.01 6"]


@pytest.mark.rule("R9")
@pytest.mark.rule("R10")
def test_an_award_cannot_be_cancelled_and_lapses_without_a_cash_order(floor, alfa, beta):
    assert [alfa.ask("500@4.01", "XTEF"), beta.respond()] == ["ok"] * 2
    assert alfa.cancel_request() != "ok"
    floor.restart()
    floor.ops("clock advance 10s")
    assert status(alfa) == "Lapsed"
    assert beta.reply("AI", {20020: "C1"}) != "ok"


@pytest.mark.rule("R10")
def test_the_requesters_cancel_waits_for_the_provider(floor, alfa, beta):
    for executed, expected in [(0, "Cancelled"), (200, "Cancelled"), (500, "CancelRefused")]:
        make_firm(alfa, beta)
        assert (alfa.cancel_request(), status(beta)) == ("ok", "CancelPending")
        floor.restart()
        assert not executed or execute(beta, executed) == "ok"
        assert executed == 500 or beta.reply("Z") == "ok"
        floor.restart()
        assert (status(alfa), execute(beta, 1) == "ok") == (expected, False)
    make_firm(alfa, beta)
    assert (beta.reply("Z"), status(alfa), alfa.executions()) == ("ok", "Cancelled", ["200@4", "500@4"])


@pytest.mark.rule("P2")
def test_a_kill_freezes_a_firm_request(floor, alfa, beta):
    make_firm(alfa, beta)
    floor.ops("kill ALFA", "kill BETA")
    assert [alfa.cancel_request(), beta.reply("Z"), execute(beta, 1), alfa.ask("5@4", "XTEF")] == ["Killed"] * 4
    floor.ops("reinstate ALFA", "reinstate BETA")
    assert execute(beta, 500) == "ok"


@pytest.mark.rule("R7", "A11", "P2")
@pytest.mark.parametrize("change", ["halt XTEF", "kill ALFA", "kill GAMA", "pull"])
def test_an_acceptance_that_waited_is_not_awarded_once_it_cannot_trade(floor, alfa, gama, change):
    alfa.ask("100@4", "XTEF", to="BETA GAMA")
    assert gama.reply("S", {117: "q"}) == "ok"
    if change == "pull":
        gama.send("Z", {298: 4})
    else:
        floor.ops(change)
    floor.ops("clock advance 5s")
    assert alfa.received("AI")[-1].text.startswith("Lapsed")


@pytest.mark.rule("R10")
def test_a_mass_cancel_after_the_award_waits_for_the_cash_order(alfa, beta):
    alfa.ask("100@4", "XTEF", to="BETA")
    beta.reply("S", {117: "q"})
    alfa.send("q", {11: "all", 530: 7})
    beta.reply("AI", {20020: "C"})
    assert [message.text.partition(":")[0] for message in alfa.received("AI")[1:]] == [
        "Awarded",
        "Firm",
        "CancelPending",
    ]

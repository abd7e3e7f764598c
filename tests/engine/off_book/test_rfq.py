"""Requests for quote. Before the trade, SSTI is 5 IBEX futures at 10000 and LIS is 5.5; or 50 and 55 Minis."""

import pytest

from tests.floor import SMALL_MARKET, code_of


@pytest.fixture
def floor(open_floor):
    floor = open_floor(market=SMALL_MARKET)
    floor["GAMA1"].watch(types="2")
    return floor


@pytest.mark.rule("R1")
def test_what_can_be_asked_and_of_whom(alfa):
    spread, hedged = alfa.define("+1 CIBX10000F7, -1 CIBX10100F7")[55], alfa.define("+1 FTEFH7, -100 TEF 4")[55]
    for size, symbol, more, expected in [
        ("1", "FIBXF7", {"side": None}, "ok"),
        ("", "FIBXF7", {}, "BadQuantity"),
        ("1", "XEURUSD", {}, "BadRfq"),
        ("2", "CIBX10000F7", {}, "BelowLis"),
        ("3", "CIBX10000F7", {"to": "BETA"}, "ok"),
        ("2", spread, {"to": "BETA"}, "MissingProviders"),
        ("2", spread, {"to": "BETA SIMA"}, "ok"),
        ("3", spread, {"to": "BETA"}, "ok"),
        ("1", hedged, {}, "CashBroker"),
        ("1", hedged, {"broker": "GAMA"}, "ok"),
    ]:
        assert alfa.ask(size, symbol, **more) == expected, (size, symbol, more)


@pytest.mark.rule("R2")
@pytest.mark.rule("R4")
def test_once_firm_responses_go_whole_and_best_first_across_restarts(floor, alfa, beta, gama):
    alfa.ask("4")
    floor.restart()
    assert [beta.respond("4@10003"), gama.respond("4@10002"), beta.respond("2@10001")] == ["ok"] * 3
    worse, better, smaller = alfa.received("S")
    assert (beta.received("R")[0][448], worse[448], better[448]) == ("ALFA", "BETA", "GAMA")
    assert alfa.accept(better) != "ok"
    floor.restart()
    assert alfa.go_firm() == "ok"
    floor.restart()
    refusals = [beta.accept(better), alfa.accept(worse), alfa.accept(better, tags={38: 3})]
    assert refusals == ["UnknownId", "BestPrice", "BadQuantity"]
    for response in (better, worse, smaller):
        assert [alfa.accept(response), alfa.accept(response)] == ["ok", "UnknownId"]
        floor.restart()
    assert gama.tape() == ["4@10002 3", "4@10003 3", "2@10001 3"]
    assert (beta.executions(), gama.statistics().get("last")) == (["4@10003", "2@10001"], None)


@pytest.mark.rule("R3")
def test_an_idle_request_is_published_and_closed_and_a_cancelled_one_is_not_published(floor, alfa, beta, gama):
    assert [alfa.ask("3"), beta.respond("3@10001"), alfa.cancel_request(), alfa.ask("4")] == ["ok"] * 4
    floor.ops("clock advance 299s")
    assert (beta.respond("4@10002"), gama.indications()) == ("ok", [])
    floor.restart()
    floor.ops("clock advance 1s")
    assert gama.indications() == [("RfqRequest", "4", None), ("RfqResponse", "4", "10002")]
    assert [member.received("AI")[-1][297] for member in (alfa, beta)] == ["7", "7"]
    floor.restart()
    assert "ok" not in [alfa.go_firm(), beta.respond("4@10001"), alfa.accept(alfa.received("S")[-1])]


@pytest.mark.rule("R3")
def test_going_firm_and_accepting_start_the_five_minutes_again(floor, alfa, beta):
    assert [alfa.ask("4"), beta.respond("4@10001")] == ["ok"] * 2
    for action in (alfa.go_firm, lambda: alfa.accept(alfa.received("S")[0]), lambda: beta.respond("1@10001")):
        floor.ops("clock advance 299s")
        assert action() == "ok"
    floor.ops("clock advance 1s")
    assert code_of(alfa.inbox[-1]) == "Lapsed"


@pytest.mark.rule("R5")
@pytest.mark.parametrize(
    ("setting", "expected"),
    [
        ("", ["RfqRequest 50 None", "RfqResponse 49 9995", "RfqAverage None 10012.5"]),
        (
            "ssti_waiver: false",
            ["RfqRequest 50 None", *(f"RfqResponse {t}" for t in ("49 9995", "52 10000", "52 10025"))],
        ),
        ("rfq_pre_trade: false", []),
    ],
)
def test_going_firm_publishes_by_size(open_floor, setting, expected):
    floor = open_floor(market=SMALL_MARKET + f"publication: {{{setting}}}\n")
    alfa, beta, gama = floor["ALFA1"], floor["BETA1"], floor["GAMA1"]
    alfa.ask("50", "FMIXF7", to="BETA")
    assert {beta.respond(offer) for offer in ("49@9995", "52@10000", "52@10025", "56@10050")} == {"ok"}
    assert (gama.indications(), alfa.go_firm()) == ([], "ok")
    published = [" ".join(map(str, ioi)) for ioi in gama.indications()]
    assert published == expected


@pytest.mark.rule("P2")
@pytest.mark.rule("R4")
def test_a_kill_freezes_requests_and_responses(floor, alfa, beta, gama):
    assert [alfa.ask("4"), beta.respond("4@10001"), gama.respond("4@10002"), alfa.go_firm()] == ["ok"] * 4
    best, second = alfa.received("S")
    floor.ops("kill ALFA", "kill BETA")
    attempts = [alfa.accept(second), alfa.cancel_request(), beta.respond("1@10000"), beta.reply("Z"), beta.ask("1")]
    assert attempts == ["Killed"] * 5
    floor.ops("reinstate ALFA")
    assert [alfa.accept(best), alfa.accept(second)] == ["Unavailable", "ok"]
    floor.ops("reinstate BETA")
    assert alfa.accept(best) == "ok"


@pytest.mark.rule("N4")
def test_deferral_can_be_asked_for_on_going_firm(alfa, beta, gama):
    assert (alfa.ask("60"), beta.respond("60@10000")) == ("ok", "ok")
    alfa.send("R", [(131, "r1"), (1390, 2), (146, 1), (55, "FIBXF7"), (537, 1)])
    assert (alfa.accept(alfa.received("S")[-1]), gama.tape()) == ("ok", [])


@pytest.mark.rule("R10")
def test_a_finished_xrolling_request_does_not_hide_an_open_one_of_the_same_name(floor, alfa):
    xrolling = [(131, "r1"), (146, 1), (55, "XTEF"), (54, 1), (38, 500), (44, "4.01")]
    assert alfa.send("R", xrolling)[0][297] == "0"
    floor.ops("clock advance 5s")
    assert (alfa.ask("1"), alfa.cancel_request()) == ("ok", "ok")


@pytest.mark.rule("R2")
@pytest.mark.parametrize(("offer", "outcome"), [("4@10002", "BadPrice"), ("4@10001", "ok"), ("4@10000", "ok")])
def test_a_response_matches_or_betters_the_requests_price(alfa, beta, offer, outcome):
    alfa.ask("4@10001")
    assert beta.respond(offer) == outcome


@pytest.mark.rule("R2")
def test_a_response_with_no_price_accepts_the_requests(alfa, beta):
    alfa.ask("4")
    assert beta.respond(tags={135: 4}) == "MissingField"
    alfa.ask("4@10001", side=None)
    assert beta.respond(tags={134: 4, 135: 4}) == "ok"
    assert (alfa.received("S")[-1][132], alfa.received("S")[-1][133]) == ("10001", "10001")


@pytest.mark.rule("R2")
def test_both_parties_hear_of_a_response_that_a_mass_cancel_takes(alfa, beta):
    alfa.ask("4")
    beta.respond("4@10001")
    assert beta.send("q", {11: "other", 530: 3, 55: "FMIX"})[-1][533] == "0"
    assert beta.send("q", {11: "all", 530: 7})[-1][533] == "1"
    assert beta.outcome("q1") == "cancelled MassCancel"
    assert alfa.received("AI")[-1].text == "Withdrawn: BETA withdrew its response"


@pytest.mark.rule("R4")
@pytest.mark.parametrize("change", ["limit clearer BETA FIBX off-book 1", "reference FIBXF7 10090"])
def test_a_better_response_that_cannot_trade_holds_no_other_back(floor, alfa, beta, gama, change):
    alfa.ask("4")
    beta.respond("4@9950")
    gama.respond("4@10003")
    alfa.go_firm()
    assert alfa.accept(alfa.received("S")[-1]) == "BestPrice"
    floor.ops(change)
    assert alfa.accept(alfa.received("S")[-1]) == "ok"


@pytest.mark.rule("R2")
def test_a_members_names_never_collide_with_the_venues(alfa, beta):
    alfa.ask("4")
    theirs, terms = beta.received("R")[-1][131], [(146, 1), (55, "FIBXF7"), (38, 4)]
    assert beta.send("R", [(131, theirs), *terms])[0].text.startswith("ReservedId")
    beta.send("R", [(131, "R1"), *terms])
    beta.respond("4@10001")
    assert beta.reply("Z") == "ok"
    assert [message.text.partition(":")[0] for message in alfa.received("AI")[1:]] == ["Withdrawn"]


@pytest.mark.rule("R1")
def test_a_response_in_an_unhedged_option_needs_lis_too(alfa, beta):
    alfa.ask("5", "CIBX10000F7")
    assert [beta.respond(f"{size}@139") for size in (2, 3)] == ["BelowLis", "ok"]


@pytest.mark.rule("P2")
def test_a_killed_trader_cannot_pull_its_response(floor, alfa, beta):
    alfa.ask("4")
    beta.respond("4@10001")
    floor.ops("kill BETA")
    answers = beta.send("q", {11: "all", 530: 7}) + beta.send("Z", {298: 4})
    assert [answer.text.partition(":")[0] for answer in answers] == ["Killed"] * 2


@pytest.mark.rule("P4")
def test_a_tripped_requester_cannot_accept(alfa, beta):
    alfa.ask("4")
    beta.respond("4@10001")
    alfa.go_firm()
    alfa.protect(total=1)
    beta.sell("2@10000")
    alfa.buy("2@10000")
    assert alfa.accept(alfa.received("S")[-1]) == "DeltaProtection"

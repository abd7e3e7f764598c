"""What a request asks for is done or refused."""

import pytest

from tests.floor import FUTURE, code_of, legs, quote_request, trade_report, verdict

CALL, SPREAD = "CIBX10000F7", "SIBXF7G7"


def mass_quote(member, *entries, tags=()):
    fields = [field for number, entry in enumerate(entries) for field in ((299, number), *entry.items())]
    head = [(117, member.floor.new_id("q")), *dict(tags).items(), (296, 1), (302, 1), (295, len(entries))]
    return [(m[297], m[55], code_of(m)) for m in member.send("i", head + fields) if m.type == "AI"]


@pytest.mark.parametrize(
    ("tag", "value", "name"),
    [
        *[
            (126, "20270104-09:01:00", "ExpireTime"),
            (168, "20270104-11:00:00", "EffectiveTime"),
            (152, 9, "CashOrderQty"),
        ],
        *[(210, 1, "MaxShow"), (111, 0, "MaxFloor"), (1138, 0, "DisplayQty"), (211, 1, "PegOffsetValue")],
        *[(18, "1 S", "ExecInst"), (1102, 9995, "TriggerPrice"), (1107, 2, "TriggerPriceType"), (423, 1, "PriceType")],
    ],
)
def test_an_instruction_that_is_not_offered_is_refused_by_name(alfa, tag, value, name):
    report = alfa.reports(alfa.buy("5@9990", tags={tag: value}))[-1]
    assert (report[150], code_of(report)) == ("8", "Unsupported")
    assert f"{name}({tag})" in report.text
    assert alfa.book() == ("", "")


def test_an_amendment_is_screened_and_a_cancel_is_never_held_up(alfa):
    order = alfa.buy("5@9990", tags={210: 5, 63: 0, 526: "x", 18: "1 B"})
    assert code_of(alfa.amend(order, "5@9991", {126: "20270104-09:01:00"})) == "Unsupported"
    assert alfa.send("F", {11: "c", 41: order, 126: "20270104-09:01:00", 200: "209901"})[0][150] == "4"


@pytest.mark.parametrize(
    ("symbol", "true", "false"),
    [
        (FUTURE, {167: "FUT", 461: "FFICSX", 200: "202701", 205: 15, 541: "20270115", 202: 0, 231: 10, 15: "EUR"},
         {167: "OPT", 461: "OCXXXX", 200: "202703", 205: 16, 541: "20270219", 202: 1, 201: 1, 231: 1, 15: "USD"}),
        (CALL, {167: "OPT", 461: "OCEICS", 200: "20270115", 201: 1, 202: "10000.0"},
         {461: "OPXXXX", 201: 0, 202: 10100}),
        (SPREAD, {167: "MLEG", 200: "202702"}, {200: "202703", 167: "OPT"}),
    ],
)  # fmt: skip
def test_what_an_order_says_of_its_contract_must_be_true(alfa, symbol, true, false):
    price = "1@9990" if symbol == FUTURE else "1@5"
    assert alfa.attempt(price, symbol, true) == "open"
    assert {alfa.attempt(price, symbol, true | {tag: false[tag]}) for tag in false} == {"rejected WrongContract"}


def test_every_way_of_trading_checks_the_contract(alfa):
    alfa.protect()
    wrong = [(200, "202703")]
    request = quote_request("r", "1")
    sides = [(552, 2), (54, 1), (11, "b"), (38, 1), (54, 2), (11, "s"), (38, 1)]
    assert alfa.quote("1@9990", "", tags=wrong) == "WrongContract"
    assert verdict(alfa.send("R", request[:3] + wrong + request[3:])) == "WrongContract"
    assert verdict(alfa.send("AE", trade_report("t", "60@10000", tags=wrong))) == "WrongContract"
    assert verdict(alfa.send("s", [*sides, (55, FUTURE), *wrong, (40, 2), (44, 10000)])) == "WrongContract"


@pytest.mark.parametrize(
    ("given", "outcome"),
    [
        ("-1 FIBXF7, +1 FIBXG7", "ok"),
        ("+1 FIBXF7, -1 FIBXG7", "WrongContract"),
        ("-2 FIBXF7, +1 FIBXG7", "WrongContract"),
        ("-1 FIBXF7", "BadStrategy"),
        ("-1 FIBXF7 10000, +1 FIBXG7", "Unsupported"),
    ],
)
def test_legs_must_be_the_contracts_own(alfa, given, outcome):
    assert (
        verdict(alfa.send("AB", [(11, "m"), (55, SPREAD), (54, 1), (38, 1), (40, 2), (44, 5), *legs(given)])) == outcome
    )


def test_a_security_id_names_a_contract_wherever_a_symbol_does(alfa):
    named = {48: FUTURE, 22: 8}
    assert alfa.send("UD", {11: "p", 20010: 5} | named)[0][20001] == "Y"
    assert mass_quote(alfa, named | {132: 9990, 134: 2}) == [("0", "[N/A]", "")]
    assert alfa.send("V", [(262, "m"), (263, 0), (146, 1), (55, "[N/A]"), *named.items()])[0][271] == "2"
    assert alfa.send("q", {11: "c", 530: 1} | named)[-1][533] == "1"
    assert alfa.attempt("1@9990", "FIBXG7", named) == "rejected WrongContract"
    assert alfa.attempt("1@9990", FUTURE, {48: "ES0B00000000", 22: 4}) == "open"
    assert alfa.attempt("1@9990", "[N/A]", {48: "ES0B00000000", 22: 4}) == "rejected UnknownSymbol"


@pytest.mark.parametrize(
    ("bad", "code"),
    [
        ({132: "9990.0000000000005"}, "BadPrice"),
        ({134: "1.5"}, "BadQuantity"),
        ({62: "20270104-10:00:00"}, "Unsupported"),
    ],
)
def test_a_bad_entry_is_refused_alone(alfa, bad, code):
    alfa.protect()
    good = {132: 9990, 134: 2}
    answers = mass_quote(
        alfa, {55: FUTURE} | good, {55: "FIBXG7"} | good | bad, {55: "FIBXH7", 132: 9990}, tags={293: 3}
    )
    assert answers[1:] == [("5", "FIBXG7", code)]
    assert [alfa.book(symbol)[0] for symbol in (FUTURE, "FIBXG7", "FIBXH7")] == ["2@9990", "", "3@9990"]
    answers = alfa.send("Z", [(298, 1), (295, 2), (55, "NOTHING"), (55, FUTURE)])
    assert [(m.type, m.get(297)) for m in answers] == [("8", None), ("AI", "0"), ("AI", "5")]
    assert [m.type for m in alfa.send("V", [(262, "m"), (263, 0), (146, 2), (55, "NOTHING"), (55, FUTURE)])] == [
        "Y",
        "W",
    ]


@pytest.mark.parametrize(
    "selection",
    [
        {530: 7, 1: "B"},
        {530: 7, 453: 1, 448: "B", 452: 24},
        {530: 7, 1461: 1, 1462: "B", 1464: 24},
        {530: 7, 1: "OMNIBUS"},
        {530: 7, 453: 1, 448: "C42", 452: 3},
        {530: 3, 55: "FIBX", 200: "202702"},
    ],
)
def test_mass_cancel_selects_by_account_client_or_expiry(alfa, selection):
    named = [(1, "B"), (453, 2), (448, "C42"), (452, 3), (448, "OMNIBUS"), (452, 24)]
    orders = alfa.buy("1@9990", tags={1: "A"}), alfa.buy("1@9990", "FIBXG7", named)
    assert alfa.send("q", {11: "c"} | selection)[-1][533] == "1"
    assert [alfa.outcome(order) for order in orders] == ["open", "cancelled MassCancel"]


@pytest.mark.parametrize(("at_logon", "unmarked"), [(False, "open"), (True, "cancelled Disconnected")])
def test_cancel_on_disconnect_can_be_chosen_for_one_order(floor, at_logon, unmarked):
    alfa = floor.member("ALFA1")
    alfa.log_on(cancel_on_disconnect=at_logon)
    orders = [alfa.buy("1@9990", tags=tags) for tags in ({}, {20002: "Y"}, {18: "n"}, {18: "o"})]
    orders[3] = alfa.amend(orders[3], "2@9990", {18: None})[11]
    alfa.log_off()
    assert [alfa.outcome(order) for order in orders] == [
        unmarked,
        "cancelled Disconnected",
        "open",
        "cancelled Disconnected",
    ]


def test_an_acceptance_at_another_price_is_refused_and_its_account_is_used(alfa, beta):
    alfa.ask("4", to="BETA")
    beta.respond("4@10003")
    alfa.go_firm()
    response = alfa.received("S")[-1]
    assert [alfa.accept(response, tags={tag: 10002}) for tag in (44, 133)] == ["BadPrice"] * 2
    assert alfa.accept(response, tags={44: 10003, 1: "CLIENT"}) == "ok"
    assert alfa.received("8")[-1][1] == "CLIENT"


def test_an_all_or_none_cross_does_not_trade_with_the_book(alfa, beta):
    beta.sell("1@10000")
    sides = [(552, 2), (54, 1), (11, "b"), (38, 2), (54, 2), (11, "s"), (38, 2)]
    assert verdict(alfa.send("s", [(549, 1), *sides, (55, FUTURE), (40, 2), (44, 10000)])) == "Unsupported"
    assert alfa.book() == ("", "1@10000")


def test_a_refused_field_of_a_quote_set_refuses_that_set_alone(alfa):
    alfa.protect()
    sets = [
        (302, 1), (367, "20270104-10:00:00"), (295, 1), (299, 1), (55, FUTURE), (132, 9990), (134, 2),
        (302, 2), (295, 1), (299, 2), (55, "FIBXG7"), (132, 9990), (134, 2),
    ]  # fmt: skip
    answers = alfa.send("i", [(117, "q"), (296, 2), *sets])
    assert [(m[297], code_of(m)) for m in answers[1:]] == [("5", "Unsupported")]
    assert [alfa.book(symbol)[0] for symbol in (FUTURE, "FIBXG7")] == ["", "2@9990"]


def test_a_cancel_that_names_two_orders_is_refused(alfa):
    first, second = alfa.buy("1@9990"), alfa.buy("1@9991")
    assert code_of(alfa.send("F", {11: "c1", 41: first, 37: alfa.reports(second)[0][37]})[0]) == "BadField"
    assert alfa.send("F", {11: "c2", 41: first, 37: "NONE"})[0][150] == "4"


def test_an_order_that_repeats_a_quote_id_does_not_call_the_quote_rejected(alfa):
    alfa.protect()
    alfa.quote("1@9990", "")
    report = alfa.reports(alfa.buy("1@9991", tags={11: "q1"}))[-1]
    assert (report[150], report[39], report[44]) == ("8", "0", "9990")

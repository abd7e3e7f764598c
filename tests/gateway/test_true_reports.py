"""A report shows the order as it is now."""

from datetime import date

import pytest

from tests.floor import FUTURE, code_of
from venue.gateway.reports.contract_fields import maturity
from venue.market.contracts import Expiry


def figures(report):
    return " ".join(report[tag] for tag in (150, 39, 11, 38, 14, 151, 6))


@pytest.mark.parametrize(("tags", "kind"), [({}, "8"), ({38: "many"}, "8"), ({97: "Y"}, "I")])
def test_a_repeat_shows_the_live_order(floor, alfa, beta, tags, kind):
    order = alfa.buy("5@10000")
    beta.sell("2@10000")
    alfa.buy("9@9990", tags={11: order} | tags)
    assert figures(alfa.received("8")[-1]) == f"{kind} 1 {order} 5 2 3 10000"
    assert floor.member("ALFADC").received("8")[-1][39] == "1"
    assert alfa.book() == ("3@10000", "")


def test_a_resend_that_is_new_is_an_order_and_one_of_a_quote_is_acknowledged(alfa):
    assert alfa.attempt("1@9990", tags={97: "Y"}) == "open"
    alfa.protect()
    assert [alfa.quote("1@9980", "", tags={117: "q"} | tags) for tags in ({}, {97: "Y"})] == ["accepted"] * 2
    assert figures(alfa.send("H", {11: "q"})[0]) == "I 0 q 1 0 1 0"


def test_a_finished_order_is_found_by_its_order_id(alfa, beta):
    order = alfa.buy("1@10000")
    beta.sell("1@10000")
    order_id = alfa.reports(order)[0][37]
    assert alfa.send("H", {37: order_id})[0][39] == "2"
    assert [(m[39], m[102]) for m in alfa.send("F", {11: "c", 37: order_id})] == [("2", "0")]


def test_a_correction_shows_the_amended_order_and_its_new_average(floor, alfa, beta):
    order = alfa.buy("10@10000")
    beta.sell("4@10000")
    amended = alfa.amend(order, "20@9995")[11]
    floor.ops("review open 1 1 a test", "review reprice 1 9999")
    report = alfa.received("8")[-1]
    assert (figures(report), report[44]) == (f"G 1 {amended} 20 4 16 9999", "9995")


def test_a_correction_knows_a_finished_quote_and_an_expired_order(floor, alfa, beta):
    alfa.protect()
    alfa.quote("4@10000", "")
    beta.sell("1@10000")
    order = beta.sell("5@10000")
    floor.ops("clock set 2027-01-04T20:05:00", "review open 2 2 a test", "review cancel 2")
    assert figures(alfa.received("8")[-1]) == "H 2 q1 4 4 0 10000"
    assert figures(beta.received("8")[-1]) == f"H C {order} 5 3 0 10000"


def test_a_drop_copy_hears_of_a_malformed_order_and_of_the_end_of_a_request(floor, alfa):
    alfa.buy("x@9990")
    alfa.ask("4", to="BETA")
    alfa.cancel_request()
    heard = [(m[11], m[150], code_of(m)) for m in floor.member("ALFADC").received("8")]
    assert heard == [("o1", "8", "BadQuantity"), ("r1", "4", "Cancelled")]


def test_answers_later_fills_and_market_data_keep_their_own_routes(alfa, beta):
    alfa.send("V", [(50, "screen"), (262, "m"), (263, 1), (146, 1), (55, FUTURE)])
    resting = alfa.sell("1@10000", tags={115: "FIRM", 50: "ann"})
    incoming = alfa.buy("1@10000", tags={50: "bob"})
    alfa.send("F", {11: "late", 41: resting, 116: "desk"})
    routes = {(m.type, m.get(11), m.get(128), m.get(57), m.get(129)) for m in alfa.inbox}
    assert routes == {
        *[(kind, None, None, "screen", None) for kind in "WX"],
        ("8", resting, "FIRM", "ann", None),
        ("8", incoming, None, "bob", None),
        ("9", "late", None, None, "desk"),
    }


def test_each_subscription_sees_each_trade_and_what_a_correction_concerns(floor, alfa, gama):
    alfa.watch(types="2")
    gama.send("V", [(262, "m"), (263, 1), (265, 0), (267, 1), (269, 2), (146, 1), (55, FUTURE)])
    floor.trade(10000)
    floor.prearrange("60@10001")
    floor.ops("review open 1 1 a test", "review cancel 1")
    updates = [(e[278], e.get(280)) for m in alfa.received("X") for e in m.group(268)]
    assert updates == [("1", None), ("2", None), ("3", "1")]
    refreshes = [[entry.text for entry in message.group(268)] for message in gama.received("W")]
    assert refreshes == [[], ["M trade 1"], ["H trade 2", "M trade 1"], ["X CANC trade 3 corrects 1"]]


def test_a_weekly_expiry_moved_into_december_keeps_its_own_month():
    eve = date(2026, 12, 31)
    assert [maturity(Expiry(eve, eve, code)) for code in ("W1F7", "Z6")] == ["202701w1", "202612"]

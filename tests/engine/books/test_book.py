import pytest

from tests.floor import AT_AUCTION, FOK, IOC, gtd, stop


@pytest.mark.rule("B1", "B2")
def test_price_then_time_at_the_resting_price_and_the_remainder_rests(floor, alfa, beta):
    for offer in ("2@10002", "2@10002", "1@10001"):
        alfa.sell(offer)
    floor.story()
    beta.buy("6@10003")
    assert floor.story() == [
        "accepted o4",
        *("trade FIBXF7 1@10001 M", "filled o4 1@10001", "filled o3 1@10001"),
        *("trade FIBXF7 2@10002 M", "filled o4 2@10002", "filled o1 2@10002"),
        *("trade FIBXF7 2@10002 M", "filled o4 2@10002", "filled o2 2@10002"),
    ]
    assert (beta.book(), beta.reports("o4")[-1][6]) == (("1@10003", ""), "10001.8")


@pytest.mark.rule("B3", "B4", "B5")
@pytest.mark.parametrize(
    ("order", "tags", "ending", "book"),
    [
        ("5@10000", IOC, ["filled o3 4@10000", "cancelled o3 Ioc"], ("", "3@10101")),
        ("5@9999", IOC, ["cancelled o3 Ioc"], ("", "4@10000 3@10101")),
        ("5@10000", FOK, ["cancelled o3 Fok"], ("", "4@10000 3@10101")),
        ("4@10000", FOK, ["filled o3 4@10000"], ("", "3@10101")),
        ("5", {}, ["filled o3 4@10000"], ("1@10100", "3@10101")),
        ("5", IOC, ["filled o3 4@10000", "cancelled o3 Ioc"], ("", "3@10101")),
    ],
)
def test_immediate_and_market_orders(floor, alfa, beta, order, tags, ending, book):
    alfa.sell("4@10000")
    alfa.sell("3@10101")
    beta.buy(order, tags=tags)
    assert (floor.story("o3"), beta.book()) == (["accepted o3", *ending], book)


@pytest.mark.rule("B5")
def test_a_market_order_with_no_counterpart_in_reach_is_cancelled(floor, alfa, beta):
    alfa.sell("1@10101")
    beta.buy("1")
    beta.sell("1")
    assert floor.story()[1:] == [
        "accepted o2",
        "cancelled o2 NoCounterpart",
        "accepted o3",
        "cancelled o3 NoCounterpart",
    ]


@pytest.mark.rule("B5")
def test_a_market_orders_limit_is_rounded_inward(floor, alfa, beta):
    floor.trade(10035, "FMIXF7")
    assert [beta.reports(send("1", "FMIXF7"))[0][44] for send in (beta.buy, beta.sell)] == ["10135", "9935"]


@pytest.mark.rule("B6", "B11")
def test_a_stop_is_hidden_until_the_days_trades_reach_it(floor, alfa, gama):
    rising = alfa.buy("1@9990", tags=stop(9990))
    falling = gama.buy("2@9980", tags=stop(9980) | {1109: "D"})
    assert alfa.book() == ("", "")
    floor.trade(10000)
    assert alfa.book() == ("1@9990", "")
    floor["BETA1"].sell("1@9990")
    floor.trade(9980)
    assert alfa.book() == ("2@9980", "")
    assert ([r[150] for r in alfa.reports(rising)], [r[150] for r in gama.reports(falling)]) == (
        list("0DF"),
        list("0L"),
    )


@pytest.mark.rule("B6", "F2")
def test_a_stop_that_arrives_triggered_is_a_limit_order_under_the_ordinary_filter(floor, alfa):
    floor.trade(10000)
    assert alfa.outcome(alfa.buy("1@10050", tags=stop(9000))) == "open"
    assert alfa.outcome(alfa.buy("1@10400", tags=stop(10300))) == "open"
    assert alfa.outcome(alfa.buy("1@10404", tags=stop(10300))) == "rejected PriceFilter"
    assert alfa.book() == ("1@10050", "")


@pytest.mark.rule("B7")
def test_a_triggered_stop_meets_its_trigger_but_never_through_the_best_bid(floor, alfa, beta):
    floor.trade(10010)
    alfa.buy("5@9999")
    alfa.sell("1@10000")
    alfa.sell("3@9990", tags=stop(10000))
    floor.story()
    beta.buy("2@10005")
    assert floor.story() == [
        "accepted o4",
        *("trade FIBXF7 1@10000 M", "filled o4 1@10000", "filled o2 1@10000", "triggered o3"),
        *("trade FIBXF7 1@9999 M", "filled o4 1@9999", "filled o3 1@9999"),
        *("trade FIBXF7 2@9999 M", "filled o3 2@9999", "filled o1 2@9999"),
    ]


@pytest.mark.rule("B7")
def test_stops_go_by_trigger_then_time_after_the_order_and_never_into_a_fok(floor, alfa, beta):
    floor.trade(10000)
    for trigger in (10003, 10001, 10003):
        alfa.buy("1@9990", tags=stop(trigger))
    floor.trade(10005)
    assert floor.story("trig") == ["triggered o2", "triggered o1", "triggered o3"]
    alfa.sell("1@9995", tags=stop(10002))
    alfa.sell("1@10001")
    alfa.sell("1@10004")
    assert beta.fills(beta.buy("2@10004", tags=FOK)) == "1@10001 1@10004"
    assert beta.book() == ("3@9990", "1@9995")


@pytest.mark.rule("B7")
def test_a_cascade_deeper_than_the_recursion_limit(floor, alfa, beta):
    floor.trade(10000)
    for _ in range(1200):
        alfa.buy("1@10001", tags=stop(10001))
    for _ in range(25):
        beta.sell("50@10001")
    floor["GAMA1"].buy("1@10001")
    assert alfa.book() == ("", "49@10001")


@pytest.mark.rule("B9")
@pytest.mark.parametrize(
    ("change", "tags", "keeps_priority"),
    [("4@10000", {}, True), ("5@10000", gtd("20270105"), True), ("6@10000", {}, False), ("5@10000", {1: "X"}, False)],
)
def test_what_keeps_priority(floor, alfa, beta, change, tags, keeps_priority):
    order = alfa.buy("5@10000")
    alfa.buy("5@10000")
    alfa.amend(order, change, tags)
    beta.sell("1@10000")
    assert floor.story()[-1] == f"filled {'o3' if keeps_priority else 'o2'} 1@10000"


@pytest.mark.rule("B9")
@pytest.mark.parametrize(
    ("change", "tags", "code"),
    [
        ("4@10000", {}, "BadQuantity"),
        ("10@10101", {}, "PriceFilter"),
        ("10@10000", {54: 2}, "BadAmendment"),
        ("10@10000", IOC, "BadAmendment"),
        ("10@10050", stop(10050), "BadAmendment"),
        ("10@10000", {11: "o1"}, "DuplicateId"),
    ],
)
def test_a_refused_amendment_leaves_the_order(alfa, beta, change, tags, code):
    order = alfa.buy("10@10000")
    beta.sell("4@10000")
    refusal = alfa.amend(order, change, tags)
    assert (refusal.type, refusal[39], refusal[434], refusal.text.split(":")[0]) == ("9", "1", "2", code)
    assert (alfa.book(), alfa.cancel(order)[150]) == (("6@10000", ""), "4")


def test_cancels_that_come_too_late_or_name_no_order(alfa, beta):
    order = alfa.buy("1@10000")
    amended = alfa.amend(order, "2@10000")[11]
    assert [alfa.cancel(order)[102], beta.cancel(amended)[102]] == ["1", "1"]
    alfa.cancel(amended)
    assert (alfa.cancel(amended)[102], alfa.cancel(amended)[39]) == ("0", "4")


@pytest.mark.parametrize(
    ("order", "tags", "code"),
    [
        *((bad, {}, "BadQuantity") for bad in ("0@10000", "-1@10000", "1.5@10000", "9999999999999@10000")),
        *((bad, {}, "BadPrice") for bad in ("1@10000.5", "1@10000.0000001", "1@1e4")),
        ("1@10000", {55: "NOPE"}, "UnknownSymbol"),
        ("1@10000", {59: 1}, "Unsupported"),
        ("5@10000", {111: 1}, "Unsupported"),
        ("1@10000", {40: 4}, "MissingField"),
        ("1@10000", {40: 1}, "BadOrder"),
        ("1@10000", {1: "x" * 65}, "BadField"),
        ("1", AT_AUCTION, "Phase"),
        ("1@10000", gtd("20270103"), "BadExpiry"),
        ("1@10000", gtd("20270405"), "BadExpiry"),
    ],
)
def test_bad_orders_are_rejected_with_their_cause(alfa, order, tags, code):
    assert (alfa.outcome(alfa.buy(order, tags=tags)), alfa.book()) == (f"rejected {code}", ("", ""))


def test_mass_cancel_and_status_keep_to_their_scope(floor, alfa, beta):
    alfa.buy("1@9990")
    alfa.sell("1@10010")
    alfa.buy("1@4", "FTEFF7")
    beta.buy("1@9990")
    assert alfa.send("q", {11: "q", 530: 2, 311: "IBX", 54: 1})[-1][533] == "1"
    assert [(r[11], r[912]) for r in alfa.send("AF", {584: "s", 585: 7})] == [("o2", "N"), ("o3", "Y")]
    assert [r[11] for r in floor["OPS"].send("AF", {584: "s", 585: 1, 55: "FIBXF7"})] == ["o2", "o4"]
    assert [alfa.send("H", {11: order})[0][39] for order in ("o1", "o2", "o4")] == ["4", "0", "8"]


@pytest.mark.rule("B9")
@pytest.mark.parametrize(("change", "first"), [({448: "C2"}, 1), ({528: "P"}, 1), ({447: "D"}, 0)])
def test_another_client_or_capacity_loses_priority(alfa, beta, change, first):
    orders = [alfa.buy("1@9990", tags={528: "A", 453: 1, 448: "C1", 447: "P", 452: 3}), alfa.buy("1@9990")]
    orders[0] = alfa.amend(orders[0], "1@9990", change)[11]
    beta.sell("1@9990")
    assert alfa.fills(orders[first]) == "1@9990"

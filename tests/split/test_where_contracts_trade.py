from datetime import date

import pytest
from msgspec.structs import replace

from tests.floor import FUTURE, SMALL_MARKET, legs, quote_request, session, trade_report
from tests.split_floor import TEF, SplitFloor
from venue.market.table_row import TableRow

THERE = "trades on partition rest"
ORDER = {11: "x", 55: TEF, 54: 1, 38: 1, 40: 2, 44: 4}
STRADDLE = "+1 CTEFAM400H7, +1 PTEFAM400H7"


@pytest.fixture(scope="module")
def shared():
    market = SplitFloor()
    yield market
    market.close()


def listed(member, scope=""):
    answers = member.send("x", {320: "list", 559: 0 if scope else 4, 55: scope})
    return {entry[55]: entry.text for answer in answers for entry in answer.group(146)}


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("D", ORDER),
        ("D", ORDER | {55: "", 48: TEF, 22: 8}),
        ("D", ORDER | {55: "ETEF-102"}),
        ("F", {11: "x", 41: "y", 55: TEF}),
        ("G", ORDER | {41: "y"}),
        ("H", {11: "x", 55: TEF, 54: 1}),
        ("q", {11: "x", 530: 1, 55: "FTEF"}),
        ("S", {117: "x", 55: TEF, 132: 4, 134: 1}),
        ("i", [(117, "x"), (296, 1), (302, 1), (295, 1), (299, 1), (55, TEF), (132, 4), (134, 1)]),
        ("Z", [(117, "x"), (298, 1), (295, 1), (55, TEF)]),
        ("UD", {11: "x", 55: TEF, 20010: 5}),
        ("c", [(320, "x"), (321, 1), *legs(STRADDLE)]),
        ("R", quote_request("x", "100", TEF)),
        ("AE", trade_report("x", "100@4", TEF)),
        ("V", [(262, "x"), (263, 0), (264, 0), (146, 1), (55, "TEF")]),
        ("e", {324: "x", 263: 0, 55: TEF}),
        ("UA", {11: "x", 58: "contracts FTEF"}),
    ],
)
def test_every_request_for_another_partitions_contract_is_told_where_it_trades(shared, kind, fields):
    texts = [
        value for answer in shared["index"]["ALFA1"].send(kind, fields) for tag, value in answer.pairs if tag == 58
    ]
    assert any("WrongPartition: " in text and THERE in text for text in texts), texts


@pytest.mark.parametrize(
    "line", [f"halt {TEF}", "fast-market TEF on", "underlying TEF --price 4.1", f"reference {TEF} 4"]
)
def test_so_is_a_command(shared, line):
    assert shared["index"]["OPS"].command(line).endswith(THERE)


def test_an_answer_that_could_pass_for_the_whole_markets_says_that_it_is_not(market):
    index = market["index"]
    assert index.ops("halt all").endswith("that is partition index alone; send it to the others too")
    assert "index alone" in index.ops("cash 1 TEF buy 4 100 2027-01-04T09:30:00", "reconcile")
    assert index["OPS"].command("uphold C102").endswith("(on partition index; it may be on another)")


def test_a_symbol_that_nobody_lists_is_unknown(shared):
    assert shared["index"]["BETA1"].attempt("1@4", "FTEFZ9") == "rejected UnknownSymbol"


def test_each_security_list_has_the_whole_market_and_says_where(shared, open_floor):
    here, there = listed(shared["index"]["BETA1"]), listed(shared["rest"]["GAMA1"])
    assert here == there
    assert here.keys() == listed(open_floor(market=SMALL_MARKET)["BETA1"]).keys()
    assert (here[FUTURE], here[TEF]) == ("tick 1, partition index", "tick 0.01, partition rest")
    assert list(listed(shared["index"]["BETA1"], "FTEF")) == [TEF, "FTEFG7", "FTEFH7"]
    assert list(listed(shared["index"]["BETA1"], "STEFF7G7")) == ["STEFF7G7"]


def test_the_list_follows_the_strikes_that_another_partitions_closes_add(market):
    market["rest"].ops("underlying TEF --price 4.2")
    assert "CTEFAM430H7" not in listed(market["index"]["BETA1"])
    market.set_clocks("2027-01-18T10:00:00")
    known = listed(market["index"]["BETA1"])
    assert known == listed(market["rest"]["BETA1"])
    assert "CTEFAM430H7" in known
    assert TEF not in known


def test_a_table_is_split_too_and_an_isin_finds_its_partition(open_split):
    market = open_split(table=[TableRow("TEF JAN", "FTEF", date(2027, 1, 15), isin="ES0B00000009")])
    by_isin = {55: "[N/A]", 48: "ES0B00000009", 22: 4}
    assert market["index"]["BETA1"].attempt("1@4", tags=by_isin) == "rejected WrongPartition"
    assert market["rest"]["BETA1"].attempt("1@4", tags=by_isin) == "open"


def test_no_two_partitions_give_the_same_number(market):
    numbers = []
    for floor, price, symbol in ((market["index"], 10000, FUTURE), (market["rest"], 4, TEF)):
        for _ in range(3):
            floor.trade(price, symbol)
        reports = floor["SIMC1"].received("8") + floor["SIMD1"].received("8")
        numbers.append({(tag, report[tag]) for report in reports for tag in (37, 17, 527) if tag in report})
    assert len(numbers[0]) == len(numbers[1]) == 6 + 12 + 3
    assert numbers[0].isdisjoint(numbers[1])
    assert {(37, "102"), (527, "20000000001")} < numbers[1]


def test_one_drop_copy_has_every_partitions_reports_once_even_after_its_home_was_down(open_split):
    market = open_split(more_sessions=session("BETADC", Member="BETA", Role="drop_copy", HomePartition="index"))
    index, rest = market["index"], market["rest"]
    copy = index["BETADC"]
    index["BETA1"].buy("1@9990")
    with market.without("index"):
        rest["BETA1"].buy("2@4", TEF)
        rest["ALFA1"].sell("1@4", TEF)
    assert rest["BETADC"].send("AF", {584: "all", 585: 7})[0][150] == "I"
    rest.ops("kill BETA")
    sent = [report[17] for floor in (index, rest) for report in floor["BETA1"].received("8")]
    assert len(sent) == 5
    assert sorted(report[17] for report in copy.received("8")) == sorted(sent)
    assert len(copy.received("B")) == 1
    assert not rest.machine.gateway.mailbox.channels["index_copies"].unsent


def test_reports_never_reach_a_connection_that_is_another_members_at_its_home(open_split):
    market = open_split(more_sessions=session("DC", Member="BETA", Role="drop_copy", HomePartition="index"))
    other = open_split(more_sessions=session("DC", Member="GAMA", Role="drop_copy", HomePartition="index"))
    index, ops = market["index"], market["index"]["OPS"]
    with market.without("rest"):
        market["rest"]["BETA1"].buy("1@4", TEF)
        index.apply(other["index"].machine.gateway.configuration)
    market["rest"]["BETA1"].buy("1@4", TEF)
    assert not index.member("DC").inbox
    assert sorted(one.text[:50] for one in ops.inbox) == [
        "Undelivered: 1 reports from partition rest are for",
        "Undelivered: DC gets no reports from partition res",
    ]


def test_the_homes_own_file_decides_that_a_drop_copy_gets_every_report(market):
    index, in_force = market["index"], market["index"].machine.gateway.configuration
    connections = [replace(one, home_partition="index" * (one.comp_id == "ALFADC")) for one in in_force.connections]
    index.apply(replace(in_force, connections=tuple(connections)))
    order = market["rest"]["ALFA1"].buy("1@4", TEF)
    index.apply(in_force)
    market["rest"]["ALFA1"].buy("1@4", TEF)
    assert [report[11] for report in index.member("ALFADC").inbox] == [order]

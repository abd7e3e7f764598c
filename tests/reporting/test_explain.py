import re
from pathlib import Path

import venue
from tests.floor import gtd, stop
from venue.client.message import encode
from venue.journal.records import ConsoleCommand, Messages
from venue.reporting.reasons import RULES

AT_TEN = "  2027-01-04T10:00:00+01:00  "


def told(floor, *words):
    """Without the times and the record numbers."""
    return [re.sub(r"^ +(2027\S+  )?|; record \d+$", "", line) for line in floor.venue("explain", *words)]


def test_any_name_of_an_order_gives_its_whole_life_across_segments(floor, alfa, beta):
    first = alfa.buy("5@10000", tags=gtd("20270105"))
    beta.sell("2@10000")
    floor.writer.checkpoint()
    second = alfa.amend(first, "5@9999")[11]
    floor.ops("clock set 2027-01-07T10:00:00")
    life = [
        "Order 1 of ALFA/1",
        f"{AT_TEN}accepted as o1: buy 5 FIBXF7 at 10000, GTD 2027-01-05",
        "    cause: the trader's own order o1; record 5",
        f"{AT_TEN}filled 2 at 10000 against BETA/1 in trade 1, 3 left",
        "    cause: another member's order o2 (BETA/1); record 6",
        f"{AT_TEN}amended to o3: buy 5 FIBXF7 at 9999, GTD 2027-01-05; lost its place [rule B9]",
        "    cause: the trader's own amendment o3; record 7",
        "  2027-01-05T20:00:00+01:00  expired with 3 left."
        " EndOfValidity: the order was good until 2027-01-05 [rule B2]",
        "    cause: a timer: the close; record 9",
    ]
    assert [floor.venue("explain", name) for name in (1, first, second)] == [life] * 3


def test_a_reject_has_its_numbers_and_rule(floor, alfa):
    order = alfa.buy("1@10500")
    reason = alfa.reports(order)[0].text
    assert "10500" in reason
    assert told(floor, order)[1] == f"rejected o1: buy 1 FIBXF7 at 10500, day. {reason} [rule F2]"


def test_a_command_is_told_with_who_gave_it(floor, alfa, beta):
    alfa.buy("1@10010", tags=stop(10005))
    beta.buy("1@9990")
    floor.ops("kill ALFA")
    floor.apply(ConsoleCommand("OPS", "night shift", "kill BETA"))
    assert told(floor, 1)[1:] == [
        "accepted as o1: buy 1 FIBXF7 at 10010 once the last trade rises to 10005, day",
        "cause: the trader's own order o1",
        f"cancelled with 1 left. {alfa.reports('o1')[-1].text} [rule P2]",
        "cause: a command by OPS: kill ALFA",
    ]
    assert told(floor, 2)[-1] == "cause: a console command by night shift (OPS): kill BETA"


def test_refusals_before_the_engine_keep_their_place_in_a_batch(floor, alfa):
    order = {55: "FIBXF7", 54: 1, 38: 1, 40: 2, 44: 9990}
    batch = [
        {35: "D", 11: "bad"} | order | {38: "1.5"},
        {35: "D", 11: "a"} | order,
        {35: "G", 11: "b", 41: "a"} | order | {40: 9},
        {35: "G", 11: "c", 41: "a"} | order | {54: 2},
        {35: "F", 11: "d", 41: "a"},
    ]
    floor.apply(Messages("ALFA1", [encode(list(fields.items())).decode("latin-1") for fields in batch]))
    assert told(floor, "bad") == [
        "Request bad (no OrderID) of ALFA/1",
        "refused order bad. BadQuantity: OrderQty(38) is 1.5, not a positive whole number of up to 12 digits",
        "cause: the trader's own order bad",
    ]
    assert told(floor, "d")[1::2] == [
        "accepted as a: buy 1 FIBXF7 at 9990, day",
        "refused amendment b. Unsupported: OrdType(40) is 9; it can be 1, 2, 4",
        "refused amendment c. BadAmendment: the symbol and the side cannot change [rule B9]",
        "cancelled with 1 left",
    ]


def test_both_sides_of_a_quote_are_told_and_each_refusal_once(floor, alfa):
    alfa.protect()
    assert [alfa.quote("1@9990", "1@10010"), alfa.quote("2@9990", ""), alfa.quote("1@5", "1@x")][2] == "BadPrice"
    assert [line for line in told(floor, "q1") if not line.startswith("cause")] == [
        "Order 1 of ALFA/1",
        "accepted as q1: buy 1 FIBXF7 at 9990, quote",
        "amended to q2: buy 2 FIBXF7 at 9990, quote; lost its place [rule B8]",
        "",
        "Order 2 of ALFA/1",
        "accepted as q1: sell 1 FIBXF7 at 10010, quote",
        "cancelled with 1 left. Replaced: a new quote took its place [rule B8]",
    ]
    assert told(floor, "q3")[1].startswith("refused quote q3. BadPrice: OfferPx(133)")
    assert alfa.quote("1@10500", "") == "PriceFilter"
    assert [line.split()[0] for line in told(floor, "q4")] == ["Order", "rejected", "cause:"]


def test_trader_narrows_and_text_cannot_steer_the_terminal(floor, alfa, beta):
    for member in (alfa, beta):
        member.buy("1@9990", tags={11: "\x1b[2J"})
    assert len(told(floor, "\x1b[2J")) == 7
    assert told(floor, "\x1b[2J", "--trader", "BETA")[:2] == [
        "Order 2 of BETA/1",
        r"accepted as \x1b[2J: buy 1 FIBXF7 at 9990, day",
    ]
    assert floor.venue("explain", 2, "--trader", "ALFA/1", code=1) == [
        "venue: the journal has no order with OrderID or ClOrdID 2 from ALFA/1"
    ]


def test_every_rule_that_a_reason_names_is_in_the_manual():
    manual = (Path(venue.__file__).parent.parent / "docs/reference/rules.md").read_text()
    assert [rule for rules in RULES.values() for rule in rules.split(", ") if f"| {rule} |" not in manual] == []

import pytest

from tests.floor import DEFER, IOC, gtd, stop
from venue.journal.files import segments

TEN = "2027-01-04T09:00:00.000000Z"
LATER = "2027-01-04T09:01:00.000000Z"


def test_clearing_has_legs_hedges_and_negative_prices(floor, alfa, beta):
    beta.sell("2@-0.01", "STEFF7G7")
    alfa.buy("2@-0.01", "STEFF7G7", {1: "=1+1"})
    hedged = alfa.define("+1 FTEFH7, -100 TEF 4")[55]
    beta.sell("1@4", hedged)
    floor["GAMA1"].buy("1@4", hedged)
    floor.report()
    columns = "trade_id symbol type price quantity is_package package_id buyer buyer_account seller seller_cash_broker"
    assert floor.rows("clearing-trades", columns) == [
        "1,STEFF7G7,R,-0.01,2,true,,ALFA/1,'=1+1,BETA/1,",
        "2,FTEFF7,S,4,2,false,1,BETA/1,,ALFA/1,",
        "3,FTEFG7,S,3.99,2,false,1,ALFA/1,'=1+1,BETA/1,",
        f"4,{hedged},R,4,1,true,,GAMA/1,,BETA/1,",
        "5,FTEFH7,S,4,1,false,4,GAMA/1,,BETA/1,",
        "6,TEF,L,4,100,false,4,BETA/1,,GAMA/1,GAMA",
    ]
    assert floor.rows("public-trades", "transaction_id notional flags") == [
        "1,,TPAC",
        "2,800,TPAC",
        "3,798,TPAC",
        "4,,TPAC",
        "5,400,TPAC",
    ]


@pytest.mark.rule("E6")
def test_a_later_days_reports_have_the_correction_of_a_strategy_that_has_gone(floor, alfa, beta):
    hedged = alfa.define("+1 FTEFH7, -100 TEF 4")[55]
    beta.sell("1@4", hedged)
    order = alfa.buy("1@4", hedged)
    floor.ops("review open 1 1 a fault", "clock set 2027-01-07T10:00:00", "review cancel 1")
    floor.report("2027-01-07")
    assert floor.rows("clearing-trades", "symbol type is_package corrects") == [
        f"{hedged},X,true,1",
        "FTEFH7,X,false,2",
        "TEF,X,false,3",
    ]
    assert floor.rows("public-trades", "trading_time transaction_id currency flags") == [
        f"{TEN},1,EUR,TPAC CANC",
        f"{TEN},2,EUR,TPAC CANC",
    ]
    assert floor.rows("malfunctions", "trade_id time outcome") == [f"1,{TEN},cancelled"]
    assert "FTEFH7,0,0" in floor.rows("closing-prices", "symbol volume open_interest")
    assert "2027-01-07" in next(line for line in floor.venue("explain", order) if "corrected" in line)


@pytest.mark.rule("E8")
def test_a_review_reaches_the_regulator_the_clearing_house_and_the_public(floor):
    floor.trade(10000, size=2)
    floor.trade(10001)
    floor.ops("clock advance 1m", "review open 1 2 feed fault", "review reprice 1 9999", "review cancel 2")
    floor.report()
    assert floor.rows("malfunctions", "review_id step_time reason trade_id price outcome new_price decided_by") == [
        f"V1,{LATER},feed fault,1,10000,under review,,",
        f"V1,{LATER},feed fault,2,10001,under review,,",
        f"V1,{LATER},feed fault,1,10000,repriced,9999,OPS",
        f"V1,{LATER},feed fault,2,10001,cancelled,,OPS",
    ]
    assert floor.rows("clearing-trades", "trade_id type price corrects buy_order_id") == [
        "1,M,10000,,2",
        "2,M,10001,,4",
        "3,X,10000,1,1",
        "4,W,9999,1,2",
        "5,X,10001,2,3",
    ]
    columns = "trading_time publication_time transaction_id price currency quantity notional flags"
    assert floor.rows("public-trades", columns) == [
        f"{TEN},{TEN},1,10000,EUR,2,200000,",
        f"{TEN},{TEN},2,10001,EUR,1,100010,",
        f"{TEN},{LATER},1,10000,EUR,2,200000,CANC",
        f"{TEN},{LATER},1,9999,EUR,2,199980,AMND",
        f"{TEN},{LATER},2,10001,EUR,1,100010,CANC",
    ]


@pytest.mark.rule("N4")
def test_a_deferred_trade_is_public_on_its_day_though_its_contract_has_expired(floor):
    floor.ops("clock set 2027-01-15T10:00:00")
    floor.prearrange("56@10000", tags=DEFER)
    floor.ops("clock set 2027-01-18T10:00:00", "clock set 2027-01-20T10:00:00")
    floor.report("2027-01-15")
    assert (floor.rows("clearing-trades", "quantity"), floor.rows("public-trades", "quantity")) == (["56"], [])
    floor.report("2027-01-19")
    assert floor.rows("clearing-trades", "quantity") == []
    assert floor.rows("public-trades", "trading_time instrument currency notional publication_time flags") == [
        "2027-01-15T09:00:00.000000Z,FIBXF7,EUR,5600000,2027-01-19T17:45:00.000000Z,LRGS"
    ]


def test_order_events_have_parties_priority_and_phase(floor, alfa, beta):
    named = [(528, "A"), (453, 3), (448, "C7"), (452, 3), (448, "D8"), (452, 122), (448, "E9"), (452, 12)]
    alfa.buy("5@10000", tags=[*named, (2593, 1), (2594, 4), (2595, "Y")])
    lowered = beta.amend(beta.buy("3@9990"), "2@9990")[11]
    beta.sell("1@10000", tags=stop(10000))
    floor.ops("clock advance 1m")
    floor.writer.checkpoint()
    beta.cancel(beta.amend(lowered, "2@9991")[11])
    beta.sell("1@10000")
    assert [beta.attempt("1@10500"), beta.attempt("x@1")] == ["rejected PriceFilter", "rejected BadQuantity"]
    assert [alfa.ask("4"), beta.respond("4@10002")] == ["ok", "ok"]
    floor.ops("clock set 2027-01-05T10:00:00")
    floor.report()
    assert floor.rows("order-events", "event order_id remaining priority_time passive_or_aggressive phase") == [
        f"NEWO,1,5,{TEN},,CONTINUOUS",
        f"NEWO,2,3,{TEN},,CONTINUOUS",
        f"REME,2,2,{TEN},,CONTINUOUS",
        f"NEWO,3,1,{TEN},,CONTINUOUS",
        f"REME,2,2,{LATER},,CONTINUOUS",
        f"CAME,2,0,{LATER},,CONTINUOUS",
        f"NEWO,4,1,{LATER},,CONTINUOUS",
        f"FILL,4,0,{LATER},AGRE,CONTINUOUS",
        f"PARF,1,4,{TEN},PASV,CONTINUOUS",
        f"TRIG,3,1,{LATER},,CONTINUOUS",
        f"FILL,3,0,{LATER},AGRE,CONTINUOUS",
        f"PARF,1,3,{TEN},PASV,CONTINUOUS",
        "REMO,5,0,,,CONTINUOUS",
        "REMO,,,,,CONTINUOUS",
        "RFQS,6,,,,CONTINUOUS",
        "RFQR,7,,,,CONTINUOUS",
        f"EXPI,1,0,{TEN},,CLOSED",
    ]
    assert floor.rows("order-events", "sequence") == [str(number) for number in range(1, 18)]
    columns = "member client decision_maker executor capacity algorithm liquidity_provision side limit_price"
    assert floor.rows("order-events", columns)[0] == "ALFA,C7,D8,E9,AOTC,true,false,BUYI,10000"


def test_ratios_count_what_members_send(floor, alfa, beta, gama):
    alfa.amend(alfa.buy("5@10000"), "3@10000")
    beta.sell("4@10000", tags=IOC)
    alfa.cancel(alfa.buy("2@9990"))
    gama.protect()
    gama.quote("1@9990", "2@10010")
    floor.ops("kill GAMA")
    floor.report()
    columns = "member orders order_volume trades trade_volume ratio_by_number ratio_by_volume"
    assert floor.rows("order-to-trade-ratios", columns) == [
        "ALFA,5,17,1,3,4,4.666667",
        "BETA,2,5,1,3,1,0.666667",
        "GAMA,2,3,0,0,,",
    ]


def test_days_are_kept_apart_and_one_that_has_not_ended_says_so(floor, alfa):
    def figures():
        rows = floor.rows("closing-prices", "symbol status close previous_close last volume open_interest")
        return [row for row in rows if row.startswith("FIBXF7,")]

    floor.trade(10010, size=3)
    alfa.buy("1@9990", tags=gtd("20270105"))
    assert floor.report()[-1] == "2027-01-04 has not ended: these are the figures up to 2027-01-04T10:00:00+01:00"
    assert figures() == ["FIBXF7,provisional,,10000,10010,3,3"]
    floor.ops("clock set 2027-01-06T10:00:00")
    assert len(floor.report()) == 8
    assert figures() == ["FIBXF7,final,10010,10000,10010,3,3"]
    floor.report("2027-01-05")
    assert figures() == ["FIBXF7,final,10010,10010,,0,3"]
    assert floor.rows("order-events", "sequence event priority_time") == [f"1,EXPI,{TEN}"]
    segments(floor.data)[0].unlink()
    assert floor.venue("report", "--out", floor.out)[-2:] == [
        "Earlier segments are missing: nothing before 2027-01-06T10:00:00+01:00 is included",
        "2027-01-06 has not ended: these are the figures up to 2027-01-06T10:00:00+01:00",
    ]


def test_members_text_cannot_become_a_formula(floor, alfa):
    names = {"=A1": "'=A1", "-1": "'-1", " @x": "' @x", "a;+b": "a;'+b", "\t=1": r"\x09=1", 'a,"b-c': 'a,"b-c'}
    for name in names:
        alfa.buy("1@9990", tags={11: name})
    floor.report()
    assert floor.rows("order-events", "client_order_id") == list(names.values())


def test_a_failure_leaves_the_folder_as_it_was(floor, alfa):
    def contents():
        return {path.name: path.read_bytes() for path in floor.out.rglob("*") if path.is_file()}

    floor.report()
    before = contents()
    assert floor.venue("report", "--day", "2027-01-03", "--out", floor.out, code=1) == [
        "venue: 2027-01-03 is not a trading day in this journal"
    ]
    alfa.buy("1@9990")
    alfa.buy("1@9991")
    (path,) = segments(floor.data)
    path.write_bytes(path.read_bytes().replace(b"44=9991", b"44=9992"))
    assert "is damaged" in floor.venue("report", "--out", floor.out, code=1)[0]
    assert contents() == before
    assert floor.venue("report", "--out", path, code=1) == [f"venue: cannot write the reports in {path}: File exists"]

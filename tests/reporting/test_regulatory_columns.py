from contextlib import closing

import pytest

from tests.floor import AT_AUCTION, DEFER, FOK, IOC, gtd, stop
from tests.identified import FUTURE_ISIN, ISSUER_LEI, MARKET, MEMBER_LEI, OPERATOR_LEI, SHARE_ISIN, TABLE
from tests.reporting.conftest import RecordedFloor
from venue.journal.files import segments
from venue.market.units import decimal


@pytest.fixture
def named(tmp_path, capsys):
    """A floor whose market has identifiers."""
    (tmp_path / "named").mkdir()
    opened = RecordedFloor(tmp_path / "named", capsys, MARKET, TABLE)
    with closing(opened.store):
        yield opened


def events(floor, columns, day="2027-01-04"):
    floor.report(day)
    return floor.rows("order-events", columns)


def test_the_released_columns_keep_their_places(floor):
    floor.report()
    starts = {
        "public-trades": "trading_time instrument price price_notation currency quantity notional venue"
        " publication_time transaction_id to_be_cleared flags type",
        "order-events": "sequence time event order_id client_order_id member trader account client decision_maker"
        " executor capacity liquidity_provision algorithm venue symbol phase side order_type validity expires"
        " limit_price stop_price quantity remaining priority_time traded_price traded_quantity trade_id"
        " passive_or_aggressive reason",
    }
    for name, start in starts.items():
        assert (floor.out / f"2027-01-04-{name}.csv").read_text().startswith(start.replace(" ", ",") + ",")


def test_identifiers_are_those_given_and_no_others(named):
    named["ALFA1"].buy("1@10000")
    named["BETA1"].sell("1@10000")
    named["BETA1"].buy("1@1.1", "XEURUSD")
    named.trade(4, "FTEFF7")
    rows = events(named, "member_lei isin venue price_currency second_currency price_notation quantity_notation")
    assert rows[0] == f"{MEMBER_LEI},{FUTURE_ISIN},ZZZ1,EUR,,MONE,UNIT"
    assert rows[4].startswith(",,")
    assert rows[4].endswith(",USD,EUR,MONE,UNIT")
    assert named.rows("public-trades", "instrument instrument_id_type instrument_id venue") == [
        f"FIBXF7,ISIN,{FUTURE_ISIN},ZZZ1",
        "FTEFF7,OTHR,FTEFF7,XXXX",
    ]


def test_an_order_says_who_is_behind_it(floor, alfa):
    broker = [(453, 1), (448, "=B"), (452, 26)]
    alfa.buy("1@9990", tags=[(1724, 5), (2362, 7), *broker, (2593, 2), (2594, 0), (2595, "Y"), (2594, 7), (2595, "Y")])
    alfa.buy("1@9990", tags=[(1724, 2), (2593, 1), (2594, 1), (2595, "Y")])
    columns = "direct_electronic_access non_executing_broker client executor self_execution_prevention"
    assert events(floor, columns) == ["true,'=B,AGGR,NORE,true", "false,,PNAL,,false"]


def test_an_amendment_changes_the_origination_and_the_parties_apart(floor, alfa):
    def amend(client_id, previous, tags):
        alfa.send("G", {11: client_id, 41: previous, 55: "FIBXF7", 54: 1, 38: 1, 40: 2, 44: 9990} | tags)

    amend("b", alfa.buy("1@9990", tags={528: "A"}), {1724: 5})
    amend("c", "b", {528: "P"})
    assert events(floor, "capacity direct_electronic_access") == ["AOTC,false", "AOTC,true", "DEAL,true"]


def test_validity_class_status_and_what_is_displayed(floor, alfa, beta):
    alfa.buy("2@9990", tags=gtd("20270105"))
    alfa.buy("3@10010", tags=stop(10005))
    alfa.buy("1@9990", tags=IOC)
    alfa.buy("1@9990", tags=FOK)
    beta.protect()
    beta.quote("4@9980", "")
    assert events(floor, "event validity_period validity_time order_class status displayed_quantity") == [
        "NEWO,GTDV,2027-01-05T22:59:59.999999Z,LMTO,ACTI,2",
        "NEWO,DAVY,2027-01-04T22:59:59.999999Z,STOP,INAC,0",
        "NEWO,IOCV,,LMTO,ACTI,0",
        "CAMO,IOCV,,LMTO,INAC,0",
        "NEWO,FOKV,,LMTO,ACTI,0",
        "CAMO,FOKV,,LMTO,INAC,0",
        "NEWO,DAVY,2027-01-04T22:59:59.999999Z,LMTO,FIRM,4",
    ]


def test_an_early_reject_has_a_code_of_its_own(floor, alfa):
    for size_at_price in ("1@10500", "x@1", "y@1"):
        alfa.buy(size_at_price)
    assert events(floor, "event order_id order_code date_of_receipt") == [
        "REMO,1,1,2027-01-04",
        "REMO,,R20270104N2,2027-01-04",
        "REMO,,R20270104N3,2027-01-04",
    ]


def test_the_date_of_receipt_is_found_in_earlier_segments(floor, alfa):
    for day in ("05", "06", "07", "08"):
        alfa.buy("1@9990", tags=gtd("20270115"))
        floor.ops(f"clock set 2027-01-{day}T10:00:00")
    floor.ops("kill ALFA")
    days = ["2027-01-04", "2027-01-05", "2027-01-06", "2027-01-07"]
    assert events(floor, "date_of_receipt", "2027-01-08") == days
    for path in segments(floor.data)[:-3]:
        path.unlink()
    assert events(floor, "date_of_receipt", "2027-01-08") == ["", "", *days[2:]]


def test_a_halt_changes_the_status_and_an_auction_has_an_indicative_price(floor, alfa, beta):
    alfa.buy("5@10001")
    floor.ops("halt FIBXF7", "resume FIBXF7")
    beta.sell("2@10001")
    beta.sell("1", tags=AT_AUCTION)
    assert events(floor, "event status phase order_restriction indicative_price indicative_volume") == [
        "NEWO,ACTI,CONTINUOUS,,,",
        "CHMO,INAC,HALTED,,,",
        "CHMO,ACTI,RESUMPTION_AUCTION,,,",
        "NEWO,ACTI,RESUMPTION_AUCTION,,10001,2",
        "NEWO,ACTI,RESUMPTION_AUCTION,VFAR,10001,3",
    ]


def test_an_order_is_inactive_while_latency_protection_holds_it(floor, alfa, beta):
    beta.sell("1@1.1", "XEURUSD")
    alfa.buy("3@1.1", "XEURUSD")
    floor.ops("clock advance 1s")
    late = floor["GAMA1"].sell("1@1.1", "XEURUSD")
    alfa.cancel("o2")
    assert floor["GAMA1"].outcome(late) == "open"
    assert events(floor, "event order_id status displayed_quantity") == [
        "NEWO,1,ACTI,1",
        "NEWO,2,INAC,0",
        "CHMO,2,ACTI,3",
        "PARF,2,ACTI,2",
        "FILL,1,INAC,0",
        "NEWO,3,INAC,0",
        "CAME,2,INAC,0",
        "CHMO,3,ACTI,1",
    ]


def test_a_supervisors_correction_is_a_change_by_staff(floor):
    floor.trade(10000, size=2)
    floor.ops("review open 1 1 a fault", "review reprice 1 9999")
    assert events(floor, "event order_id trade_id traded_quantity")[4:] == ["REMH,2,1,", "REMH,1,1,"]


def test_an_implied_fill_is_linked_to_the_spreads_order(floor, alfa, beta):
    beta.buy("1@4", "FTEFF7")
    beta.sell("1@4.01", "FTEFG7")
    alfa.buy("1@0.01", "STEFF7G7")
    assert sorted(events(floor, "event order_id strategy_link")) == [
        *("FILL,1,3", "FILL,2,3", "FILL,3,3"),
        *("NEWO,1,", "NEWO,2,", "NEWO,3,3"),
    ]
    assert "STEFF7G7,801" in floor.rows("public-trades", "instrument notional_amount")


def test_a_packages_notional_is_that_of_its_legs_and_a_percentage_has_no_currency(floor, alfa, beta):
    beta.sell("2@-0.01", "STEFF7G7")
    alfa.buy("2@-0.01", "STEFF7G7")
    floor.ops("review open 1 1 a fault", "review cancel 1")
    bond = floor.state.by_product["FB10"][0]
    floor.trade(decimal(bond.day.previous_close), bond.symbol)
    floor.report()
    rows = floor.rows("public-trades", "price_notation price_currency notional_currency notional notional_amount")
    assert rows[:6] == ["MONE,EUR,EUR,,1598", "MONE,EUR,EUR,800,800", "MONE,EUR,EUR,798,798"] * 2
    assert rows[6].startswith("PERC,,EUR,")


def test_a_deferred_package_has_its_notional(floor):
    floor.prearrange("60@0", "SIBXF7G7", tags=DEFER)
    floor.ops("clock set 2027-01-07T10:00:00")
    floor.report("2027-01-06")
    assert sorted(floor.rows("public-trades", "notional_amount")) == ["12000000", "6000000", "6000000"]


def test_the_instruments_have_their_reference_data(named):
    def row(symbol, columns):
        return next(one for one in named.rows("instruments", f"symbol {columns}") if one.startswith(f"{symbol},"))

    named["ALFA1"].define("+1 FTEFH7, -100 TEF 4")
    named.report()
    assert len(named.rows("instruments", "symbol")) == len(named.state.listings) - 1
    assert row("FIBXF7", "isin full_name cfi operator_lei venue expiry_date multiplier option_type delivery") == (
        f"FIBXF7,{FUTURE_ISIN},IBEX 35 future 2027-01-15,FFICSX,{OPERATOR_LEI},ZZZ1,2027-01-15,10,,CASH"
    )
    columns = "isin cfi underlying_isin underlying_issuer_lei option_type strike strike_currency exercise_style"
    assert row("PTEFAM400F7", f"{columns} delivery") == (
        f"PTEFAM400F7,,OPASPS,{SHARE_ISIN},{ISSUER_LEI},PUTO,4,EUR,AMER,PHYS"
    )
    named.ops("clock set 2027-01-15T10:00:00", "clock set 2027-01-19T10:00:00")
    named.report("2027-01-15")
    assert row("FIBXF7", "termination_time") == "FIBXF7,2027-01-15T19:15:00.000000Z"
    named.report("2027-01-18")
    assert [row(symbol, "first_trading_day") for symbol in ("FMIXG7", "FMIXJ7")] == ["FMIXG7,", "FMIXJ7,2027-01-18"]

"""Contracts that a table lists."""

from datetime import date

import pytest
from msgspec.structs import replace

from tests.floor import SMALL_MARKET
from venue.engine.terms.refusal import Refusal
from venue.market.table_row import TableRow
from venue.market.units import ONE

NEAR = TableRow("IBEX near", "FIBX", date(2027, 1, 6), close=10_000_400_000, isin="XS0000000009")
FAR = TableRow("IBEX far", "FIBX", date(2027, 3, 19), close=9_995_800_000)
CALL = TableRow("CIBX 9925W2", "OIBX", date(2027, 1, 8), "C", 9925 * ONE)


@pytest.fixture
def floor(open_floor):
    return open_floor(market=SMALL_MARKET, table=[FAR, NEAR, CALL])


def listed(floor, product):
    return {one.symbol: one.day.previous_close / ONE for one in floor.state.by_product[product]}


def test_a_named_product_lists_exactly_its_rows_and_the_others_keep_their_rule(floor, gama):
    assert listed(floor, "FIBX") == {"IBEX near": 10000.4, "IBEX far": 9995.8}
    assert listed(floor, "SIBX") == {"SIBX06F7H7": -4.6}
    assert list(listed(floor, "FMIX")) == ["FMIXF7", "FMIXG7", "FMIXH7"]
    (answer,) = gama.send("x", {320: "x", 559: 0, 55: "IBX"})
    labels = {entry[55]: entry.get(200) for entry in answer.group(146)}
    assert [labels[row.symbol] for row in (NEAR, FAR, CALL)] == ["20270106", "202703", "202701w2"]


def test_they_trade_and_expire_and_nothing_takes_their_place(floor, alfa):
    floor.trade(10003, "IBEX near")
    assert floor.ops('base-price "IBEX far"') == "9998.4"
    floor.ops("clock set 2027-01-07T10:00:00")
    assert (list(listed(floor, "FIBX")), listed(floor, "SIBX")) == (["IBEX far"], {})
    floor.ops("clock set 2027-02-01T10:00:00", "clock set 2027-03-01T10:00:00", "clock set 2027-03-22T10:00:00")
    assert (listed(floor, "FIBX"), listed(floor, "OIBX"), alfa.attempt("1@9990", "FMIXJ7")) == ({}, {}, "open")


@pytest.mark.parametrize(
    ("names", "outcome"),
    [
        ({55: "[N/A]", 48: NEAR.isin}, "open"),
        ({55: "FIBX", 48: NEAR.isin}, "open"),
        ({55: NEAR.symbol, 48: NEAR.isin}, "open"),
        ({55: FAR.symbol, 48: NEAR.isin}, "rejected WrongContract"),
        ({55: NEAR.symbol, 48: "XS0000000017"}, "rejected WrongContract"),
        ({55: FAR.symbol, 48: "XS0000000017"}, "open"),
        ({55: "[N/A]", 48: "XS0000000017"}, "rejected UnknownSymbol"),
    ],
)
def test_an_isin_names_its_contract(alfa, names, outcome):
    assert alfa.attempt("1@9990", tags=names | {22: 4}) == outcome


def test_a_new_table_adds_delists_and_gives_new_closes(floor, alfa):
    alfa.buy("1@9990", NEAR.symbol)
    later = TableRow("later", "FIBX", date(2027, 6, 18))
    spread = TableRow("roll", "SIBX", NEAR.expiry, near=NEAR.symbol, far="later")
    floor.take_table(replace(NEAR, close=10_010 * ONE), later, spread)
    assert (listed(floor, "FIBX"), listed(floor, "SIBX")) == ({"IBEX near": 10010, "later": 10010}, {"roll": 0})
    assert (alfa.book(NEAR.symbol), alfa.attempt("1@-1", "roll")) == (("1@9990", ""), "open")


def test_old_closes_in_a_table_do_not_replace_the_venues_later_ones(floor):
    floor.trade(10020, NEAR.symbol)
    floor.ops("clock set 2027-01-05T10:00:00")
    floor.take_table(FAR, NEAR, CALL, replace(CALL, symbol="put", right="P"))
    assert listed(floor, "FIBX")[NEAR.symbol] == 10020


@pytest.mark.parametrize("rows", [[NEAR], [NEAR, replace(FAR, expiry=date(2027, 3, 18))]], ids=["gone", "other terms"])
def test_a_contract_that_is_in_use_stays(floor, alfa, rows):
    order = alfa.buy("1@-5", "SIBX06F7H7")
    with pytest.raises(Refusal, match=r"LiveOrders: .* SIBX06F7H7"):
        floor.take_table(*rows)
    alfa.cancel(order)
    floor.trade(9996, FAR.symbol)
    with pytest.raises(Refusal, match=r"ListedContracts: .* IBEX far"):
        floor.take_table(*rows)

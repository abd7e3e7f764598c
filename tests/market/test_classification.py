import pytest
from attrs import evolve
from stdnum import cfi

from tests.floor import EXAMPLE
from venue.market.classification import cfi_of, mic_of
from venue.market.contracts import Contract, Strategy
from venue.market.market_file import parse_market
from venue.market.model import Family, Settlement

MARKET = parse_market(EXAMPLE)


def code(product, right="", **changes):
    return cfi_of(evolve(MARKET.products[product], **changes), Contract("any", product, right=right))


@pytest.mark.parametrize(
    ("product", "right", "expected"),
    [
        ("FIBX", "", "FFICSX"),
        ("FB10", "", "FFDPSX"),
        ("FTEF", "", "FFSPSX"),
        ("XEURUSD", "", "FFCCSX"),
        ("OIBX", "P", "OPEICS"),
        ("OTEFAM", "C", "OCASPS"),
        ("OTEFEU", "P", "OPESPS"),
        ("SIBX", "", ""),
    ],
)
def test_the_family_gives_the_code(product, right, expected):
    assert code(product, right) == expected


def test_every_derived_code_is_one_of_the_standard():
    codes = {one.family: code(name, "P" * one.is_option) for name, one in MARKET.products.items()}
    assert {family for family, one in codes.items() if not one} == {Family.TIME_SPREAD, Family.XROLLING_STOCK}
    assert all(cfi.is_valid(one) for one in codes.values() if one)
    assert cfi.info(codes[Family.DIVIDEND_FUTURE])["Underlying assets"] == "Stock dividends"


def test_the_market_file_overrides_it_but_for_an_options_right():
    assert code("FTEF", settlement=Settlement.CASH) == "FFSCSX"
    assert code("FTEF", cfi="FFSPNX") == "FFSPNX"
    assert [code("OIBX", right, cfi="OPEFCS") for right in "CP"] == ["OCEFCS", "OPEFCS"]


def test_a_strategy_does_not_take_the_code_of_its_legs():
    strategy = Contract("any", "OIBX", strategy=Strategy("any", "", None, 1, ""))
    assert cfi_of(evolve(MARKET.products["OIBX"], cfi="OCEFCS"), strategy) == ""


def test_a_product_without_a_segment_has_the_markets_mic():
    product = MARKET.products["FIBX"]
    assert [mic_of(MARKET, one) for one in (product, evolve(product, mic="ZZZ1"))] == [MARKET.mic, "ZZZ1"]


def test_a_time_spread_trades_in_the_segment_of_its_legs():
    market = evolve(MARKET, products=MARKET.products | {"FIBX": evolve(MARKET.products["FIBX"], mic="XMRV")})
    assert mic_of(market, market.products["SIBX"]) == "XMRV"


def test_a_future_cannot_have_an_options_code():
    with pytest.raises(ValueError, match="OCASPS is an option's code"):
        evolve(MARKET.products["FIBX"], cfi="OCASPS")

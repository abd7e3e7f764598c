"""ISIN, CFI and MIC on FIX."""

import pytest

from tests.identified import FUTURE_ISIN, MARKET, TABLE
from venue.fix import stock


@pytest.fixture
def floor(open_floor):
    return open_floor(market=MARKET, table=TABLE)


def entries(member):
    return {entry[55]: entry for answer in member.send("x", {320: "x", 559: 4}) for entry in answer.group(146)}


def test_the_security_list_has_the_codes_that_are_known(gama):
    listed = entries(gama)
    assert [[listed[symbol].get(tag) for tag in (48, 22, 461, 207)] for symbol in ("FIBXF7", "STEFF7G7")] == [
        [FUTURE_ISIN, "4", "FFICSX", "ZZZ1"],
        [None, None, None, "XXXX"],
    ]


def test_a_strategys_definition_has_its_segment_and_no_other_code(alfa):
    answer = alfa.define("+1 FTEFH7, -100 TEF 4")
    assert [answer.get(tag) for tag in (48, 461, 207)] == [None, None, "XXXX"]


def test_every_published_cfi_is_taken_back(gama):
    symbols = {entry[461]: symbol for symbol, entry in entries(gama).items() if entry.get(461)}
    assert {"HEXXXX", "FFCCSX", "OPASPS"} <= symbols.keys()
    for code, symbol in symbols.items():
        assert gama.attempt("1@1", symbol, {461: code}) != "rejected WrongContract"
    assert gama.attempt("1@9990", "FIBXF7", {461: "HEXXXX"}) == "rejected WrongContract"


@pytest.mark.parametrize("dictionary", ["FIX44.xml", "FIX50SP2.xml"])
def test_the_codes_stand_in_the_standards_order(gama, dictionary):
    (answer,) = gama.send("x", {320: "x", 559: 0, 55: "FIBXF7"})
    (group,) = (place.group for place in stock.load(dictionary).body("y") if place.field.tag == 146)
    standard = [place.field.tag for place in group]
    sent = [tag for tag, _ in answer.pairs if tag in standard]
    assert {48, 22, 461, 207} <= set(sent)
    assert sent == sorted(sent, key=standard.index)

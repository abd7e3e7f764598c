from datetime import date

import pytest
from attrs import evolve

from venue import resources
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.table_notes import remarks

MARKET = parse_market(resources.EXAMPLE_MARKET.read_text())


def notes(tmp_path, rows, heading="close"):
    path = tmp_path / "contracts.csv"
    path.write_text(f"symbol,product,expiry,right,strike,{heading}\n{rows}")
    return remarks(evolve(MARKET, table=read_table(path, MARKET)), date(2027, 1, 4))


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ("F1,FIBX,2027-03-19,,,13381", "F1 closed at 13381, and the market file has IBX at 10000"),
        ("C1,OIBX,2027-03-19,C,13400,182\nP1,OIBX,2027-03-19,P,13400,200", "closes put IBX near 13382"),
        ("C1,OTEFAM,2027-03-19,C,4.5,0.20\nP1,OTEFAM,2027-03-19,P,4.5,0.30", "closes put TEF near 4.4"),
        ("C1,OIBX,2027-03-19,C,13.400,182", "the strikes on IBX are around 13.4"),
        ("F1,FIBX,2027-03-20,,,10000", "F1 ends on 2027-03-20, when the market is closed"),
        ("F1,FIBX,2027-03-19,,,", "no contract has a close"),
    ],
)
def test_what_is_likely_a_slip_is_remarked_on(tmp_path, rows, words):
    (note,) = notes(tmp_path, rows)
    assert words in note


@pytest.mark.parametrize("heading", ["close", "Previous close", "Settlement price"])
def test_a_sound_table_gets_no_remark_whatever_its_closes_are_called(tmp_path, heading):
    assert notes(tmp_path, "C1,OIBX,2027-03-19,C,10000,182\nP1,OIBX,2027-03-19,P,10000,200", heading) == []

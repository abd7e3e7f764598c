"""`venue report` in MEFF's layouts, and the way back."""

from contextlib import closing
from datetime import date

import pytest
from attrs import evolve

from tests.reporting.conftest import RecordedFloor
from venue.cli.main import main
from venue.market import contracts
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.table_row import TableRow
from venue.meff import layouts


@pytest.fixture
def floor(tmp_path, capsys):
    opened = RecordedFloor(tmp_path, capsys)
    with closing(opened.store):
        yield opened


def lines(floor, file, containing=""):
    text = (floor.out / f"{floor.day}-meff" / file).read_bytes().decode("cp1252")
    return [line for line in text.split("\r\n")[:-1] if containing in line]


def test_the_files_have_the_days_figures_in_the_layouts(floor, alfa, beta):
    for order, symbol in (("2@10003", "FIBXF7"), ("3@-0.01", "STEFF7G7")):
        beta.sell(order, symbol)
        alfa.buy(order, symbol)
    floor.report()
    assert lines(floor, "CCONTRSTAT.C2", '"FIBXF7"') == [
        '20270104;"C2";"FIBXF7";10003;10003;10003;10003;;;;10000;;;2;1;2;;'
    ]
    floor.ops("clock set 2027-01-07T10:00:00")
    floor.report()
    assert lines(floor, "TGENTRADES.M3")[:2] == [
        '20270104;"M3";1;"FIBXF7";"10:00:00";10003;2;"M"',
        '20270104;"M3";2;"STEFF7G7";"10:00:00";-0,01;3;"R"',
    ]
    assert lines(floor, "CCONTRSTAT.C2", '"FIBXF7"')[0].split(";")[7] == "10003"
    assert lines(floor, "MCONTRACTS.M3", "SIBXF7G7") == [
        '20270104;"M3";"SIBXF7G7";"IBX";"0300";0;20270115;;20270115;"FIBXG7";"FIBXF7";0;"202701";""'
    ]
    assert '"202701w2"' in lines(floor, "CCONTRACTS.C2", "CIBX10000W2F7")[0]
    assert lines(floor, "CYIELDCURVE.C2")[0] == '20270104;"C2";2;0;99999;0'
    assert lines(floor, "CVOLATILITYSKEW.C2")[0].startswith('20270104;"C2";"IBX";20270108;"?";20;1;20;20;')
    for layout in layouts.ALL:
        assert {line.count(";") + 1 for line in lines(floor, layout.file)} == {len(layout.names)}
    floor.report("2027-01-05")
    assert lines(floor, "TGENTRADES.M3") == []
    assert lines(floor, "CCONTRSTAT.C2", '"CIBX10000F7"')[0].split(";")[11] == "20"


def test_our_own_report_imports_as_the_same_contracts_and_closes(floor, alfa, beta, tmp_path):
    beta.sell("2@10003")
    alfa.buy("2@10003")
    floor.ops("clock set 2027-01-05T07:00:00")
    floor.report()
    assert main(["import", "meff", str(floor.out / "2027-01-04-meff"), "--out", str(tmp_path / "back")]) == 0
    market = parse_market((tmp_path / "back/market.yaml").read_text())
    rows = read_table(tmp_path / "back/contracts.csv", market)
    listings = floor.state.listings
    assert contracts.of_table(evolve(market, table=rows)) == {symbol: one.contract for symbol, one in listings.items()}
    closes = {row.symbol: row.close for row in rows if row.close is not None}
    assert closes == {symbol: listings[symbol].day.previous_close for symbol in closes}
    assert closes["FIBXF7"] == 10_003_000_000 and len(closes) == len(listings)
    for key in ("family", "underlying", "multiplier", "currency", "tick", "style", "future", "buyer_buys"):
        ours, theirs = ({c: getattr(p, key) for c, p in m.products.items()} for m in (floor.state.market, market))
        assert ours == theirs


def test_text_stays_text(floor):
    floor.take_table(TableRow('=1;"ñ"', "FMIC", date(2027, 1, 15)))
    floor.report()
    assert lines(floor, "CCONTRACTS.C2", "ñ")[0].startswith('20270104;"C2";"\'=1;""ñ""";')

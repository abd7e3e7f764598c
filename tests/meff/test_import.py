"""`venue import meff`."""

import io
import re
import zipfile

import pytest

from tests.meff.sample import files, saved
from venue.cli.main import main
from venue.client import Client
from venue.market.market_file import parse_market
from venue.market.model import Leg
from venue.testing.process import VenueProcess

TABLE = """\
symbol,product,expiry,right,strike,close,isin,last_trading_day,near,far
FIBXF7,FIBX,2027-01-15,,,9920.4,XS0000000017,2027-01-15,,
FIBXG7,FIBX,2027-02-19,,,9927.1,XS0000000025,2027-02-19,,
FMIXF7,FMIX,2027-01-15,,,9920.4,,2027-01-15,,
CIBX 9900F27,OIBX,2027-01-15,C,9900,160,,2027-01-15,,
PIBX 9900F27,OIBX,2027-01-15,P,9900,140,,2027-01-15,,
FTEFH7P,FTEF,2027-03-19,,,4.14,,2027-03-19,,
FTEFH7C,FTEFC,2027-03-19,,,,,2027-03-19,,
FTEFH7P102,FTEF_2,2027-03-19,,,,,2027-03-19,,
PTEFAM  425H27,OTEFAM,2027-03-19,P,4.25,0.24,,2027-03-19,,
SIBXF7G7,SIBX,2027-01-15,,,,,,FIBXF7,FIBXG7
"""


def zipped(contents):
    raw = io.BytesIO()
    with zipfile.ZipFile(raw, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in contents.items():
            archive.writestr(name, content)
    return raw.getvalue()


@pytest.fixture
def out(tmp_path):
    return tmp_path / "out"


@pytest.fixture
def run(tmp_path, out, capsys):
    def run_on(source, code=0):
        if isinstance(source, bytes):
            (tmp_path / "day.zip").write_bytes(source)
        path = tmp_path / "day.zip" if isinstance(source, bytes) else saved(tmp_path / "day", source)
        assert main(["import", "meff", str(path), "--out", str(out)]) == code
        assert out.exists() == (code == 0)
        return "".join(capsys.readouterr())

    return run_on


def market_in(out):
    return parse_market((out / "market.yaml").read_text(encoding="utf-8"))


def test_it_gives_the_terms_and_says_what_it_assumed_and_left_out(run, out):
    said = run(files() | {"OTHER.C2": b""})
    assert (out / "contracts.csv").read_text() == TABLE
    market = market_in(out)
    index, products = market.underlyings["FIE"], market.products
    assert (index.price, index.isin, index.volatility) == (9_911_300_000, "XS0000000009", 185_000)
    assert [(one.days, one.rate) for one in index.rates] == [(0, 21_250), (30, 21_250), (31, 25_000), (36_500, 25_000)]
    assert market.underlyings["TEF"].price == 4_125_000
    assert (products["SIBX"].buyer_buys, products["FMIX"].close_tick) == (Leg.NEAR, 100_000)
    assert (products["OIBX"].future, products["FTEF_2"].multiplier) == ("FMIX", 102_500_000)
    assert [products[code].name for code in ("FTEF", "FTEFC")] == ["Compañía: entrega", "Compañía #2"]
    for words in (
        "FMIX: tick (5), filters, limits, LIS and hours, from the example market's FMIX",
        "a swap, which the venue does not list: WPOWER",
        "not among the next day's contracts in MCONTRACTS.M3: CIBX 9900W5Z26",
        "takes that of use 2: use 3",
        "not a file that the import reads: OTHER.C2",
    ):
        assert words in said and words in (out / "import-notes.txt").read_text()
    assert "--manual-clock 2026-12-31T10:00:00" in said


def test_the_result_runs_with_the_example_sessions_and_is_not_overwritten(run, out, tmp_path, capsys):
    run(files())
    market, table = out / "market.yaml", ["--contracts", str(out / "contracts.csv")]
    assert main(["check", "--market", str(market), *table, "--day", "2026-12-31"]) == 0
    assert main(["import", "meff", str(tmp_path / "day"), "--out", str(out)]) == 1
    assert "already exists" in capsys.readouterr().err
    with (
        VenueProcess(tmp_path, clock="2026-12-31T10:00:00", market=market, arguments=table) as venue,
        Client("OPS", "demo", port=venue.port) as ops,
        Client("ALFA1", "demo", port=venue.port) as alfa,
    ):
        assert ops.command("base-price SIBXF7G7") == "-6.7"
        assert alfa.buy(1, "CIBX 9900F27", 150)[150] == "0"


@pytest.mark.parametrize(
    "source",
    [
        zipped({"today_rv.zip": zipped({f"rv/{name.lower()}": raw for name, raw in files().items()})}),
        files(lambda text: '"FECHA";"CÁMARA";"CONTRATO"\r\n' + text),
        files(lambda text: re.sub(r"\b(20\d{6})\b", r'"\1"', text).replace("\r\n", ';"new";1\r\n')),
        files(lambda text: text.replace(",", ".").replace(";", ",").replace('"0', '"')),
        {name: raw.decode("cp1252").encode("utf-16") for name, raw in files().items()},
    ],
    ids=["nested zip", "header", "later layout", "saved by a spreadsheet", "UTF-16"],
)
def test_other_forms_give_the_same(run, out, source):
    run(source)
    assert (out / "contracts.csv").read_text() == TABLE
    assert market_in(out).underlyings["TEF"].price == 4_125_000


def test_without_the_next_days_contracts_spreads_are_listed_by_rule(run, out):
    said = run({name: raw for name, raw in files().items() if name != "MCONTRACTS.M3"})
    assert market_in(out).products["SIBX"].buyer_buys is Leg.NEAR
    assert "its last trading day has passed: CIBX 9900W5Z26" in said
    assert "it has prices, but is in no list of contracts: FIBXG7" in said


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("9927,1", "99x7", "CCONTRSTAT.C2:4: close: '99x7' is not a number"),
        ("9927,1", "-5", "CCONTRSTAT.C2:4: close: -5 cannot be a price of FIBXG7"),
        ("0;20270219;", "0;20270231;", "MCONTRACTS.M3:2: expiry: '20270231' is not a date"),
        ("XS0000000025", "XS0000000026", "MCONTRACTS.M3:2: isin: 'XS0000000026' is not an ISIN"),
        ("XS0000000025", "XS0000000017", "MCONTRACTS.M3:2: FIBXG7 has the same ISIN as FIBXF7"),
        ('"FIBXG7";0;0', '"FIBXF7";0;0', "CCONTRSTAT.C2:4: FIBXF7 is on line 3 too"),
        ('1230;"C2";"77";"P', '1229;"C2";"77";"P', "CCONTRGRP.C2:4: this row is of 2026-12-29"),
        ('"C2";"20";"Í', '"C9";"20";"Í', "CCONTRGRP.C2:1: a row starts with"),
        (";99999;2,5", "", "CYIELDCURVE.C2:2: 4 fields, where 6 or more"),
        ("0,24;24;-0,55;0;0;0;0;0;0;0;0\r\n", "0,2", "CCONTRSTAT.C2:9: the file ends in the middle"),
    ],
)
def test_a_bad_file_is_named_with_its_row_and_nothing_is_written(run, old, new, words):
    assert words in run(files(lambda text: text.replace(old, new)), code=1)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: zipped(files())[:-40], "not a folder, or a zip that can be read"),
        (lambda: zipped({"CCONTRSTAT.C2": bytes(65 << 20)}), "too large"),
        (lambda: zipped({"a.zip": zipped({"b.zip": zipped({"c.zip": zipped(files())})})}), "nested more than 3"),
        (lambda: zipped(files() | {"old/CCONTRSTAT.C2": b"other"}), "give one day's files"),
        (lambda: zipped({}), "missing or empty: CCONTRTYP.C2, CCONTRSTAT.C2"),
    ],
)
def test_a_bad_zip_is_refused(run, make, words):
    assert words in run(make(), code=1)

from datetime import date

import pytest

from tests.floor import EXAMPLE
from venue.errors import VenueError
from venue.market.contracts_table import read_table, write_table
from venue.market.market_file import parse_market
from venue.market.table_row import TableRow

HEADER = "symbol,product,expiry,right,strike,close"
ROWS = (
    TableRow("FUT ñ 1", "FIBX", date(2027, 3, 19), close=13_381_400_000),
    TableRow("CIBX  900H27", "OIBX", date(2027, 2, 5), "C", 13_400_000_000),
)


@pytest.fixture
def read(tmp_path):
    def read_lines(*lines, encoding="utf-8"):
        (tmp_path / "t.csv").write_bytes("\r\n".join(lines).encode(encoding))
        return read_table(tmp_path / "t.csv", parse_market(EXAMPLE))

    return read_lines


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize(
    ("first", "second", "close", "strike"),
    [
        ("2027-03-19", "2027/2/5", "13381.4", "13400"),
        ("19/03/2027", "05/02/2027", "13.381,4", "13.400"),
        ("3/19/27", "2/5/27", "13,381.40", "13,400"),
        ("19.03.2027 00:00", "05.02.2027 0:00:00", "13\xa0381,4 €", "1,34E+04"),
        ("19-Mar-27", "5 de febrero de 2027", "13381.400000000001", "13400.0"),
        ("20270319", "46423", "13381,4", "+13400"),
        ("March 19, 2027", "2027-feb-05", "13381.4", "13400"),
    ],
)
def test_every_spelling_gives_the_same_table(read, encoding, first, second, close, strike):
    lines = ["Sesión;;;", "", "Close;SYMBOL;Product;Expiry;Right;Strike;Notes;", ";;;;;"]
    lines += [f"{close};FUT ñ 1;fibx;{first};;;x", f"-; CIBX  900H27 ;OIBX;{second};Call;{strike}", ""]
    assert read(*lines, encoding=encoding) == ROWS


def test_what_is_written_is_read_back(read):
    far = TableRow("B", "FIBX", date(2027, 6, 18), isin="XS0000000009", last_trading_day=date(2027, 6, 16))
    rows = (*ROWS, far, TableRow("S,1", "SIBX", date(2027, 3, 19), close=-4_600_000, near="FUT ñ 1", far="B"))
    assert read(write_table(rows)) == rows


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        (["A,FIBX,02/05/2027"], "2: expiry: 02/05/2027 could have the day or the month first"),
        (["A,FIBX,19/03/2027", "B,FIBX,06/18/2027"], "2: expiry: 19/03/2027 has the day first and 06/18/2027 the"),
        (["A,FIBX,27-03-19"], "2: expiry: '27-03-19' is not a date"),
        (["A,FIBX,2027-02-30"], "2: expiry: '2027-02-30' is not a date"),
        (['A,FIBX,2027-03-19,,,"13,381"'], "2: close: 13,381 could be thousands or decimals"),
        (['A,FIBX,2027-03-19,,,"1,5"', "B,FIBX,2027-06-18,,,1.5"], "2: close: 1.5 has a decimal point and 1,5 a"),
        (["A,FIBX,2027-03-19,,,13381,4"], "2: 7 cells under 6 headings"),
        (["A,FIBX,2027-03-19,,,12x"], "2: close: '12x' is not a number"),
        (["A,FIBX,2027-03-19,,,0"], "2: close: 0 cannot be a price of FIBX"),
        (["A,FIBZ,2027-03-19"], "2: the market file has no product FIBZ; did you mean FIB"),
        (["A,OIBX,2027-03-19,call"], "2: strike: OIBX (index_option) needs one"),
        (["A,OIBX,2027-03-19,buy,1"], "2: right: 'buy' is none of"),
        (["A,FIBX,2027-03-19,C"], "2: right: FIBX (index_future) has none"),
        (["A,SIBX,2027-03-19"], "2: near: SIBX (time_spread) needs one"),
        (["A,FIBX,2027-03-19", "", "A,FIBX,2027-06-18"], "4: A is on line 2 too"),
        (["A,FIBX,2027-03-19", "B,FIBX,2027-03-19"], "3: B has the same product, expiry, right and strike as A"),
        (["IBX,FIBX,2027-03-19"], "2: symbol: IBX already stands for"),
        (["FMIXH7,FIBX,2027-03-19"], "2: FMIXH7 is a symbol that the listing rule of another product could give"),
        (["Ω,FIBX,2027-03-19"], "2: symbol: 'Ω' is not 1 to 64 printable characters of Latin-1"),
        ([], "1: there is nothing under the header"),
    ],
)
def test_a_bad_row_is_named_with_its_cause(read, rows, cause):
    with pytest.raises(VenueError) as error:
        read(HEADER, *rows)
    assert f"t.csv:{cause}" in str(error.value)


@pytest.mark.parametrize(
    ("lines", "cause"),
    [
        (["symbol,product,expiry,isin", "A,FIBX,2027-03-19,XS0000000008"], "is not an ISIN"),
        (["symbol,product,expiry,clsoe", "A,FIBX,2027-03-19,1"], "there is no column clsoe; did you mean close?"),
        (["symbol,product", "A,FIBX"], "look at expiry"),
        (["PK\x03\x04"], "save the sheet as CSV"),
    ],
)
def test_a_bad_file_is_named_with_its_cause(read, lines, cause):
    with pytest.raises(VenueError, match=cause):
        read(*lines)

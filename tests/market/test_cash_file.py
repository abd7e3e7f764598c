"""The cash market's file, as spreadsheets save it."""

import pytest

from venue.market.cash_file import read_cash_file
from venue.market.textfile import FileError

pytestmark = pytest.mark.rule("E9")

PLAIN = """order,trade,share,side,price,volume,time
007,,TEF,buy,4.01,1500,2027-01-04 10:00:00
007,T1,TEF,buy,4.005,300,2027-01-04 10:00:05
"""


def read(folder, text, encoding="utf-8"):
    (path := folder / "cash.csv").write_bytes(text.encode(encoding))
    return read_cash_file(path)


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        (PLAIN, "utf-8-sig"),
        (PLAIN.replace(",", "\t").replace("\n", "\r\n"), "utf-16"),
        (PLAIN.replace(",", ";").replace(".", ",").replace("buy", "Compra"), "utf-8"),
        ("Cash market\n\n" + PLAIN.replace(",", " , ").replace("order", "ORDER") + ",,,\n", "utf-8"),
        (PLAIN + PLAIN, "utf-8"),
    ],
)
def test_each_spelling_reads_the_same(tmp_path, text, encoding):
    rows = read(tmp_path, text, encoding)
    assert [row[:6] for row in rows] == [
        ("007", "", "TEF", "buy", "4.01", "1500"),
        ("007", "T1", "TEF", "buy", "4.005", "300"),
    ]
    assert rows[1].time.startswith("2027-01-04T10:00:05")


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("volume", "size", "look at volume"),
        ("1500", "1.500", "thousands or decimals"),
        ("1500", "1.5", "not a whole number"),
        ("4.01", "4,01", "quote a number"),
        ("4.01", '"4,01"', "both . and ,"),
        ("4.01", "-4", "price"),
        ("buy", "hold", "not buy or sell"),
        ("007", "1.2E+11", "formatted as text"),
        ("2027-01-04", "04/01/2027", "year first"),
        ("2027-01-04", "2027-13-04", "2027-13-04"),
        ("T1", "", "appears earlier"),
        (PLAIN, "", "header"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(tmp_path, old, new, words):
    with pytest.raises(FileError, match=words):
        read(tmp_path, PLAIN.replace(old, new))


def test_a_number_may_come_again_on_another_day(tmp_path):
    assert len(read(tmp_path, PLAIN + PLAIN.replace("01-04", "01-05"))) == 4

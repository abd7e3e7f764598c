"""Every release must open the format 3 fixture. make_format_3.py tells what is in it."""

import csv
import json
import shutil
from contextlib import ExitStack, closing
from datetime import date

import pytest

from tests.formats.make_format_3 import ADDED, CALL, FILES, FIXTURE, FUTURE, PUT, answers, open_venue
from tests.formats.test_format_1 import check_nothing_is_dropped, check_resent, fills, resumed
from venue.client import Client
from venue.client.http import Http
from venue.journal.files import FileStore
from venue.reporting.daily_report import write_reports
from venue.reporting.journals import find_journals
from venue.server.cache import Cache

EXPECTED = json.loads((FIXTURE / "expected.json").read_text())
# As reloaded: symbol, expiry, strike, ISIN, CFI and MIC.
CONTRACTS = """
CIBX 10000G27,20270219,10000,,OCEICS,TEST
CIBX 10000H27,20270319,10000,XS00FORMAT28,OCEICS,TEST
CIBX 10200H27,20270319,10200,,OCEICS,TEST
CIBX 10400H27,20270319,10400,,OCEICS,TEST
CIBX 9600H27,20270319,9600,,OCEICS,TEST
FIBXG7,20270219,,,FFICNX,TSEG
FIBXH7,20270319,,XS00FORMAT10,FFICNX,TSEG
PIBX 10000G27,20270219,10000,,OPEICS,TEST
PIBX 10000H27,20270319,10000,,OPEICS,TEST
PIBX 9600H27,20270319,9600,,OPEICS,TEST
"""


def unpack(folder, parts=("journal", "cache")):
    for part in parts:
        shutil.copytree(FIXTURE / part, folder / "data" / part)
    for name in FILES:
        shutil.copy(FIXTURE / name, folder / "data")
    return folder / "data"


def test_no_field_of_the_snapshot_is_dropped_in_the_reading():
    names = {name for path, _ in check_nothing_is_dropped(FIXTURE) for name in path}
    assert {"staged", "origination", "level_at_previous_close", "framed_from", "smiles", "forwards", "rates"} <= names


def test_the_cache_is_used_and_has_records_after_it(tmp_path):
    """A cache that could not be read would be made again, and no answer would show it."""
    data = unpack(tmp_path)
    with closing(FileStore(data)) as store, closing(Cache(data)) as cache:
        _, position = cache.resume(store)
        assert list(store.read(position))


@pytest.mark.parametrize("parts", [("journal", "cache"), ("journal",)], ids=" and ".join)
def test_the_market_carries_on_with_its_cache_or_without(tmp_path, parts):
    unpack(tmp_path, parts)
    with open_venue(tmp_path) as venue, Client("OPS", "demo", port=venue.port) as ops, ExitStack() as stack:
        assert answers(ops) == EXPECTED["answers"]
        check_table_and_books(ops)
        clients = []
        for name, member in EXPECTED["members"].items():
            clients.append(stack.enter_context(resumed(venue, name, member)))
            check_resent(clients[-1], member)
        check_orders_and_staging(*clients)
        check_next_day(ops)


def check_table_and_books(ops):
    contracts = [*ops.securities("FIBX"), *ops.securities("OIBX")]
    rows = [",".join(contract.get(tag, "") for tag in (55, 541, 202, 48, 461, 207)) for contract in contracts]
    assert sorted(rows) == CONTRACTS.strip().splitlines()
    books = {symbol: ops.book(symbol) for symbol in (FUTURE, CALL, PUT, ADDED)}
    assert {symbol: (book.bids, book.offers) for symbol, book in books.items()} == {
        FUTURE: ([(10040, 5, 1)], [(10060, 3, 1), (10070, 2, 1)]),
        CALL: ([(370, 4, 1)], []),
        PUT: ([], [(205, 2, 1)]),
        ADDED: ([], [(300, 1, 1)]),
    }


def check_orders_and_staging(alfa, beta, gama):
    assert alfa.buy(1, FUTURE, 10000, tags={11: "ended"}).text.startswith("DuplicateId")
    assert gama.sell(1, CALL, 370).text == "Staged: kept in the snapshot"
    gama.sell(1, CALL, 370)
    assert fills(alfa) == ["dated 1@370"]
    beta.buy(2, FUTURE, 10000, tags={11: "parts"})
    beta.cancel(*beta.orders())
    assert fills(beta) == ["parts 1@10000", "parts 1@10000", "dated-future 1@10070"]


def check_next_day(ops):
    """The dated orders stay, and the stored closes still give a smile."""
    ops.command("clock set 2027-01-06T10:00:00")
    assert sorted((order[11], order[432]) for order in ops.orders()) == [("dated", "20270129"), ("tail", "20270129")]
    _, *rows = (line.split() for line in ops.command("surface IBX 2027-03-19").splitlines())
    smile = {row[4]: (float(row[5].removesuffix("%")), row[6]) for row in rows}
    assert smile["9600"] == (pytest.approx(22, abs=1), "closes")
    assert smile["10400"] == (pytest.approx(18.5, abs=1), "closes")


def test_the_added_connection_logs_on_and_a_reset_finds_the_clean_market(tmp_path):
    unpack(tmp_path)
    with open_venue(tmp_path, console=True) as venue:
        with Client("ADDED1", "", port=venue.port) as added:
            assert added.buy(1, FUTURE, 10000)[39] == "0"
        Http(venue.console_url, "OPS", "demo").post("reset")
        with Client("OPS", "demo", port=venue.port) as ops:
            assert ops.orders() == []
            assert ops.command(f"base-price {FUTURE}") == "10040.5"
            assert ops.securities(ADDED)


def test_the_records_have_the_identifiers_and_direct_access(tmp_path):
    def rows(name):
        return list(csv.DictReader((tmp_path / f"2027-01-05-{name}.csv").read_text().splitlines()))

    write_reports(find_journals([FIXTURE]), date(2027, 1, 5), tmp_path)
    direct = [row for row in rows("order-events") if row["direct_electronic_access"] == "true"]
    assert {(row["client_order_id"], row["client"], row["member_lei"]) for row in direct} == {
        (name, "CLIENT", "TEST0000000000ALFA95") for name in ("ended", "parts")
    }
    (option,) = (row for row in rows("instruments") if row["symbol"] == "CTEFAM400F7")
    cells = [option[name] for name in ("operator_lei", "underlying_isin", "underlying_issuer_lei", "delivery")]
    assert cells == ["TEST00000000000MKT02", "XS00FORMAT36", "TEST00000000ISSUER31", "CASH"]

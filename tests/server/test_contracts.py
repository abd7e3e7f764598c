"""The contracts table through the real port: at the start, at a reload and after a crash."""

import pytest

from venue.cli.main import main
from venue.client import Client, Refused
from venue.errors import VenueError
from venue.testing.process import VenueProcess

TABLE = "symbol;product;expiry;close\nFUT Ñ  1;FIBX;19/03/2027;10.040,5\n"


def test_a_table_is_listed_reloaded_whole_or_not_at_all_and_journaled(tmp_path):
    table = tmp_path / "table.csv"
    table.write_bytes(TABLE.encode("cp1252"))
    with VenueProcess(tmp_path, arguments=["--contracts", str(table)]) as venue:
        with Client("OPS", "demo", port=venue.port) as ops, Client("ALFA1", "demo", port=venue.port) as alfa:
            assert alfa.buy(1, "FUT Ñ  1", 10040)[150] == "0"
            table.write_text(TABLE + "NEW;FIBX;18/06/2027;10050\nBAD;FIBX;soon;\n")
            with pytest.raises(Refused, match=r"BadFile: .*table.csv:4: expiry: 'soon' is not a date"):
                ops.command("reload")
            assert [one[55] for one in alfa.securities("FIBX")] == ["FUT Ñ  1"]
            table.write_text(TABLE + "NEW;FIBX;18/06/2027;10050\n")
            assert "contracts: 1 added: NEW" in ops.command("reload")
        venue.crash()
    table.unlink()
    with VenueProcess(tmp_path) as venue, Client("ALFA1", "demo", port=venue.port) as alfa:
        assert [one[55] for one in alfa.securities("FIBX")] == ["FUT Ñ  1", "NEW"]
        assert [order[55] for order in alfa.orders()] == ["FUT Ñ  1"]


def test_a_table_that_has_all_expired_is_refused(tmp_path):
    (tmp_path / "table.csv").write_text(TABLE)
    with pytest.raises(VenueError, match="every contract in it expired before 2027-04-01"):
        VenueProcess(
            tmp_path, clock="2027-04-01T10:00:00", arguments=["--contracts", str(tmp_path / "table.csv")]
        ).start()


def test_check_shows_how_it_was_read(tmp_path, capsys):
    (tmp_path / "table.csv").write_text(TABLE + "OLD;FIBX;18/12/2026;\n")
    assert main(["check", "--contracts", str(tmp_path / "table.csv"), "--day", "2027-01-04"]) == 0
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert lines[-2] == "FIBX 2027-03-19 1 1 0 - 10040.5"
    assert lines[-1] == "1 of the table's contracts expired before 2027-01-04 and are not listed, such as OLD"

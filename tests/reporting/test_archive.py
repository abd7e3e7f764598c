"""Old segments go to an archive, and the records are the same."""

import math
import os
import time
from argparse import Namespace

import pytest

from tests.floor import gtd
from venue.cli import run
from venue.cli.main import main
from venue.errors import VenueError
from venue.journal import archive
from venue.journal.files import segments
from venue.server import data_folder
from venue.server.archiver import Archiver, Retention
from venue.testing.process import VenueProcess


@pytest.fixture
def kept(floor, alfa, beta, tmp_path):
    alfa.buy("5@10000", tags=gtd("20270106"))
    for day in (5, 6):
        beta.sell("2@10000")
        floor.ops(f"clock set 2027-01-0{day}T10:00:00")
    (tmp_path / "archive").mkdir()
    return tmp_path / "archive"


def numbers(folder):
    return [int(path.stem) for path in segments(folder)]


def records(floor):
    floor.report("2027-01-05")
    files = {path.name: path.read_text() for path in floor.out.rglob("*") if path.is_file()}
    return files, floor.venue("explain", "o1"), floor.venue("replay")


def test_records_are_the_same_once_old_segments_are_only_in_the_archive(floor, kept, capsys):
    before = records(floor)
    data_folder.link(floor.data, archive.LINK, kept)
    archive.tend(kept, archive.closed_files(floor.data), math.inf)
    assert (numbers(kept), numbers(floor.data)) == ([1, 2], [3])
    assert records(floor) == before
    assert main(["explain", "o1", "--data", str(kept)]) == 0
    assert capsys.readouterr().out.count("filled 2") == 2


@pytest.mark.parametrize("damaged", ["archive", "data"])
def test_nothing_is_removed_from_a_damaged_segment_on(floor, kept, tmp_path, damaged):
    if damaged == "archive":
        archive.tend(kept, archive.closed_files(floor.data), 0)
    with segments(tmp_path / damaged)[0].open("r+b") as file:
        file.seek(100)
        file.write(b"harm")
    with pytest.raises(VenueError, match=r"differs from the journal's|is damaged"):
        archive.tend(kept, archive.closed_files(floor.data), math.inf)
    assert numbers(floor.data) == [1, 2, 3]


def test_a_running_venue_archives_every_closed_segment_and_removes_only_the_old(floor, kept, tmp_path):
    os.utime(segments(floor.data)[0], (0, time.time() - 7200))
    with VenueProcess(tmp_path, clock="2027-01-06T10:00:00", arguments=["--archive", str(kept), "--retain", "1h"]):
        deadline = time.monotonic() + 60
        while numbers(kept)[:2] != [1, 2] and time.monotonic() < deadline:
            time.sleep(0.05)
        assert (numbers(kept), numbers(floor.data)) == ([1, 2], [2, 3])
    assert "in 4 segments" in floor.venue("replay")[0]


def test_a_retention_that_could_lose_records_is_refused(tmp_path):
    with pytest.raises(VenueError, match="needs --archive"):
        run.run(Namespace(retain=3600, archive=None))
    for folder, words in ((tmp_path / "absent", "make it first"), (tmp_path, "a folder of its own")):
        with pytest.raises(VenueError, match=words):
            Archiver(Retention(str(tmp_path), None, str(folder), 3600))

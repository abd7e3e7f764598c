"""The power fails before every call that the journal's files make; also after a kill or a failed sync at each."""

import math
import os
import shutil
from contextlib import closing, suppress
from itertools import count
from random import Random

import pytest

from tests.journal.power.disk import SECTOR, Disk, Killed, lay_out
from venue.errors import VenueError
from venue.journal import archive, files
from venue.journal.files import FileStore, segments
from venue.journal.frames import FILE_HEADER, frame, read_frames
from venue.server.data_folder import locked

# Raise it for a longer search.
CUTS_A_CALL = int(os.environ.get("VENUE_POWER_CUTS", "2"))
DATA = "new/data"


class Run:
    """Whatever happens, the journal must open with all that was acknowledged, and at most the write in hand."""

    def __init__(self, folder, cuts=CUTS_A_CALL):
        folder.mkdir(exist_ok=True)
        self.disk, self.folder, self.cuts = Disk(folder / "disk"), folder, cuts
        self.acknowledged, self.in_hand = [], []
        self.random, self.seen = Random(folder.name), set()

    def write(self, *sizes):
        """One life of a venue. A negative size begins a segment."""
        data = self.disk.root / DATA
        with locked(data), closing(FileStore(data)) as store:
            list(store.read())
            # Members can ask for the reports of all that was recovered.
            self.acknowledged, self.in_hand = everything(data), []
            for size in sizes:
                self.in_hand = [payload := self.random.randbytes(abs(size)).replace(b"\0", b"x")]
                (store.begin_segment if size < 0 or store.position is None else store.append)(payload)
                self.acknowledged, self.in_hand = [*self.acknowledged, payload], []

    def cut_power(self, _call=""):
        with self.disk.unwatched():
            for _ in range(self.cuts):
                left = self.disk.after_power_cut(self.random)
                if (case := (len(self.acknowledged), *left.items())) not in self.seen:
                    self.seen.add(case)
                    with pytest.MonkeyPatch.context() as patch:
                        patch.setattr(os, "fsync", lambda _: None)
                        patch.setattr(os, "fdatasync", lambda _: None)
                        self.check(lay_out(left, self.folder / "after") / DATA)
                    shutil.rmtree(self.folder / "after")

    def check(self, data):
        with locked(data), closing(FileStore(data)) as store:
            latest, found = list(store.read()), everything(data)
            assert found in (self.acknowledged, self.acknowledged + self.in_hand), "an acknowledged write was lost"
            assert latest == found[len(found) - len(latest) :]
            (store.append if latest else store.begin_segment)(b"next")
            assert everything(data) == [*found, b"next"]


def everything(data):
    return [payload for path in archive.with_archived(data) for payload, _ in read_frames(path)]


def test_a_power_cut_at_any_call_loses_nothing_that_was_acknowledged(tmp_path):
    run = Run(tmp_path, cuts=5 * CUTS_A_CALL)
    with run.disk.watching():
        run.disk.before_call = run.cut_power
        run.write(-900, 40, 1500, 3, -2000, 700)
        run.write(600, -30, -1200, 100)
        run.cut_power()
    assert min(len(run.seen), run.disk.calls) > 40


@pytest.mark.parametrize("head_bytes", [0, 1, 4, 8, 12, 15, 16])
def test_a_frames_head_may_lie_across_two_sectors_of_which_either_is_lost(tmp_path, head_bytes):
    run = Run(tmp_path, cuts=10 * CUTS_A_CALL)
    with run.disk.watching():
        run.write(-(SECTOR - len(FILE_HEADER + frame(b"")) - head_bytes))
        run.disk.before_call = run.cut_power
        run.write(300)
    assert len(run.seen) > 4


@pytest.mark.parametrize("blow", ["kill", "failed sync"])
def test_a_power_cut_after_a_restart_loses_nothing_however_the_first_life_ended(tmp_path, blow):
    for moment in count(1):
        run, calls = Run(tmp_path / str(moment), CUTS_A_CALL // 2), count(1)

        def is_time(calls=calls, moment=moment):
            return next(calls) == moment

        def kill(_call):
            if is_time():
                raise Killed

        with run.disk.watching():
            run.disk.before_call, run.disk.fails = (kill, bool) if blow == "kill" else (run.cut_power, is_time)
            with suppress(Killed, VenueError):
                run.write(-700, 1300, -600, 900)
                break
            run.disk.before_call = run.cut_power
            run.write(800)
            run.cuts *= 8
            run.cut_power()
    assert moment > 6


def test_a_power_cut_while_archiving_leaves_every_segment_in_one_place_or_both(tmp_path):
    run = Run(tmp_path, cuts=3 * CUTS_A_CALL)

    def check(data):
        (data / archive.LINK).symlink_to(kept := data.parents[1] / "archive")
        assert everything(data) == run.acknowledged
        if kept.exists():
            archive.tend(kept, archive.closed_files(data), math.inf)
            assert (everything(data), len(segments(data))) == (run.acknowledged, 1)

    with run.disk.watching():
        run.write(-900, 700, -1200, 40, -600)
        (run.disk.root / "archive").mkdir()
        run.check, run.disk.before_call = check, run.cut_power
        archive.tend(run.disk.root / "archive", archive.closed_files(run.disk.root / DATA), math.inf)
        run.cut_power()
    assert len(segments(run.disk.root / DATA)) == 1


@pytest.mark.parametrize("call", ["fsync", "fdatasync"])
def test_the_check_fails_if_a_sync_is_left_out(tmp_path, monkeypatch, call):
    run = Run(tmp_path, cuts=40)
    with run.disk.watching(), monkeypatch.context() as patch:
        patch.setattr(files.os, call, lambda _: None)
        run.write(-900, 1500)
        with pytest.raises((AssertionError, VenueError), match=r"was lost|is damaged"):
            run.cut_power()

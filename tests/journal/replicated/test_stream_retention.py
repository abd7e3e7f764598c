import math
import os
from contextlib import closing

import pytest

from venue.cli.main import main
from venue.errors import VenueError
from venue.journal import archive
from venue.journal.files import segments
from venue.journal.frames import read_frames
from venue.journal.replicated import ReplicatedStore
from venue.journal.stream import Stream
from venue.journal.stream_segments import StreamSegments

LARGE = os.urandom(600_000)


def contents(paths):
    return {int(path.stem): [payload for payload, _ in read_frames(path)] for path in paths}


def tend(url, folder, remove_before_s=math.inf):
    folder.mkdir(exist_ok=True)
    with closing(Stream(url)) as stream:
        archive.tend(folder, StreamSegments(stream).closed(folder), remove_before_s)
        return stream.span()[0]


@pytest.fixture
def primary(url):
    with closing(ReplicatedStore(url, 30)) as store:
        list(store.read())
        for snapshot in (b"one", b"two", LARGE):
            store.begin_segment(snapshot)
            store.append(b"after " + snapshot[:3])
        yield store


def test_a_stream_is_cut_back_to_its_latest_segment_and_the_archive_has_the_rest(url, primary, tmp_path):
    kept, late = tmp_path / "archive", tmp_path / "late"
    assert tend(url, kept, remove_before_s=0) == 1
    assert contents(segments(kept)) == {1: [b"one", b"after one"], 2: [b"two", b"after two"]}
    assert tend(url, late, remove_before_s=0) == 1
    assert tend(url, kept) == primary.position.segment
    primary.begin_segment(b"four")
    assert tend(url, kept) == primary.position.segment
    primary.begin_segment(b"five")
    primary.append(b"last")

    assert main(["export", "--journal", url, "--data", str(tmp_path / "copy"), "--archive", str(kept)]) == 0
    whole = contents(archive.with_archived(tmp_path / "copy"))
    assert [whole[number] for number in (3, 4, 5)] == [[LARGE, b"after " + LARGE[:3]], [b"four"], [b"five", b"last"]]
    # An archive that missed a segment shows the gap.
    tend(url, late)
    assert list(contents(segments(late))) == [1, 2, 4]
    with closing(ReplicatedStore(url, 1)) as standby:
        assert next(standby.read()) == b"five"


def test_nothing_is_removed_for_a_damaged_archive_or_that_of_another_stream(url, primary, tmp_path):
    tend(url, tmp_path, remove_before_s=0)
    os.truncate(segments(tmp_path)[0], 40)
    with pytest.raises(VenueError, match="differs from the journal's"):
        tend(url, tmp_path)
    (tmp_path / "journal/00000001.messages").write_text("2 3 2020-01-01T00:00:00Z")
    with pytest.raises(VenueError, match="is not an archive of"):
        tend(url, tmp_path)
    assert tend(url, tmp_path / "other", remove_before_s=0) == 1

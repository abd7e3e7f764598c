from contextlib import closing

import pytest

from venue.errors import VenueError
from venue.journal.files import FileStore, segments
from venue.journal.frames import FILE_HEADER, frame, read_frames

KEPT = [b"snapshot", b"first batch"]
START = FILE_HEADER + b"".join(map(frame, KEPT))
LAST = frame(b"the last batch")


@pytest.fixture
def store(tmp_path):
    with closing(FileStore(tmp_path)) as opened:
        opened.begin_segment(KEPT[0])
        yield opened


@pytest.fixture
def file(store, tmp_path):
    return segments(tmp_path)[0]


def payloads(file, content):
    file.write_bytes(content)
    return [payload for payload, _ in read_frames(file)]


def test_a_tail_torn_at_any_length_is_dropped(file):
    for length in range(len(LAST)):
        assert payloads(file, START + LAST[:length]) == KEPT


def test_sectors_that_never_arrived_are_a_torn_tail(file):
    whole = START + frame(b"x" * 2000)
    assert payloads(file, whole[:512] + bytes(512) + whole[1024:]) == KEPT
    assert payloads(file, START + bytes(2000)) == KEPT


def test_writing_carries_on_where_the_torn_tail_began(store, file):
    file.write_bytes(START + LAST[:-1])
    assert list(store.read()) == KEPT
    store.append(b"next")
    assert list(store.read()) == [*KEPT, b"next"]


def test_a_flipped_bit_in_any_byte_is_refused_and_the_file_left_alone(store, file):
    for position in range(len(START + LAST)):
        damaged = bytearray(START + LAST)
        damaged[position] ^= 1 << position % 8
        file.write_bytes(damaged)
        with pytest.raises(VenueError, match=r"is damaged|has format"):
            list(store.read())
        assert file.read_bytes() == damaged


@pytest.mark.parametrize(
    ("content", "cause"),
    [(b"", "first line"), (START[: len(FILE_HEADER) + 20], "damaged at byte"), (b"venue journal 99\n", "format 99")],
)
def test_a_file_with_no_usable_snapshot_is_refused(file, content, cause):
    with pytest.raises(VenueError, match=cause):
        payloads(file, content)


def test_only_the_latest_segment_is_read(store, tmp_path):
    store.append(b"old")
    store.begin_segment(b"new")
    assert list(store.read()) == [b"new"]
    assert len(segments(tmp_path)) == 2

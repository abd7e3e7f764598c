import pytest

from scripts.replay_lobster import replay
from venue.errors import VenueError
from venue.testing.lobster import read_events

FLOW = [
    ("1,11,100,1000000,-1", "three offers in a queue"),
    ("1,12,100,1000000,-1", ""),
    ("1,13,100,1000000,-1", ""),
    ("4,11,30,1000000,-1", "hit"),
    ("2,11,20,1000000,-1", "a reduction keeps its place"),
    ("4,11,10,1000000,-1", "hit"),
    ("4,13,60,1000000,-1", "miss: 11 has 40 left, and 12 is next"),
    ("4,11,40,1000000,-1", "hit, as 11 is first again"),
    ("3,12,100,1000000,-1", ""),
    ("4,13,40,1000000,-1", "hit"),
    ("4,99,10,1000000,-1", "never added"),
    ("5,0,10,1000050,-1", "hidden"),
    ("1,14,5,999900,1", ""),
    ("1,15,5,1000000,1", "would trade if any offer were left"),
    ("4,15,5,1000000,1", "hit: price comes before time"),
]


@pytest.mark.rule("B1", "B9")
def test_replay_counts_hits_and_recovers_from_a_miss(tmp_path):
    file = tmp_path / "flow.csv"
    file.write_text("".join(f"34200.{line:03},{row}\n" for line, (row, _) in enumerate(FLOW)))
    result = replay(file, tmp_path)
    assert (result.hits, result.skipped) == (5, 1)
    assert [(miss.event.line, miss.filled_instead) for miss in result.misses] == [(7, [11, 12])]


def test_a_bad_row_is_named(tmp_path):
    file = tmp_path / "flow.csv"
    file.write_text("34200.1,1,11,100,1000000,-1\n34200.2,1,12,many,1000000,-1\n")
    with pytest.raises(VenueError, match=r"flow\.csv:2: expected time, type"):
        list(read_events(file))

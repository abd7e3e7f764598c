"""Every release must open the format 4 fixture. make_format_4.py tells what is in it."""

import msgspec
import pytest

from tests.formats.make_format_4 import FIXTURE, SAN
from tests.formats.test_format_1 import check_nothing_is_dropped, leaves
from tests.split_floor import TEF, SplitFloor
from venue.errors import VenueError
from venue.journal.files import segments
from venue.journal.letters import Letter
from venue.reporting.reader import Reader
from venue.server import partition_start

CHANNELS = msgspec.msgpack.decode((FIXTURE / "channels.msgpack").read_bytes())


def replayed(name):
    reader = Reader(segments(FIXTURE / name))
    reader.run()
    return reader._machine


def test_no_field_of_a_snapshot_or_a_letter_is_dropped_in_the_reading():
    names = {key for name in ("index", "rest") for path, _ in check_nothing_is_dropped(FIXTURE / name) for key in path}
    assert {"placement", "unsent", "awaited", "sequel", "arrivals", "stops", "trouble", "homes", "numbers"} <= names
    kinds = set()
    for stored in (letter for channel in CHANNELS.values() for letter in channel):
        letter = msgspec.msgpack.decode(stored, type=Letter)
        kinds.add(type(letter.content))
        understood = msgspec.msgpack.decode(msgspec.msgpack.encode(letter))
        assert set(leaves(msgspec.msgpack.decode(stored))) <= set(leaves(understood))
    assert len(kinds) == 10


def test_the_whole_market_replays_and_cannot_be_run():
    with pytest.raises(VenueError, match="goes on as stream MARKET at n1:4222"):
        partition_start.check_journal(replayed("whole").gateway, "")


def test_the_partitions_carry_on_with_what_was_unsent():
    market = SplitFloor(snapshots={name: replayed(name).snapshot(0) for name in ("index", "rest")}, channels=CHANNELS)
    index, rest = market["index"], market["rest"]
    assert index.member("OPS").received("UB")[0].text == "killed SIMD\nacted: index, rest"
    assert [report[11] for report in index.member("BETADC").received("8")] == ["uncopied"]
    assert "B10         rest       index" in rest.ops("partitions")
    index.ops("clock set 2027-01-07T10:00:00")
    assert set(index.state.ledger.kills) == set(rest.state.ledger.kills) == {"SIMA", "SIMB", "SIMD"}
    assert rest["HFTX1"].attempt("1@650", "FIBBF7") == "rejected HftFilter"
    assert index["ALFA1"].fills(index["ALFA1"].sell("4@3.99", TEF, {11: "x"})) == "2@3.99 2@3.99"
    assert index["ALFA1"].fills(index["ALFA1"].sell("1@5", SAN, {11: "y"})) == "1@5"
    assert [(one[11], one[37]) for one in index.member("BETA1").received("8")] == [
        ("before", "1"),
        ("travelling", "302"),
    ]
    market.close()

"""Damage, a full disk and a fault of the venue's own, on the real process."""

import resource
import shutil

import msgspec
import pytest
from msgspec.structs import replace

from scripts.crashes.members import SYMBOL
from scripts.crashes.trial import small_venue
from venue.client import Client, Disconnected
from venue.errors import VenueError
from venue.journal.files import segments
from venue.journal.frames import FILE_HEADER, frame, read_frames
from venue.journal.records import Messages
from venue.server.state_machine import decode_batch

# Python runs a sitecustomize module as it starts. This one makes an order fail after the engine has taken it.
FAULT = """
import sys

if "run" in sys.orig_argv:
    from venue.gateway.requests.handlers import HANDLERS, Handler

    sound = HANDLERS["D"]

    def faulty(adapter, peer, request):
        sound.run(adapter, peer, request)
        if request.get("11") == "poison":
            raise ZeroDivisionError("planted by a test")

    HANDLERS["D"] = Handler(faulty, sound.refuse, True)
"""


def member(venue, comp_id="ALFA1"):
    return Client(comp_id, "demo", port=venue.port, timeout_s=60)


def journal_files(venue):
    return {path.name: path.read_bytes() for path in (venue.data / "journal").iterdir()}


@pytest.fixture(scope="module")
def crashed_once(tmp_path_factory):
    with small_venue(tmp_path_factory.mktemp("crashed")) as venue, member(venue) as alfa:
        for price in range(9990, 9999):
            alfa.buy(1, SYMBOL, price)
        venue.crash()
    return venue.data / "journal"


@pytest.fixture
def crashed(crashed_once, tmp_path):
    venue = small_venue(tmp_path)
    shutil.copytree(crashed_once, venue.data / "journal")
    return venue


def refusal_to_start(venue):
    before = journal_files(venue)
    with pytest.raises(VenueError, match="exit code 1"), venue:
        pass
    assert journal_files(venue) == before
    assert "Traceback" not in venue.log
    return venue.log


def test_damage_in_the_middle_of_the_journal_is_refused_and_nothing_changes(crashed):
    [path] = segments(crashed.data)
    ends, content = [end for _, end in read_frames(path)], bytearray(path.read_bytes())
    start = ends[len(ends) // 2]
    content[start + 20] ^= 1
    path.write_bytes(content)
    assert f"{path} is damaged at byte {start}" in refusal_to_start(crashed)


def test_a_journal_whose_digest_differs_is_refused_and_nothing_changes(crashed):
    [path] = segments(crashed.data)
    snapshot, *batches = [payload for payload, _ in read_frames(path)]

    def altered(record):
        return replace(record, digest=record.digest ^ 1) if isinstance(record.entry, Messages) else record

    batches = [msgspec.msgpack.encode([altered(record) for record in decode_batch(batch)]) for batch in batches]
    path.write_bytes(FILE_HEADER + b"".join(map(frame, [snapshot, *batches])))
    assert "replay differs from what the journal recorded" in refusal_to_start(crashed)


def test_a_full_disk_stops_the_venue_and_a_restart_has_exactly_what_was_acknowledged(tmp_path):
    with small_venue(tmp_path) as venue, member(venue) as alfa:
        [path] = segments(venue.data)
        room = path.stat().st_size + 5000
        resource.prlimit(venue.pid, resource.RLIMIT_FSIZE, (room, room))
        with pytest.raises(Disconnected):
            for _ in range(1000):
                alfa.buy(1, SYMBOL, 9990)
        acknowledged = [report[11] for report in alfa.inbox]
        assert venue.wait() == 1
        assert "cannot write the journal" in venue.log
        assert "Traceback" not in venue.log
        venue.crash()  # waits for the port to close
        venue.start()
        with member(venue, "ALFADC") as copy:
            assert [order[11] for order in copy.orders()] == acknowledged != []
            # The order that met the full disk comes again by ordinary resend.
            alfa.connect(reset=False)
            assert len(alfa.orders()) == len(acknowledged) + 1


def test_a_message_that_hits_a_bug_stops_the_venue_and_is_refused_after_the_restart(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(FAULT)
    monkeypatch.setenv("VENUE_COMPILE", "0")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    with small_venue(tmp_path) as venue, member(venue) as alfa:
        resting = alfa.sell(2, SYMBOL, 10000)
        with pytest.raises(Disconnected):
            alfa.buy(1, SYMBOL, 10000, tags={11: "poison"})
        assert venue.wait() == 1
        assert "planted by a test" in venue.log
        assert "Start it again, and that message is refused" in venue.log
        venue.crash()  # waits for the port to close
        venue.start()
        alfa.connect(reset=False)
        alfa.sync()
        _, refusal, _ = alfa.poll()
        assert (refusal.type, refusal[372], refusal.text.partition(":")[0]) == ("j", "D", "Quarantined")
        assert [(order[37], order[151]) for order in alfa.orders()] == [(resting[37], "2")]
        assert alfa.buy(1, SYMBOL, 10000)[150] == "0"

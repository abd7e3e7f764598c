import sys

import msgspec
from msgspec.structs import replace

from tests.floor import stop
from venue.cli.main import main
from venue.client import AsyncClient
from venue.journal.files import segments
from venue.journal.frames import FILE_HEADER, frame, read_frames
from venue.server.state_machine import decode_batch
from venue.testing.process import VenueProcess


def payloads(path):
    return [payload for payload, _ in read_frames(path)]


def rewrite(path, parts):
    path.write_bytes(FILE_HEADER + b"".join(map(frame, parts)))


def test_a_torn_tail_is_left_as_it_is(floor, alfa):
    alfa.buy("1@9990")
    floor.writer.checkpoint()
    alfa.buy("1@9990")
    last = segments(floor.data)[-1]
    last.write_bytes(torn := last.read_bytes() + frame(b"unfinished")[:-3])
    assert floor.venue("replay") == [
        "ok: 5 records in 2 segments replay to their digests, up to 2027-01-04T10:00:00+01:00"
    ]
    floor.report()
    floor.venue("explain", 1)
    assert last.read_bytes() == torn


def test_a_wrong_digest_is_named(floor, alfa):
    alfa.buy("1@9990")
    (path,) = segments(floor.data)
    *before, last = payloads(path)
    rewrite(path, [*before, msgspec.msgpack.encode([replace(decode_batch(last)[0], digest=7)])])
    assert floor.venue("replay", code=1)[0].startswith(f"venue: {path}, record 4: replay differs")


def test_a_segment_that_lost_its_end_or_is_missing_is_noticed(floor, alfa):
    for _ in range(2):
        alfa.buy("1@9990")
        floor.writer.checkpoint()
    first, second, _ = segments(floor.data)
    rewrite(second, payloads(second)[:-1])
    assert floor.venue("replay", code=1) == [
        f"venue: {second} does not end in the state that 00000003.journal begins with"
    ]
    second.unlink()
    assert floor.venue("replay", code=1) == [f"venue: the journal has a gap: 00000003.journal follows {first.name}"]


def test_a_book_by_record_and_by_a_time_inside_a_clock_jump(floor, alfa, beta):
    first = alfa.buy("1@9990")
    beta.buy("2@9990")
    alfa.amend(first, "3@9990")
    beta.sell("4@10010")
    beta.sell("5@9980", tags=stop(9985))
    floor.ops("clock set 2027-01-06T10:00:00")
    assert floor.venue("replay", "--book", "FIBXF7", "--at", "2027-01-04T19:59:59") == [
        "FIBXF7 at 2027-01-04T19:59:59+01:00, in continuous trading",
        "Bids",
        "      2 @ 9990      order 2, BETA/1 o2: buy 2 FIBXF7 at 9990, day",
        "      3 @ 9990      order 1, ALFA/1 o3: buy 3 FIBXF7 at 9990, day",
        "Offers",
        "      4 @ 10010     order 3, BETA/1 o4: sell 4 FIBXF7 at 10010, day",
        "Stops",
        "      5 @ 9980      order 4, BETA/1 o5: sell 5 FIBXF7 at 9980 once the last trade falls to 9985, day",
    ]
    assert floor.venue("replay", "--book", "FIBXF7", "--at", "2027-01-04T20:00:00") == [
        "FIBXF7 at 2027-01-04T20:00:00+01:00, closed",
        "No orders",
    ]
    assert floor.venue("replay", "--book", "FIBXF7", "--record", 5)[1:] == [
        "Bids",
        "      1 @ 9990      order 1, ALFA/1 o1: buy 1 FIBXF7 at 9990, day",
    ]


def test_bad_questions_get_plain_answers(floor, tmp_path, capsys):
    for words, answer in {
        "--record 1": "--at and --record need --book SYMBOL",
        "--book FIBXF7 --record 3": "there is no record 3: the journal has 2",
        "--book NOPE": "NOPE was not listed at 2027-01-04T10:00:00+01:00",
        "--book FIBXF7 --at 2027-01-04T09:00:00": "the journal begins later, at 2027-01-04T10:00:00+01:00",
    }.items():
        assert floor.venue("replay", *words.split(), code=1) == [f"venue: {answer}"]
    assert main(["replay", "--data", str(tmp_path)]) == 1
    assert "holds no journal" in capsys.readouterr().err


def test_progress_is_shown_on_a_terminal_only(floor, capsys, monkeypatch):
    main(["replay", "--data", str(floor.data)])
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    main(["replay", "--data", str(floor.data)])
    assert capsys.readouterr().err.endswith("replaying: 100%\r\x1b[K")


async def test_a_running_venue_is_read_after_a_stop_and_a_crash(tmp_path, capsys):
    with VenueProcess(tmp_path) as process:
        for end in (process.stop, process.crash, None):
            client = AsyncClient("ALFA1", "demo", port=process.port, timeout_s=60)
            await client.connect()
            await client.buy(1, "FIBXF7", 9990)
            await client.close()
            if end:
                end()
                process.start()
        for words in (["replay"], ["replay", "--book", "FIBXF7"], ["report", "--out", str(tmp_path)]):
            assert main([*words, "--data", str(process.data)]) == 0
    printed = capsys.readouterr().out
    assert " in 2 segments replay to their digests" in printed
    assert printed.count("1 @ 9990") == 3
    assert "2027-01-04-order-events.csv: 3 rows" in printed

"""Made the fixture in format_4/: `python -m tests.formats.make_format_4`. A released fixture is never regenerated.

A whole market is split after its first day. On the third day TEF has moved to `index`, and SAN is on its way there, as
`index` is still in the day before. Each partition's newest segment starts with letters unsent and an answer awaited.
"""

import sys
from contextlib import closing
from pathlib import Path

import msgspec

from tests.floor import SMALL_MARKET, Floor, gtd, session
from tests.split_floor import TEF, TEF_MOVED, SplitFloor
from venue.journal.files import FileStore
from venue.journal.records import Contact, WasSplit
from venue.server import splitting
from venue.server.journal_writer import recover

FIXTURE = Path(__file__).with_name("format_4")
SAN, MONTH = "FSANF7", gtd(20270129)


def store(floor, folder, later_segments=()):
    folder.mkdir(parents=True)
    with closing(FileStore(folder)) as files:
        files.begin_segment(floor._snapshot)
        for number, (record, _) in enumerate(floor._steps):
            if number in later_segments:
                files.begin_segment(later_segments[number])
            files.append(msgspec.msgpack.encode([record]))


def whole_market():
    copy = session("BETADC", Member="BETA", Role="drop_copy", HomePartition="index")
    floor = Floor(market=SMALL_MARKET, more_sessions=copy)
    floor["BETA1"].buy("2@3.99", TEF, MONTH | {11: "before"})
    floor.trade(4, TEF, 7)
    floor.ops("kill SIMA", "limit member GAMA ALL volume 9", "clock set 2027-01-04T23:30:00")
    store(floor, FIXTURE / "whole")
    with closing(FileStore(FIXTURE / "whole")) as files:
        writer = splitting.end_day(files, recover(files), SMALL_MARKET)
        writer.record(WasSplit("stream MARKET at n1:4222"), at=0)
        writer.checkpoint()
    return writer.machine


def main():
    if FIXTURE.exists():
        sys.exit(f"{FIXTURE} exists, and a released fixture is never regenerated")
    market = SplitFloor(snapshots=splitting.first_snapshots(whole_market()))
    index, rest = market["index"], market["rest"]
    in_force = rest.machine.gateway.configuration
    rest.apply(msgspec.structs.replace(in_force, connections=in_force.connections[:-1]))  # for an alert
    rest.apply(in_force)
    market.set_clocks("2027-01-05T10:00:00")
    rest["GAMA1"].buy("3@3.99", TEF, MONTH | {11: "after"})
    rest["BETA1"].buy("1@5", SAN, MONTH | {11: "travelling"})
    for _ in range(2):
        index["SIMC1"].sell("50@10000")
        index["HFTX1"].buy("31@10000")
    index.ops("closing-price FIBXF7 10200")  # new strikes, for the directory
    market.reload(TEF_MOVED)
    market.set_clocks("2027-01-06T10:00:00")
    market.reload(TEF_MOVED.replace("TEF]", "TEF, SAN]"))
    rest.ops("clock set 2027-01-07T10:00:00", "kill SIMB")
    market.down |= {"index", "rest"}
    index["OPS"].send("UA", {11: "unsent", 58: "kill SIMD"})
    market.reload(TEF_MOVED.replace("TEF]", "TEF, SAN, B10]"), at="rest")
    rest["BETA1"].buy("1@650", "FIBBF7", {11: "uncopied"})
    for name, floor in market.floors.items():
        floor.apply(Contact("NATS is away"))
        later_segments = {len(floor._steps): floor.machine.snapshot(0)}
        floor.apply(Contact(""))
        store(floor, FIXTURE / name, later_segments)
    (FIXTURE / "channels.msgpack").write_bytes(msgspec.msgpack.encode(market.channels))


if __name__ == "__main__":
    main()

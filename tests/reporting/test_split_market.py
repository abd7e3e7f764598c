"""The records of a split market. The same trading in one process is the oracle."""

import csv
import io
import shutil
from contextlib import closing, redirect_stderr, redirect_stdout

import msgspec
import pytest

from tests.floor import DEFER, FUTURE, SMALL_MARKET, Floor, gtd, stop
from tests.split_floor import TEF, TEF_MOVED, SplitFloor
from venue.cli.main import main
from venue.journal.files import FileStore, segments
from venue.journal.records import WasSplit
from venue.server import splitting
from venue.server.state_machine import StateMachine

NUMBERS = (
    "sequence order_id order_code trade_id transaction_id buy_order_id sell_order_id package_id strategy_link corrects"
    " review_id"
)
# On the 15th contracts expire, so on the 18th TEF moves with some that are new.
DAYS = THURSDAY, FRIDAY, MONDAY = "2027-01-14", "2027-01-15", "2027-01-18"
START, MONTH, LATER_TEF = f"{THURSDAY}T10:00:00", gtd(20270210), "FTEFG7"


class Market:
    """Whole or split. Each use of `index` or `tef` is a second later."""

    def __init__(self, index, tef):
        self.floors = [index, tef]

    def set_clocks(self, time):
        for floor in dict.fromkeys(self.floors):
            floor.ops(f"clock {time}")

    @property
    def index(self):
        self.set_clocks("advance 1s")
        return self.floors[0]

    @property
    def tef(self):
        self.set_clocks("advance 1s")
        return self.floors[1]


def thursday(market):
    market.tef["ALFA1"].buy("9@3.99", LATER_TEF, MONTH | {11: "old"})
    market.index["ALFA1"].buy("5@9990", "FIBXG7", MONTH | {11: "ibex"})
    market.tef["BETA1"].sell("1@3.99", LATER_TEF, {11: "s1"})
    market.index["BETA1"].buy("1@9990.5", FUTURE, {11: "bad1"})
    market.tef["BETA1"].buy("x@3.99", TEF, {11: "bad2"})
    market.index["BETA1"].sell("2@9990", "FIBXG7", {11: "s2"})
    market.tef["BETA1"].sell("1@3.99", LATER_TEF, {11: "s3"})
    market.tef.ops("underlying TEF --price 3.99 --rate 3%")
    market.set_clocks(f"set {FRIDAY}T10:00:00")


def friday(market):
    market.tef["GAMA1"].buy("4@3.98", LATER_TEF, MONTH | {11: "fresh"})
    market.index["BETA1"].sell("1@9990", "FIBXG7", {11: "s4"})
    market.tef["GAMA1"].sell("1@3.9", LATER_TEF, MONTH | stop("3.95") | {11: "stop"})
    market.tef["BETA1"].sell("1@3.99", LATER_TEF, {11: "s5"})
    market.tef["BETA1"].sell("3@4.03", LATER_TEF, MONTH | {11: "killed"})
    market.tef.prearrange("4000@4.01", LATER_TEF, tags=DEFER, buyer_tags={528: "P"})


def monday(market):
    market.set_clocks(f"set {MONDAY}T10:00:00")
    market.tef["ALFA2"].sell("7@3.98", LATER_TEF, {11: "sweep"})
    market.index["BETA1"].sell("1@9990", "FIBXG7", {11: "s6"})
    market.tef.ops(f"halt {LATER_TEF}")
    market.tef["GAMA1"].send("F", {11: "gone", 41: "fresh"})
    market.index.ops("kill BETA")
    market.set_clocks("set 2027-01-19T19:00:00")


def save(floor, folder):
    """As the venue would have written it, with a segment for each day."""
    machine = StateMachine(floor._snapshot)
    folder.mkdir(parents=True)
    with closing(FileStore(folder)) as store:
        store.begin_segment(floor._snapshot)
        batch = []
        for record, _ in floor._steps:
            day = machine.state.ledger.day
            machine.replay(record)
            batch.append(record)
            if machine.state.ledger.day != day or record is floor._steps[-1][0]:
                store.append(msgspec.msgpack.encode(batch))
                batch.clear()
            if machine.state.ledger.day != day or isinstance(record.entry, WasSplit):
                store.begin_segment(machine.snapshot(0))


@pytest.fixture(scope="module")
def folders(tmp_path_factory):
    """`whole`; `moved`, split from the start, where TEF moves for Monday; and `late`, split from `early` on Friday."""
    root = tmp_path_factory.mktemp("markets")
    whole = Floor(START, SMALL_MARKET)
    for day in (thursday, friday, monday):
        day(Market(whole, whole))
    save(whole, root / "whole")

    moved = SplitFloor(at=START)
    market = Market(moved["index"], moved["rest"])
    thursday(market)
    friday(market)
    moved.reload(TEF_MOVED)
    moved.set_clocks(f"{MONDAY}T07:00:00")
    market.floors.append(market.floors[1])
    market.floors[1] = moved["index"]
    monday(market)

    early = Floor(START, SMALL_MARKET)
    market = Market(early, early)
    market.set_clocks = lambda time: early.ops(f"clock {time.replace(f'{FRIDAY}T10', f'{FRIDAY}T01')}")
    thursday(market)
    early["OPS"].log_off()
    early.apply(WasSplit("somewhere"))
    save(early, root / "early")
    late = SplitFloor(snapshots=splitting.first_snapshots(early.machine))
    market = Market(late["index"], late["rest"])
    market.set_clocks(f"set {FRIDAY}T10:00:00")
    friday(market)
    monday(market)
    for name in ("index", "rest"):
        save(moved[name], root / "moved" / name)
        save(late[name], root / "late" / name)
    return root


@pytest.fixture(scope="module")
def venue(folders):
    def run(data, *words, code=0):
        with redirect_stdout(printed := io.StringIO()), redirect_stderr(printed):
            assert main([*map(str, words), *(f"--data={folders / name}" for name in data.split())]) == code
        return printed.getvalue()

    return run


def table(out, day, name):
    return list(csv.DictReader((out / f"{day}-{name}.csv").read_text().splitlines()))


def without_numbers(out):
    files = {}
    for path in out.glob("*.csv"):
        rows = csv.DictReader(path.read_text().splitlines())
        files[path.name] = sorted(
            [(column, bool(cell) if column in NUMBERS.split() else cell) for column, cell in row.items()]
            for row in rows
        )
    for path in out.glob("*-meff/*"):
        rows = [line.split(";") for line in path.read_text("cp1252").splitlines()]
        files[path.name] = [row[3:] for row in rows] if path.name == "TGENTRADES.M3" else rows
    return files


@pytest.mark.parametrize(
    ("data", "day"), [("moved", THURSDAY), ("moved", MONDAY), ("early late", THURSDAY), ("late early", FRIDAY)]
)
def test_reports_are_those_of_a_whole_market_but_for_the_numbers(venue, tmp_path, data, day):
    said = venue(data, "report", "--day", day, "--out", split := tmp_path / "split")
    expected = venue("whole", "report", "--day", day, "--out", whole := tmp_path / "whole")
    assert said.replace(str(split), str(whole)) == expected
    files, expected_files = without_numbers(split), without_numbers(whole)
    assert len(files) == 15
    for name, rows in expected_files.items():
        assert files[name] == rows, name
    events = table(split, day, "order-events")
    assert [int(row["sequence"]) for row in events] == list(range(1, len(events) + 1))
    assert [row["time"] for row in events] == sorted(row["time"] for row in events)
    assert all(row["order_code"] == (row["order_id"] or f"R20270114N{row['sequence']}") for row in events)
    trades = table(split, day, "clearing-trades")
    assert [row["symbol"] for row in trades] == [row["symbol"] for row in table(whole, day, "clearing-trades")]
    assert len({row["trade_id"] for row in trades}) == len(trades) > 1


def test_a_report_that_lacks_a_partition_says_so_and_fails(venue, folders, tmp_path):
    def report(data, day, code=1):
        return venue(data, "report", "--csv-only", "--day", day, "--out", tmp_path / "out", code=code)

    assert "Incomplete: the market has a partition rest, whose" in report("moved/index", THURSDAY)
    assert report("early", FRIDAY).count("Incomplete: the market has a partition") == 2
    assert "Incomplete" not in report("early", THURSDAY, code=0)
    for day, code in ((THURSDAY, 1), (FRIDAY, 0)):
        assert "The market was split at 2027-01-15T01:00" in report("late", day, code)

    rest = shutil.copytree(folders / "moved/rest", tmp_path / "rest")
    for path in segments(rest)[:2]:
        path.unlink()
    assert "partition rest lacks the segments of 2027-01-14" in report(f"moved/index {rest}", THURSDAY)
    rest = shutil.copytree(folders / "moved/rest", tmp_path / "behind")
    for path in segments(rest)[1:]:
        path.unlink()
    assert "the journal of partition rest ends at 2027-01-15T10:00" in report(f"moved/index {rest}", MONDAY)


def test_explain_follows_an_order_across_a_move_to_a_kill_sent_elsewhere(venue):
    lines = venue("moved", "explain", "killed").splitlines()
    order_id = lines[0].split()[1]
    assert [line.split("  ")[-1].partition("; record")[0] for line in lines[1:]] == [
        "accepted as killed: sell 3 FTEFG7 at 4.03, GTD 2027-02-10",
        "cause: the trader's own order killed",
        "left for partition index",
        "cause: the move of its underlying to partition index",
        "arrived from partition rest, with its place in the queue",
        "cause: the move of its underlying from partition rest",
        "cancelled with 3 left. Killed: BETA was killed by the supervisor [rule P2]",
        "cause: a command by OPS, sent to partition index: kill BETA",
    ]
    assert [line.split()[-1] for line in lines[2::2]] == ["rest", "rest", "index", "index"]
    assert venue("moved", "explain", order_id).splitlines() == lines
    assert "sent to partition index: kill BETA" in venue("late/rest", "explain", "killed")


def test_explain_follows_an_order_across_the_split(venue):
    told = venue("late early", "explain", "old")
    assert told.startswith("Order 1 of ALFA/1\n")
    assert told.index("of the market before the split") < told.index("carried into partition rest with 7 left")
    assert told.count(" filled ") == 4
    assert "Incomplete: the market has a partition index" in venue("late/rest", "explain", "1")
    assert "Incomplete: the market has a partition rest" in venue("late/index", "explain", "old", code=1)


def test_replay_checks_every_journal_and_finds_a_book_wherever_it_was(venue):
    assert [line.split(" of ")[1].split(" replay")[0] for line in venue("late early", "replay").splitlines()] == [
        "the market before the split",
        "partition index",
        "partition rest",
    ]

    def book(data, time):
        return venue(data, "replay", "--book", LATER_TEF, "--at", time)

    assert "in partition rest\nBids\n      6 @ 3.99" in book("moved", f"{FRIDAY}T12:00:00")
    assert "in partition index\nBids\n      6 @ 3.99" in book("moved", f"{MONDAY}T09:30:00")
    assert "      7 @ 3.99" in book("early late", f"{THURSDAY}T12:00:00")
    assert "traded on partition rest" in venue("late/index", "replay", "--book", LATER_TEF, code=1)


def test_journals_that_do_not_belong_together_are_refused(venue, tmp_path):
    assert "each hold a journal of partition index" in venue("moved late", "replay", code=1)
    assert "each hold a journal of a whole market" in venue("whole early", "replay", code=1)
    stranger = Floor(market=SMALL_MARKET)
    stranger.state.ledger.seed += 1
    save(Floor(snapshot=stranger.machine.snapshot(0)), tmp_path / "other")
    assert "hold journals of different markets" in venue(f"late {tmp_path / 'other'}", "replay", code=1)

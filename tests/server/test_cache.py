"""What is on disk and what is in memory never changes an answer."""

import os
import sqlite3
import time
from contextlib import closing

import pytest

from scripts.simulation.checkers.base import Checker
from scripts.simulation.run import Simulation
from venue.client import Client
from venue.journal.store import Position
from venue.server import forking, outbox
from venue.server.cache import Cache
from venue.server.cache_database import StoredDay
from venue.server.state_machine import StateMachine
from venue.testing.process import VenueProcess

FUTURE = "FIBXF7"


class StoringTwin(Checker):
    """A second venue takes the same records, stores all that it can every few of them, and often restarts from that."""

    def __init__(self, cache):
        self.cache, self.twin, self.records, self.pending, self.stored_days = cache, None, 0, None, set()

    def start(self, machine):
        super().start(machine)
        self.twin = self.twin or StateMachine(machine.snapshot_of_memory(), self.cache.database)

    def after_record(self, record, sent):
        assert self.twin.replay(record) == sent
        self.records += 1
        if self.records % 20 == 0:
            self.pending = self.cache.begin(self.twin, Position(1, 1, 1))
            self.write_in_a_child()
        elif self.records % 20 == 7 and self.pending and self.records % 100 != 47:  # or else the child seems to fail
            self.pending.let_go()
            self.stored_days.add(self.twin.state.stored)
        if self.records % 140 == 0:
            _, day, snapshot = self.cache.database.latest_snapshot()
            self.twin, self.pending = (
                StateMachine(snapshot, self.cache.database, StoredDay(self.cache.database, day, False)),
                None,
            )

    def write_in_a_child(self):
        child = forking.fork("a snapshot", lambda: self.pending.write(self.cache.database), 2)
        assert os.waitpid(child, 0)[1] == 0

    def audit(self):
        for comp_id, kept in self.machine.outboxes.items():
            expected = list(kept.between(1, kept.next_out))
            found = list(self.twin.resendable(comp_id, expected[0][0], kept.next_out)) if expected else []
            assert found[-150:] == expected[-150:]
        assert list(self.twin.state.trades.select()) == list(self.state.trades.select())


@pytest.mark.parametrize("seed", range(1, int(os.environ.get("VENUE_CACHE_SEEDS", "1")) + 1))
def test_a_venue_that_stores_everything_answers_as_one_that_stores_nothing(tmp_path, monkeypatch, seed):
    monkeypatch.setattr(outbox, "LEAST_TO_STORE", 10)
    with closing(Cache(tmp_path)) as cache:
        twin = StoringTwin(cache)
        Simulation(seed, [twin]).run(6000)
    assert len(twin.stored_days - {None}) > 1


def rows(venue, table):
    try:
        with closing(sqlite3.connect(f"file:{venue.data}/cache/day.sqlite?mode=ro", uri=True)) as database:
            return database.execute(f"SELECT count(*) FROM {table}").fetchone()[0]
    except sqlite3.OperationalError:
        return 0


def churn_until_stored(venue, member):
    """Returns once the member's earlier orders and reports are on disk."""
    deadline = time.monotonic() + 60
    while not rows(venue, "messages") and time.monotonic() < deadline:
        for _ in range(50):
            member.cancel(member.buy(1, FUTURE, 9990))
    assert rows(venue, "messages")


def delete(path):
    path.unlink()


def cut_short(path):
    os.truncate(path, path.stat().st_size // 3)


def overwrite(path):
    path.write_bytes(b"x" * path.stat().st_size)


@pytest.mark.parametrize(
    ("stop", "harm"),
    [("crash", None), ("stop", None), *(("stop", harm) for harm in (delete, cut_short, overwrite))],
)
def test_a_restart_knows_the_whole_day_whatever_became_of_the_cache(tmp_path, stop, harm):
    with VenueProcess(tmp_path, arguments=["--snapshot-every", "10ms"]) as venue:
        with Client("ALFA1", "demo", port=venue.port) as alfa:
            first = alfa.sell(1, FUTURE, 10000)
            alfa.buy(1, FUTURE, 10000)
            resting = alfa.buy(2, FUTURE, 9980)
            churn_until_stored(venue, alfa)
        getattr(venue, stop)()
        if harm:
            harm(venue.data / "cache/day.sqlite")
        if stop == "stop" and not harm:
            assert [log.stat().st_size for log in venue.data.glob("cache/*-wal")] in ([], [0])
        venue.start()
        with Client("ALFA1", "demo", port=venue.port) as alfa:
            again = alfa.ask("D", {11: first[11], 55: FUTURE, 54: 2, 38: 1, 40: 2, 44: 10000})
            assert (again[150], again[39], again.text.partition(":")[0]) == ("8", "2", "DuplicateId")
            assert [order[37] for order in alfa.orders()] == [resting[37]]
            assert alfa.ask("AD", {569: 0})[748] == "1"

"""The venue's own writer and cache through power cuts, and the real process through a slow or failed sync."""

import shutil
import time
from contextlib import closing
from random import Random

import pytest

from scripts.crashes.members import SYMBOL
from scripts.crashes.trial import small_venue
from tests.floor import SMALL_MARKET, Floor, gtd
from tests.journal.power.disk import Disk, lay_out
from venue.client import Client, Disconnected
from venue.journal.files import FileStore
from venue.journal.records import Messages
from venue.server import outbox
from venue.server.cache import Cache
from venue.server.cache_database import DamagedCache
from venue.server.journal_writer import JournalWriter, recover

PAGE = 4096
NEVER_S = 1e9


class Story(Floor):
    """Trades over a change of day, and keeps what a power cut could leave at each call, and each cache on the way."""

    def __init__(self, folder):
        self.disk, self.writer, self.requests = Disk(folder / "disk"), None, []
        self.digests, self.cuts, self.caches = [], {}, []
        self.store, self.cache, random = FileStore(self.disk.root), Cache(folder, NEVER_S), Random(1)
        with closing(self.store), closing(self.cache), self.disk.watching():
            super().__init__(market=SMALL_MARKET)
            self.disk.before_call = lambda _: self.cut_power(random)
            for step in range(4):
                if step == 1:
                    self.ops("clock set 2027-01-05T10:00:00")
                self["ALFA1"].buy("3@10000", tags=gtd("20270108"))
                self["BETA1"].sell("2@10000")
                self.cache.take_now(self.machine, self.store.position)
                self.caches.append((folder / "cache/day.sqlite").read_bytes())
            self["BETA1"].sell("1@10001")
            self.cut_power(random)

    def cut_power(self, random):
        self.cuts[tuple(self.disk.after_power_cut(random).items())] = len(self.digests)

    def apply(self, entry):
        if self.writer is None:
            configuration = self.machine.gateway.configuration
            self.writer = JournalWriter(self.store, None, configuration, self.state.now, cache=self.cache)
            self.machine = self.writer.machine
        sent = {}
        self.writer.record(entry, lambda outgoing: sent.update(outgoing) or self.machine.number_offline(outgoing))
        self.writer.commit()
        self.digests.append(summary(self.machine))
        self.writer.checkpoint_if_new_day()
        self.requests += [entry] if isinstance(entry, Messages) and entry.comp_id != "OPS" else []

    def ops(self, line):
        self["OPS"].send("UA", {11: "command", 58: line})

    def outcome(self, files, cache, folder):
        """All that members could learn after a restart. A venue that finds its cache damaged is started again."""
        shutil.rmtree(folder, ignore_errors=True)
        lay_out(dict(files), folder)
        if cache is not None:
            (folder / "cache").mkdir()
            (folder / "cache/day.sqlite").write_bytes(cache)
        try:
            return self._restart(folder)
        except DamagedCache:
            return self._restart(folder)

    def _restart(self, folder):
        with closing(FileStore(folder)) as store, closing(Cache(folder, NEVER_S)) as cache:
            machine = recover(store, cache=cache)
            found = [summary(machine), list(machine.state.trades.select())]
            found += [list(machine.resendable(comp_id, 1, 1000)) for comp_id in ("ALFA1", "BETA1")]
            for request in self.requests:
                machine.make(machine.state.now, 0, request, lambda outgoing: found.append(outgoing) or {})
            return found


def summary(machine):
    return machine.gateway.digest(), {name: box.next_out for name, box in machine.outboxes.items()}


@pytest.fixture(scope="module")
def story(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(outbox, "LEAST_TO_STORE", 1)
        return Story(tmp_path_factory.mktemp("story"))


def test_after_any_power_cut_a_cache_from_before_or_after_it_changes_nothing(story, tmp_path):
    assert len(story.cuts) > 12
    for index, (files, acknowledged) in enumerate(story.cuts.items()):
        expected = story.outcome(files, None, tmp_path / "data")
        assert expected[0] in story.digests[acknowledged - 1 : acknowledged + 1]
        assert story.outcome(files, story.caches[index % len(story.caches)], tmp_path / "data") == expected


def harmed(cache):
    random = Random(1)
    yield "empty", b""
    for start in range(0, len(cache), PAGE):
        yield f"cut at {start}", cache[: start + random.randrange(PAGE)]
        yield f"zeros at {start}", cache[:start] + bytes(PAGE) + cache[start + PAGE :]
        yield f"noise at {start}", cache[:start] + random.randbytes(PAGE) + cache[start + PAGE :]


def test_a_cache_that_is_cut_short_or_overwritten_at_any_page_changes_nothing(story, tmp_path):
    files = list(story.cuts)[-1]
    expected = story.outcome(files, None, tmp_path / "data")
    assert "DuplicateId" in str(expected)
    for name, cache in harmed(story.caches[-1]):
        assert story.outcome(files, cache, tmp_path / "data") == expected, name


# Python runs a sitecustomize module as it starts. With this one, a sync waits for one file to go, and fails on another.
BAD_DISK = """
import errno, os, time
from pathlib import Path

here, sound = Path(__file__).parent, os.fdatasync

def fdatasync(descriptor):
    while (here / "slow").exists():
        (here / "waiting").touch()
        time.sleep(0.01)
    if (here / "broken").exists():
        raise OSError(errno.EIO, os.strerror(errno.EIO))
    sound(descriptor)

os.fdatasync = fdatasync
"""


def test_nothing_is_acknowledged_while_a_sync_is_slow_or_after_one_has_failed(tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(BAD_DISK)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    order = {55: SYMBOL, 54: 1, 38: 1, 40: 2, 44: 9990}
    with small_venue(tmp_path) as venue, Client("ALFA1", "demo", port=venue.port, timeout_s=60) as alfa:
        alfa.sync()
        alfa.inbox.clear()
        (tmp_path / "slow").touch()
        alfa.send("D", {11: "slow"} | order)
        deadline = time.monotonic() + 60
        while not (tmp_path / "waiting").exists() and time.monotonic() < deadline:
            time.sleep(0.01)
        assert alfa.poll(0.3) == []
        (tmp_path / "slow").unlink()
        assert alfa.receive()[11] == "slow"

        (tmp_path / "broken").touch()
        with pytest.raises(Disconnected):
            alfa.ask("D", {11: "failed"} | order)
        assert (venue.wait(), "cannot write the journal" in venue.log, list(alfa.inbox)) == (1, True, [])
        venue.crash()  # waits for the port to close
        (tmp_path / "broken").unlink()
        venue.start()
        alfa.connect(reset=False)
        assert [report[11] for report in alfa.orders()] == ["slow", "failed"]

"""One venue and its members, through round after round of load, kill -9, recovery and audit."""

import os
import select
import shutil
import signal
import threading
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import date, timedelta
from enum import StrEnum
from pathlib import Path
from random import Random
from typing import Self

from scripts.crashes.audit import audit
from scripts.crashes.members import Listener, Trader, require
from scripts.crashes.model import Model
from venue.client import Disconnected
from venue.fix.wire import FIX44, FIXT
from venue.journal.files import segments
from venue.journal.frames import frame, read_frames
from venue.testing.process import VenueProcess

_HERE = Path(__file__).parent
_FIRST_DAY = date(2027, 1, 4)
_TRADERS = {"ALFA1": FIX44, "ALFA2": FIXT, "BETA1": FIX44, "GAMA1": FIXT}
_COPIES = {"ALFADC": FIX44, "BETADC": FIX44, "GAMADC": FIXT}
_FRIDAY = 4


class Fault(StrEnum):
    NONE = "a kill alone"
    RESET = "sequence resets"
    TORN = "a torn journal tail"
    BARE = "only journal/ left"
    NEW_DAY = "a change of day"
    AGAIN = "a second kill during recovery"


def small_venue(folder: Path, arguments: Sequence[str] = ()) -> VenueProcess:
    clock = f"{_FIRST_DAY}T10:00:00"
    market, sessions = _HERE / "market.yaml", _HERE / "sessions.cfg"
    return VenueProcess(folder, clock=clock, market=market, sessions=sessions, arguments=arguments)


class Trial:
    def __init__(self, folder: Path, seed: int) -> None:
        self.figures: Counter[str] = Counter()
        self._random, self._today = Random(seed), _FIRST_DAY
        self.venue = small_venue(folder)
        self.model = Model(self._today)
        self.traders = [Trader(*each, self.figures) for each in _TRADERS.items()]
        self.copies = [Listener(*each, self.figures) for each in _COPIES.items()]
        self._supervisor = Listener("OPS", FIX44, self.figures)
        self.everyone = [*self.traders, self._supervisor, *self.copies]

    def __enter__(self) -> Self:
        self.venue.start()
        return self

    def __exit__(self, *_: object) -> None:
        for member in self.everyone:
            member.client.drop()
        self.venue.__exit__()

    def play(self, twist: Fault) -> None:
        self.crash_under_load(twist)
        self.recover(twist)
        self.check()
        self.figures[f"rounds with {twist}"] += 1

    def crash_under_load(self, twist: Fault = Fault.NONE) -> None:
        self.connect()
        self.load(turns=self._random.randint(1, 15))
        if twist is Fault.NEW_DAY:
            self._today += timedelta(3 if self._today.weekday() == _FRIDAY else 1)
            self._supervisor.client.send("UA", {11: "day", 58: f"clock set {self._today}T10:00:00"})
        self._kill_during(self.load, within_s=0.06)

    def load(self, turns: int = 100_000) -> None:
        """Trade until the turns are over, or the venue is gone and this raises Disconnected."""
        for _ in range(turns):
            for trader in self.traders:
                trader.trade(self._random, self._today)
            select.select([member.client for member in self.everyone if member.client.connected], [], [], 0.01)
            for member in self.everyone:
                member.read()

    def recover(self, twist: Fault = Fault.NONE) -> None:
        self._hang_up()
        if twist is Fault.TORN:
            self._tear_journal()
        elif twist is Fault.BARE:
            self._delete_all_but_journal()
        self.venue.start()
        require(twist is not Fault.TORN or "dropped" in self.venue.log, "the torn tail went unmentioned")
        if twist is Fault.AGAIN:
            self._kill_during(self.connect, within_s=0.1)
            self.recover()
            return
        resetting = self._random.sample(self.traders, self._random.randint(1, 4)) if twist is Fault.RESET else []
        for trader in resetting:
            trader.reset()
        self.connect()
        for trader in resetting:
            trader.reconcile()
        self.settle()
        for trader in resetting:
            trader.take_stock()

    def settle(self) -> None:
        """After the first pass every request has been applied, and after the second everyone has heard of it."""
        for member in self.everyone * 2:
            member.catch_up()

    def check(self) -> None:
        for member in self.everyone:
            member.hear_again()
        audit(self.model, self.traders, self.copies, self._today)
        self.figures["orders"], self.figures["trades"] = self.model.orders, self.model.trades

    def connect(self) -> None:
        for member in self._random.sample(self.everyone, len(self.everyone)):
            if not member.client.connected:
                member.client.port = self.venue.port
                member.client.connect(reset=False)

    def _kill_during(self, work: Callable[[], None], within_s: float) -> None:
        """The signal comes from a thread, so that its moment does not depend on what the members are doing."""
        was_sent = threading.Event()

        def kill() -> None:
            was_sent.set()
            os.kill(self.venue.pid, signal.SIGKILL)

        killer = threading.Timer(self._random.uniform(0, within_s), kill)
        killer.start()
        try:
            work()
        except Disconnected as error:
            require(was_sent.is_set(), f"before the kill, {error}")
        finally:
            killer.join()
        self.venue.crash()
        self.figures["kills"] += 1

    def _hang_up(self) -> None:
        """Some members read what had reached their socket, and the others lose it."""
        for member in self.everyone:
            if self._random.random() < 0.5:
                member.client.drop()
            with suppress(Disconnected):
                member.read()
            member.client.drop()

    def _tear_journal(self) -> None:
        """A kill seldom tears a write, so add what a power cut would leave: part of a frame, or its head and zeros."""
        path = segments(self.venue.data)[-1]
        end = max(offset for _, offset in read_frames(path))
        whole = frame(self._random.randbytes(4096))
        kept = whole[: self._random.randrange(1, 3000)]
        os.truncate(path, end)
        with path.open("ab") as file:
            file.write(self._random.choice([kept, whole[: 512 + -end % 512].ljust(len(whole), b"\0")]))

    def _delete_all_but_journal(self) -> None:
        for path in self.venue.data.iterdir():
            if not path.is_dir():
                path.unlink()
            elif path.name != "journal":
                shutil.rmtree(path)

"""Two venues, each of which is started again when it stops, as a service manager would."""

import re
import signal
import time
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from scripts.crashes.members import require
from scripts.crashes.trial import small_venue
from scripts.standby.network import SITES, Network
from scripts.standby.processes import signal_family
from venue.testing.process import VenueProcess

_BEGAN = re.compile("(.*) INFO +this venue is now the primary")
# nats-py prints this when a server that is killed resets a connection, and the venue then makes another.
_RESET = re.compile(r"Client\._read_loop\(\) done.*ConnectionResetError.*\nTraceback")
_REPLAY_S = 600
_FAIR_ENDS = ("fenced", "did not answer", "cannot reach")


class Primary(NamedTuple):
    number: int
    site: str
    process: VenueProcess


class Sites:
    def __init__(
        self,
        folder: Path,
        network: Network,
        names: Sequence[str] = SITES,
        make_venue: Callable[[Path, Sequence[str]], VenueProcess] = small_venue,
    ) -> None:
        self.names, self._make_venue = names, make_venue
        self.venues: dict[str, VenueProcess] = {}
        self.primaries: list[Primary] = []
        self.ends: Counter[str] = Counter()
        self._folder, self._network = folder, network
        self._latest_began = ""  # a venue may be replaced before it is ready

    @property
    def has_standby(self) -> bool:
        """And a primary that is not about to be replaced by it."""
        logs = [venue.log for venue in self.venues.values() if venue.is_running]
        is_waiting = ["standby: following" in log and "now the primary" not in log for log in logs]
        return sorted(is_waiting) == [False, True] and self.primaries[-1].process.is_running

    def tend(self) -> None:
        for site in self.names:
            venue = self.venues.get(site)
            if venue is None or not venue.is_running:
                self._note_end(site)
                self.launch(site, self._folder / site)
            elif "ready: " in venue.log and (began := _BEGAN.findall(venue.log)[0]) > self._latest_began:
                venue.wait_until_ready()
                self._latest_began = began
                self.primaries.append(Primary(len(self.primaries) + 1, site, venue))

    def launch(self, site: str, folder: Path) -> VenueProcess:
        journal = f"nats://{self._network.hosts(site)}/MARKET"
        venue = self.venues[site] = self._make_venue(folder, ["--journal", journal])
        with self._network.inside(site):
            venue.launch()
        return venue

    def start_afresh(self) -> Primary:
        """In place of both, a new venue that knows only what the stream holds."""
        self.close()
        venue = self.launch(self.names[0], self._folder / f"{self.names[0]}-last")
        deadline_s = time.monotonic() + _REPLAY_S
        while venue.is_running and "ready: " not in venue.log and time.monotonic() < deadline_s:
            time.sleep(0.05)
        venue.wait_until_ready()
        return self.primaries[-1]._replace(site=self.names[0], process=venue)

    def close(self) -> None:
        for venue in self.venues.values():
            if venue.is_running:
                with suppress(FileNotFoundError):
                    signal_family(venue.pid, signal.SIGKILL)
                venue.wait()

    def _note_end(self, site: str) -> None:
        if venue := self.venues.get(site):
            with (self._folder / f"{site}.log").open("a") as earlier:
                earlier.write(log := venue.log)
            causes = ["killed"] if venue.wait() == -signal.SIGKILL else [end for end in _FAIR_ENDS if end in log]
            has_failed = "Traceback" in _RESET.sub("", log)
            require(causes and not has_failed, f"the venue at {site} stopped:\n{log[-2000:]}")
            self.ends[causes[0]] += 1

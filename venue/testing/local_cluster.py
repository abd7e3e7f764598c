"""A split market on one machine, tended as a service manager would: what ends is started again."""

import os
import signal
import subprocess
import sys
import time
from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from enum import StrEnum
from pathlib import Path

from venue.errors import VenueError
from venue.server.child_process import Restarts
from venue.server.forking import die_with_parent
from venue.testing.nats_cluster import Cluster

STREAM = "MARKET"
_STOP_S = 15
_TAIL_BYTES = 2000


class Role(StrEnum):
    STARTING = "starting venue"
    STANDBY = "standby"
    PRIMARY = "primary"


class Venue:
    """One `venue run`. It says on its standard output what it has become, and the rest goes to its log."""

    def __init__(self, partition: str, data: Path, arguments: Sequence[str]) -> None:
        self.partition, self.data, self.role = partition, data, Role.STARTING
        self.log = data.with_suffix(".log")
        command = [sys.executable, "-P", "-m", "venue", "run", f"--partition={partition}", f"--data={data}", *arguments]
        with self.log.open("ab") as log:
            self._log_start = log.tell()
            # In a group of its own, so that a Ctrl-C does not make the standbys take over.
            self.process = subprocess.Popen(
                command,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=log,
                process_group=0,
                preexec_fn=die_with_parent,
            )
        assert self.process.stdout is not None, "it is a pipe"
        self._output = self.process.stdout
        os.set_blocking(self._output.fileno(), False)

    def has_new_role(self) -> bool:
        before = self.role
        for line in (self._output.read() or b"").splitlines():
            self.role = {b"ready": Role.PRIMARY, b"standby": Role.STANDBY}.get(line.partition(b":")[0], self.role)
        return self.role is not before

    def last_words(self) -> str:
        """The error that it stopped with, if it gave one."""
        with self.log.open("rb") as log:
            log.seek(max(self._log_start, self.log.stat().st_size - _TAIL_BYTES))
            return f"\n{log.read().decode(errors='replace')}".partition("\nvenue: ")[2].strip()

    def close(self, within_s: float = 0) -> None:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(within_s)
        self.process.kill()
        self.process.wait()
        self._output.close()


class LocalCluster:
    def __init__(
        self, folder: Path, nats: Cluster, arguments: Mapping[str, Sequence[str]], say: Callable[[str], None]
    ) -> None:
        """`arguments` are each partition's for `venue run`. Its two venues share them, and so their ports."""
        self.url, self.is_ready = nats.url(STREAM), False
        self._nats, self._say = nats, say
        self._arguments = {name: [f"--journal={self.url}", *own] for name, own in arguments.items()}
        self._servers = list(range(len(nats.servers)))  # those that are still tended
        self._restarts: defaultdict[object, Restarts] = defaultdict(Restarts)
        self._venues = [
            Venue(name, folder / f"{name}-{site}", self._arguments[name]) for name in arguments for site in "ab"
        ]

    def pid(self, partition: str, role: Role) -> int:
        """0 if it has none."""
        return next((one.process.pid for one in self._venues if (one.partition, one.role) == (partition, role)), 0)

    def tend(self) -> None:
        """Call it several times a second."""
        for index in list(self._servers):
            self._tend_server(index)
        for venue in list(self._venues):
            if venue.process.poll() is not None:
                self._replace(venue)
        for venue in self._venues:
            if venue.has_new_role() and self.is_ready:
                deed = "has taken over as the primary" if venue.role is Role.PRIMARY else "is the standby"
                self._say(f"{venue.partition}: process {venue.process.pid} {deed}")
        self.is_ready |= all(self.pid(name, role) for name in self._arguments for role in (Role.PRIMARY, Role.STANDBY))

    def close(self) -> None:
        """The standbys go first, or they would take over."""
        for are_primaries in (False, True):
            venues = [venue for venue in self._venues if (venue.role is Role.PRIMARY) == are_primaries]
            for venue in venues:
                venue.process.terminate()
            deadline_s = time.monotonic() + _STOP_S
            for venue in venues:
                venue.close(max(deadline_s - time.monotonic(), 0))

    def _tend_server(self, index: int) -> None:
        if (server := self._nats.servers[index]).poll() is None:
            return
        words = f"NATS server n{index}, process {server.pid}, {_how_it_ended(server.returncode)}"
        if not self.is_ready:
            raise VenueError(f"{words}; see {self._nats.log(index)}")
        if self._restarts[index].take_one():
            self._nats.restart(index)
            self._say(f"{words}; it starts again as process {self._nats.servers[index].pid}")
        else:
            self._servers.remove(index)
            self._say(f"{words}; it has ended too often to be started again, so see {self._nats.log(index)}")

    def _replace(self, venue: Venue) -> None:
        name, cause = venue.partition, venue.last_words()
        words = f"{name}: the {venue.role}, process {venue.process.pid}, {_how_it_ended(venue.process.returncode)}"
        words += f" ({cause})" if cause else ""
        venue.close()
        self._venues.remove(venue)
        # On a busy machine, one of a pair may take over from the other as they start.
        if not (self.is_ready or cause.startswith("fenced")):
            raise VenueError(f"{words}; see {venue.log}")
        if self._restarts[venue.data].take_one():
            self._venues.append(new := Venue(name, venue.data, self._arguments[name]))
            self._say(f"{words}; process {new.process.pid} starts in its place")
        elif self.is_ready and any(other.partition == name for other in self._venues):
            self._say(f"{words}; it has ended too often to be started again, so see {venue.log}")
        else:
            raise VenueError(f"{words}, and the partition's venues have ended too often; see {venue.log}")


def _how_it_ended(code: int) -> str:
    return f"ended with exit code {code}" if code >= 0 else f"ended by signal {-code} ({signal.strsignal(-code)})"

"""A venue in a process of its own, on a free loopback port."""

import os
import re
import signal
import socket
import subprocess
import sys
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Self

from venue.errors import VenueError

TIMEOUT_S = 60
_READY = re.compile(
    r"^ready: FIX on 127\.0\.0\.1:(\d+)(?:, console on ([^\s,]+))?(?:, partition \w+)?(?:, faults allowed)?\n",
    re.MULTILINE,
)


class VenueProcess:
    """Runs `venue run` for the length of a `with` block. `clock=None` leaves the venue on the wall clock."""

    _process: subprocess.Popen[bytes]

    def __init__(
        self,
        folder: Path,
        *,
        clock: str | None = "2027-01-04T10:00:00",
        market: Path | None = None,
        sessions: Path | None = None,
        console: bool = False,
        arguments: Sequence[str] = (),
    ) -> None:
        self.port = 0
        self.console_url = ""
        self.data = folder / "data"
        self._log_file = folder / "venue.log"
        options = {"--data": self.data, "--manual-clock": clock, "--market": market, "--sessions": sessions}
        self._options = [str(word) for option in options.items() if option[1] is not None for word in option]
        self._options += ["--console-port", "auto" if console else "0", *arguments]

    def __enter__(self) -> Self:
        self.start()
        return self

    def __exit__(self, *_: object) -> None:
        if self._process.poll() is None:
            self.stop()

    @property
    def pid(self) -> int:
        return self._process.pid

    @property
    def is_running(self) -> bool:
        return self._process.poll() is None

    @property
    def log(self) -> str:
        """All that the venue has printed since its latest start."""
        return self._log_file.read_text(errors="replace")

    def start(self) -> None:
        """Returns once the venue listens. A restart keeps the port and the data."""
        self.launch()
        self.wait_until_ready()

    def launch(self) -> None:
        """Start the process without waiting, as for a standby."""
        command = [sys.executable, "-P", "-m", "venue", "run", "--port", str(self.port)]
        self._log_file.parent.mkdir(parents=True, exist_ok=True)
        # With that variable, a test's venue would join a real market as its standby.
        environment = {name: value for name, value in os.environ.items() if name != "VENUE_JOURNAL"}
        with self._log_file.open("wb") as log:
            self._process = subprocess.Popen(
                command + self._options, stdin=subprocess.DEVNULL, stdout=log, stderr=log, env=environment
            )

    def wait_until_standing_by(self) -> None:
        if not _wait_until(lambda: "standby: following" in self.log):
            raise VenueError(f"the venue did not become a standby:\n{self.log}")

    def wait_until_ready(self) -> None:
        _wait_until(lambda: self._process.poll() is not None or _READY.search(self.log))
        ready = _READY.search(self.log)
        if ready is None:
            self._process.kill()
            raise VenueError(f"the venue did not start (exit code {self._process.wait()}):\n{self.log}")
        self.port, self.console_url = int(ready[1]), ready[2] or ""

    def stop(self) -> int:
        """Sends SIGTERM and returns the exit code."""
        return self._end(signal.SIGTERM)

    def wait(self) -> int:
        """The exit code of a venue that stops by itself."""
        return self._process.wait(TIMEOUT_S)

    def crash(self) -> None:
        self._end(signal.SIGKILL)

    def _end(self, how: signal.Signals) -> int:
        self._process.send_signal(how)
        try:
            code = self._process.wait(TIMEOUT_S)
        except subprocess.TimeoutExpired:
            self._process.kill()
            self._process.wait()
            raise VenueError(f"the venue was still running {TIMEOUT_S} s after {how.name}:\n{self.log}") from None
        # The front door is a process of its own, and may outlive the venue by a moment.
        if not _wait_until(self._port_is_closed):
            raise VenueError(f"port {self.port} is still open after the venue ended:\n{self.log}")
        return code

    def _port_is_closed(self) -> bool:
        with socket.socket() as probe:
            return probe.connect_ex(("127.0.0.1", self.port)) != 0


def _wait_until(condition: Callable[[], object]) -> bool:
    deadline = time.monotonic() + TIMEOUT_S
    while not condition():
        if time.monotonic() > deadline:
            return False
        time.sleep(0.02)
    return True

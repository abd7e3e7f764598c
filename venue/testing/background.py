"""The demo's simulated members, trading in a test's market."""

from contextlib import suppress
from threading import Event, Thread

from venue.client import Disconnected
from venue.demo.activity import SimulatedMembers

COMP_IDS = ("SIMA1", "SIMB1", "SIMC1", "SIMD1")


class Background:
    def __init__(self, port: int, seed: int) -> None:
        self.seed, self.members = seed, SimulatedMembers(port, seed)
        self._should_stop = Event()
        self._thread: Thread | None = None
        self._failure: Exception | None = None

    def start(self, steps_a_second: float) -> None:
        self.pause()
        self._should_stop.clear()
        self._thread = Thread(target=self._run, args=(1 / steps_a_second,), daemon=True)
        self._thread.start()

    def pause(self) -> None:
        self._should_stop.set()
        if self._thread is not None:
            self._thread.join()
        if failure := self._failure:
            self._failure = None
            raise failure

    def close(self) -> None:
        try:
            self.pause()
        finally:
            for member in self.members.members:
                member.client.drop()

    def _run(self, pause_s: float) -> None:
        try:
            while not self._should_stop.wait(pause_s):
                with suppress(Disconnected):  # the test has crashed the venue, and may start it again
                    self.members.step()
        except Exception as error:
            self._failure = error

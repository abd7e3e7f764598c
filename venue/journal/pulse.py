"""Tells standbys that the primary lives, from a process of its own, so that a long turn does not look like death.

A thread would not do: encoding a snapshot or collecting garbage holds the interpreter's lock for seconds. The pulse is
a plain NATS message that no disk holds up. It decides only when a standby tries to take over, never who may write.
"""

import asyncio
import os
import select
import signal
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from nats.errors import Error as NatsError

from venue.journal.servers import Address, Servers

GONE = b" gone"
_EVERY_S = 0.05
_START_S = 10
BLOCKED_S = 10
BUSY_S = 300  # of processor time, since a busy machine can stretch a turn tenfold
TICKS_A_SECOND = os.sysconf("SC_CLK_TCK")


def subject(address: Address) -> str:
    """One word longer than the stream's subjects, so that it is not stored."""
    return f"{address.stream}.pulse.now"


class Pulse:
    """The venue's end. The process is started early, and is silent until the first `touch`."""

    def __init__(self, url: str, writer: str) -> None:
        self._greeting = f"{os.getpid()} {writer} {url}\n".encode()  # not as arguments, which anyone can list
        self._start()

    @property
    def is_ready(self) -> bool:
        return self._process.poll() is None and self._has_spoken(0)

    def wait_until_ready(self) -> None:
        """A venue that became the primary before then would look dead while it opened."""
        self._has_spoken(_START_S)

    def touch(self) -> None:
        """Says that the loop still turns."""
        if self._process.poll() is not None and time.monotonic() - self._started_s > _START_S:
            self.close()
            self._start()
        with suppress(BlockingIOError, BrokenPipeError):
            os.write(self._pipe, b".")

    def close(self) -> None:
        self._process.kill()
        self._process.communicate()
        os.close(self._pipe)

    def _has_spoken(self, within_s: float) -> bool:
        assert self._process.stdout is not None, "it is a pipe"
        poller = select.poll()
        poller.register(self._process.stdout, select.POLLIN)
        return bool(poller.poll(1000 * within_s))

    def _start(self) -> None:
        far_end, self._pipe = os.pipe()
        os.write(self._pipe, self._greeting)
        os.set_blocking(self._pipe, False)
        self._process = subprocess.Popen([sys.executable, "-P", "-m", __name__], stdin=far_end, stdout=subprocess.PIPE)
        self._started_s = time.monotonic()
        os.close(far_end)


class Watch:
    """Judges the venue's process. One that is stopped, blocked or in an endless loop gets no pulse."""

    def __init__(self) -> None:
        self._ticks_at_touch: int | None = None
        self._worked_s, self._ticks = 0.0, 0

    def is_well(self, now_s: float, was_touched: bool, stat: str) -> bool:
        """`stat` is the text of /proc/PID/stat."""
        state, *figures = stat.rpartition(")")[2].split()
        ticks = int(figures[10]) + int(figures[11])
        if was_touched:
            self._ticks_at_touch = ticks
        if was_touched or ticks != self._ticks:
            self._worked_s, self._ticks = now_s, ticks
        if self._ticks_at_touch is None or state in "Tt":
            return False
        return now_s - self._worked_s < BLOCKED_S and ticks - self._ticks_at_touch < BUSY_S * TICKS_A_SECOND


async def _beat(venue: int, writer: bytes, address: Address) -> None:
    servers, watch = Servers(address.urls, asyncio.get_running_loop()), Watch()

    async def say(words: bytes) -> None:
        for client in servers.connected():
            with suppress(NatsError):
                await client.publish(subject(address), words)
        await asyncio.sleep(_EVERY_S)

    while os.getppid() == venue and not servers.connected():
        await asyncio.sleep(0.01)
    with suppress(BrokenPipeError):
        os.write(1, b"ready")
    # The pipe's end would not tell: a forked child of the venue may still hold it.
    while os.getppid() == venue:
        was_touched, is_well = False, False
        with suppress(BlockingIOError):
            was_touched = bool(os.read(0, 1 << 16))
        with suppress(FileNotFoundError, ProcessLookupError):
            is_well = watch.is_well(time.monotonic(), was_touched, Path(f"/proc/{venue}/stat").read_text())
        await (say(writer) if is_well else asyncio.sleep(_EVERY_S))
    await say(writer + GONE)
    await servers.close()


def _main() -> None:
    # A Ctrl-C reaches the whole process group, and the venue still has its last snapshot to write.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, signal.SIG_IGN)
    with open(0, "rb", buffering=0, closefd=False) as pipe:
        venue, writer, url = pipe.readline().removesuffix(b"\n").split(b" ", 2)
    os.set_blocking(0, False)
    asyncio.run(_beat(int(venue), writer, Address.parse(url.decode())))


if __name__ == "__main__":
    _main()

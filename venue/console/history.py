"""An order's history. `venue explain` replays the journal, so it runs in a process of its own, one at a time."""

import asyncio
import shlex
import sys
from contextlib import suppress
from typing import Annotated

from msgspec import Meta, Struct

from venue.console.protocol import Told

_LONGEST_S = 30
_MOST_BYTES = 1 << 16
_MOST_WAITING = 3

Name = Annotated[str, Meta(max_length=100, pattern=r"^[ -~\xa0-\xff]*$")]


class Wanted(Struct, frozen=True, forbid_unknown_fields=True):
    order: Name
    trader: Name = ""


class Histories:
    def __init__(self, data: str, is_split: bool = False) -> None:
        self._is_split = is_split
        self._data, self._turn, self._waiting = data, asyncio.Lock(), 0

    async def tell(self, wanted: Wanted) -> Told:
        if self._is_split:
            steps = f"venue export --journal URL --data copy\nvenue explain {shlex.quote(wanted.order)} --data copy"
            return Told(
                False, f"A split market's journals are in NATS, and a history is read from files. Run:\n{steps}"
            )
        if self._waiting >= _MOST_WAITING:
            return Told(False, "Other histories are being read. Try again in a moment.")
        self._waiting += 1
        try:
            async with asyncio.timeout(_LONGEST_S), self._turn:
                return await self._explain(wanted)
        except TimeoutError:
            return Told(False, f"The journal takes over {_LONGEST_S} s to read. Run: venue explain {wanted.order}")
        finally:
            self._waiting -= 1

    async def _explain(self, wanted: Wanted) -> Told:
        arguments = ["explain", f"--data={self._data}", f"--trader={wanted.trader}", "--", wanted.order]
        process = await asyncio.create_subprocess_exec(
            sys.executable, "-P", "-m", "venue", *arguments,
            stdin=asyncio.subprocess.DEVNULL, stdout=asyncio.subprocess.PIPE, stderr=asyncio.subprocess.STDOUT,
        )  # fmt: skip
        assert process.stdout is not None
        try:
            start = await process.stdout.readexactly(_MOST_BYTES)
            return Told(True, f"{start.decode(errors='replace')}\n... `venue explain` has the rest.")
        except asyncio.IncompleteReadError as whole:
            return Told(await process.wait() == 0, whole.partial.decode(errors="replace").rstrip())
        finally:
            with suppress(ProcessLookupError):
                process.kill()

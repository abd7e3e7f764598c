"""What the consoles of a split market know of each other, and what they ask. None of it holds a password."""

import time
from typing import Annotated, Literal, NamedTuple

from msgspec import Meta, Struct

SILENT_S = 2.5
_Short = Annotated[str, Meta(max_length=500)]


class Condition(Struct, frozen=True):
    """A partition, as its core sees it."""

    name: _Short
    market: list[str]  # the names of all the partitions
    trouble: str
    day: str
    underlyings: list[str]
    live_orders: int
    trades: int
    online: int
    waiting: int
    latest_alert: str


class Announcement(Struct, frozen=True):
    condition: Condition
    address: Annotated[str, Meta(pattern=r"^[0-9a-f]{16}(?!\n)$")]  # of this one console process
    since: int  # the wall time at which it began to serve


class Relayed(Struct, frozen=True):
    """A request that the sender's console has checked the login of."""

    comp_id: str
    operator: str
    route: str  # such as `GET /api/book`, or `view`
    given: bytes  # JSON


class Reply(Struct, frozen=True):
    status: int
    body: bytes


class Partition(Struct):
    """`unreachable` means that its console is not heard: it is down, cannot reach NATS, or has no console."""

    name: str
    state: Literal["up", "cut_off", "unreachable"]
    is_here: bool
    trouble: str = ""
    day: str | None = None
    underlyings: list[str] = []
    live_orders: int | None = None
    trades: int | None = None
    online: int | None = None
    waiting: int | None = None
    latest_alert: str = ""


class _Heard(NamedTuple):
    at_s: float
    announcement: Announcement


class Roll:
    """Who has been heard lately. It keeps only the partitions that this one's market names."""

    def __init__(self, here: str) -> None:
        self.here, self.names = here, [here]
        self._heard: dict[str, _Heard] = {}

    def note_own(self, announcement: Announcement) -> None:
        self.names = list(dict.fromkeys([*announcement.condition.market, self.here]))
        self._heard = {name: heard for name, heard in self._heard.items() if name in self.names}
        self._heard[self.here] = _Heard(time.monotonic(), announcement)

    def note(self, announcement: Announcement) -> None:
        """A primary that has been replaced may speak once more before it learns so."""
        name = announcement.condition.name
        known = self.find(name)
        if name in self.names and name != self.here and (known is None or announcement.since >= known.since):
            self._heard[name] = _Heard(time.monotonic(), announcement)

    def find(self, name: str) -> Announcement | None:
        heard = self._heard.get(name)
        return heard.announcement if heard and time.monotonic() - heard.at_s < SILENT_S else None

    def partitions(self) -> list[Partition]:
        return [self._partition(name) for name in self.names]

    def why_unreachable(self, name: str) -> str:
        if name == self.here:
            return "its venue does not answer"
        return "it is down or has no console, or NATS cannot be reached"

    def _partition(self, name: str) -> Partition:
        if (announcement := self.find(name)) is None:
            return Partition(name, "unreachable", name == self.here, self.why_unreachable(name))
        one = announcement.condition
        figures = one.live_orders, one.trades, one.online, one.waiting
        state: Literal["up", "cut_off"] = "cut_off" if one.trouble else "up"
        return Partition(
            name, state, name == self.here, one.trouble, one.day, one.underlyings, *figures, one.latest_alert
        )

"""What the console and the core say to each other, as JSON in the packets of `venue.door.link`.

SETUP goes to the console first, and again when a supervisor may have changed.
DATA carries a Question, and its answer comes back under the same number.
The console sends READY every second to show that it is alive, and NOTICE for a line of the log.
"""

from msgspec import Struct

from venue.door.link import Account
from venue.journal.records import ConsoleCommand


class Setup(Struct, frozen=True):
    supervisors: dict[str, Account]
    host: str


class ViewRequest(Struct, frozen=True, tag=True):
    """A view by its name. `key` says of what: a contract, an option series or a member."""

    view: str
    key: str = ""


class CommandRequest(Struct, frozen=True, tag=True):
    entry: ConsoleCommand


Question = ViewRequest | CommandRequest


class Timings(Struct):
    """A histogram. `counts` has a place for each of TIMING_BOUNDS_US, and one for what took longer."""

    counts: list[int]
    total_ns: int = 0


class Readings(Struct, frozen=True):
    counts: dict[str, int]
    levels: dict[str, int]
    phases: dict[str, int]
    timings: dict[str, Timings]


TIMING_BOUNDS_US = (50, 100, 250, 500, 1000, 2500, 5000, 10_000, 25_000, 100_000, 1_000_000)

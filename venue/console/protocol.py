"""What the console and the core say to each other, as JSON in the packets of `venue.door.packets`.

SETUP goes to the console first, and again when a supervisor may have changed.
DATA carries a Question, and its answer comes back under the same number.
The console sends READY every second to show that it is alive, and NOTICE for a line of the log.
"""

from typing import Annotated, Literal

from msgspec import Meta, Struct

from venue.door.link import Account, Tls
from venue.door.questions import TrafficQuestion, WireFault
from venue.journal.records import ConsoleCommand


class Site(Struct, frozen=True):
    host: str
    tls: Tls | None = None
    is_demo: bool = False
    partition: str = ""
    journal: str = ""  # a split market's NATS URL, which may hold a password


class Setup(Struct, frozen=True):
    supervisors: dict[str, Account]
    site: Site
    fix_port: int
    data: str


class ViewRequest(Struct, frozen=True, tag=True):
    """A view by its name. `key` says of what: a contract, an option series or a member."""

    view: str
    key: str = ""


class CommandRequest(Struct, frozen=True, tag=True):
    entry: ConsoleCommand


class ListRequest(Struct, frozen=True, tag=True):
    """For the API, which unlike a view is never answered from a cache."""

    what: Literal["book", "orders", "trades", "contracts", "connections"]
    scope: str = ""
    member: str = ""
    after: int = 0


class DoorRequest(Struct, frozen=True, tag=True):
    """Its answer is the door's, in MessagePack."""

    question: TrafficQuestion | WireFault


# It goes into a file of lines, in which # and ; can start a comment.
Word = Annotated[str, Meta(pattern=r"^(?![#;])[!-~]{0,64}(?!\n)$")]


class NewConnection(Struct, frozen=True, forbid_unknown_fields=True):
    """A connection to add. `comp_id` is its SenderCompID. Without a password any Logon will do, on loopback."""

    comp_id: Word
    target_comp_id: Word = "VENUE"
    version: Literal["FIX.4.2", "FIX.4.4", "FIX.5.0SP2", "FIXT.1.1"] = "FIX.4.4"
    role: Literal["trader", "drop_copy", "clearing_house", "supervisor"] = "trader"
    member: Word = ""
    trader: Word = ""
    password: Annotated[str, Meta(max_length=64)] = ""

    @property
    def identity(self) -> tuple[str, str, str]:
        return self.comp_id, self.target_comp_id, "FIXT.1.1" if self.version == "FIX.5.0SP2" else self.version


class SandboxRequest(Struct, frozen=True, tag=True):
    what: Literal["reset", "crash", "gap", "add"]
    supervisor: str
    connection: str = ""
    count: int = 0  # of numbers to skip, or of milliseconds to stay down
    new: NewConnection | None = None


Question = ViewRequest | CommandRequest | ListRequest | DoorRequest | SandboxRequest


class Told(Struct, frozen=True):
    """The page's answer to something that it asked the console itself to do."""

    ok: bool
    answer: str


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

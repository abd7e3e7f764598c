"""What the partitions of a split market write to each other. docs/developing/partitions.md is the specification.

Letters are stored in the journal and in NATS by field name, so a new field needs a default.
"""

from msgspec import Struct

from venue.engine.terms.parcel import Parcel
from venue.market.connections import Connection
from venue.market.contracts import Contract
from venue.market.table_row import TableRow

CONTROL = "control"
"""The channel that every partition reads. Each of the others carries drop copies to one partition."""
RELOADED = "reloaded:"
"""How the outcome of a reload begins if it changed something."""


def copies_channel(home: str) -> str:
    return f"{home}_copies"


class _Content(Struct, frozen=True, omit_defaults=True):
    pass


class Founding(_Content, frozen=True, tag="founding"):
    """The market as a partition first had it. The first one in the channel counts, and any others are passed over."""

    market: str
    table: tuple[TableRow, ...]
    seed: int
    # What an unsplit market had done, for partitions that are added later.
    kills: dict[str, bool]
    suspensions: dict[str, str]
    limits: dict[str, str]
    iftl_limits: dict[str, dict[str, int]]
    last_number: int  # the highest OrderID, ExecID or name that it had given out


class Reload(_Content, frozen=True, tag="reload"):
    """Sessions are not in it, since they hold passwords. Each partition reads its own file."""

    market: str
    table: tuple[TableRow, ...]
    sender: str
    is_preview: bool


class CommandLine(_Content, frozen=True, tag="command"):
    by: Connection
    line: str


class Suspension(_Content, frozen=True, tag="suspension"):
    trader: str
    words: str


class Outcome(Struct, frozen=True):
    is_done: bool
    text: str


class Acted(_Content, frozen=True, tag="acted"):
    """What a partition made of a command or a reload."""

    origin: str
    number: int
    what: str
    outcome: Outcome


class Alert(_Content, frozen=True, tag="alert"):
    to: str  # the partition whose supervisors are told
    text: str


class Directory(_Content, frozen=True, tag="directory"):
    contracts: dict[str, list[Contract]]  # by underlying


class Handover(_Content, frozen=True, tag="handover"):
    to: str
    parcel: Parcel
    read_to: int  # the kills up to this place in the control channel have reached its orders


class Home(_Content, frozen=True, tag="home"):
    """The drop copies that have their home at the sender. Its own sessions file decides that, and no other's."""

    connections: list[Connection]


class Copies(_Content, frozen=True, tag="copies"):
    to: Connection  # a drop copy, as the sender knows it
    texts: list[str]


Content = Founding | Reload | CommandLine | Suspension | Acted | Alert | Directory | Handover | Home | Copies


class Letter(Struct, frozen=True):
    origin: str
    number: int  # counts the origin's letters in one channel, from 1
    time: int  # by the origin's clock
    content: Content

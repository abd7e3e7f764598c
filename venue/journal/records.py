"""What the journal holds, as MessagePack. docs/running/journal.md is the specification.

Requests are stored as the FIX text that members sent. That text is already a promised interface, so an old journal
stays readable for as long as old clients keep working.
"""

from msgspec import Struct

from venue.engine.terms.contract_day import Theoretical
from venue.journal.letters import Letter, Outcome, Reload
from venue.market.connections import Connection
from venue.market.table_row import TableRow


class _Entry(Struct, frozen=True, array_like=True, gc=False):
    pass


class Messages(_Entry, frozen=True, tag="messages"):
    comp_id: str
    texts: list[str]


class ConsoleCommand(_Entry, frozen=True, tag="operated"):
    """A command line from the console, by a named operator on a supervisor's account."""

    comp_id: str
    operator: str
    line: str


class LoggedOn(_Entry, frozen=True, tag="on"):
    comp_id: str
    cancel_on_disconnect: bool = False
    later_tags: bool = False


class LoggedOff(_Entry, frozen=True, tag="off"):
    comp_id: str


class Tick(_Entry, frozen=True, tag="tick"):
    """Nothing but the passing of time."""


class Reprice(_Entry, frozen=True, tag="reprice"):
    """Some contracts whose prices the pricing process has worked out again."""

    symbols: list[str]
    completes: str = ""  # the underlying, if these are the last that a command was waiting for


class Configuration(_Entry, frozen=True, tag="configuration"):
    market: str
    connections: tuple[Connection, ...]
    manual_clock: bool
    edition: int = 1  # of the rules; anything but an old journal gives CURRENT_EDITION
    table: tuple[TableRow, ...] = ()
    allows_faults: bool = False


class Reloaded(_Entry, frozen=True, tag="reloaded"):
    """The answer to a `reload` earlier in the batch. A Configuration comes between them if one was needed."""

    comp_id: str
    client_id: str  # empty for the console
    route: str
    is_done: bool
    text: str
    notice: str  # for every supervisor, if anything changed


class ReloadShared(_Entry, frozen=True, tag="shared"):
    """In a split market, the sequel to a `reload` earlier in the batch: the files go to every partition."""

    comp_id: str
    client_id: str  # empty for the console
    route: str
    reload: Reload


class Heard(_Entry, frozen=True, tag="heard"):
    """A letter that this partition has read, and so how far it has read in that channel."""

    channel: str
    place: int
    letter: Letter
    outcome: Outcome | None = None  # of taking up its market, in a Configuration just before this if one was needed


class Posted(_Entry, frozen=True, tag="posted"):
    """NATS has stored this partition's letters up to this number, in a channel that it does not read itself."""

    channel: str
    number: int


class StoppedWaiting(_Entry, frozen=True, tag="waited"):
    """The sender of a letter's command is answered now, without the partitions that have yet to act."""

    number: int


class Contact(_Entry, frozen=True, tag="contact"):
    """A partition has lost touch with the others, and why; or with no cause, is in touch again."""

    trouble: str


class WasSplit(_Entry, frozen=True, tag="split"):
    """The last record of a whole market. Its partitions carry on, at this URL, which is given without a password."""

    market: str


Mail = ReloadShared | Heard | Posted | StoppedWaiting | Contact
Entry = Messages | ConsoleCommand | LoggedOn | LoggedOff | Tick | Reprice | Configuration | Reloaded | Mail | WasSplit


class Numbers(Struct, frozen=True, array_like=True, gc=False):
    """A FIX session's sequence numbers after a record, and where that record's messages to it began."""

    next_in: int
    first_out: int
    next_out: int
    was_reset: bool = False


class Record(Struct, frozen=True, array_like=True, gc=False):
    time: int
    wall_time: int
    entry: Entry
    prices: list[dict[str, Theoretical] | None]  # what the pricing library answered while the entry ran; None: later
    numbers: dict[str, Numbers]
    digest: int

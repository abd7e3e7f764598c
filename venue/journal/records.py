"""What the journal holds, as MessagePack. docs/running/journal.md is the specification.

Requests are stored as the FIX text that members sent. That text is already a promised interface, so an old journal
stays readable for as long as old clients keep working.
"""

from msgspec import Struct

from venue.engine.terms.contract_day import Theoretical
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


Entry = Messages | ConsoleCommand | LoggedOn | LoggedOff | Tick | Reprice | Configuration | Reloaded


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

"""The gateway as a snapshot stores it."""

from msgspec import Struct, field

from venue.engine.dispatch import snapshot
from venue.gateway.logon_state import LogonState
from venue.gateway.mailbox import Mailbox
from venue.journal.records import Configuration


class SavedGateway(Struct, frozen=True):
    configuration: Configuration
    engine: snapshot.Snapshot
    last_report_id: int
    logon_states: dict[str, LogonState] = field(name="presences")  # as format 1 calls it
    mailbox: Mailbox | None = None  # of a partition
    split_into: str = ""  # where a whole market went on as partitions

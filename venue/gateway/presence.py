"""What a connection has asked for since its Logon. Snapshots store it."""

from msgspec import Struct


class Watch(Struct, frozen=True):
    """A market data subscription."""

    symbols: tuple[str, ...]
    depth: int
    entry_types: str
    full_refresh: bool = False
    route: str = ""  # the header fields that take its messages back to whoever asked


class Presence(Struct, omit_defaults=True):
    """What lasts from a Logon to the end of that connection."""

    cancel_on_disconnect: bool = False
    later_tags: bool = False
    recent_messages: list[int] = []  # wall times, for the throttle
    answer_bytes: tuple[int, int] = (0, 0)  # recently sent in answer to queries, and as of what wall time
    watches: dict[str, Watch] = {}  # by MDReqID
    status_watches: dict[str, str] = {}  # SecurityStatusReqID to scope

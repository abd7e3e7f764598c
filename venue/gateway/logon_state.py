"""What a connection has asked for since its Logon. Snapshots store it, under the field names of format 1."""

from msgspec import Struct, field


class Subscription(Struct, frozen=True):
    """A market data subscription."""

    symbols: tuple[str, ...]
    depth: int
    entry_types: str
    full_refresh: bool = False
    route: str = ""  # the header fields that take its messages back to whoever asked


class LogonState(Struct, omit_defaults=True):
    """What lasts from a Logon to the end of that connection."""

    cancel_on_disconnect: bool = False
    later_tags: bool = False
    recent_messages: list[int] = []  # wall times, for the throttle
    answer_bytes: tuple[int, int] = (0, 0)  # recently sent in answer to queries, and as of what wall time
    subscriptions: dict[str, Subscription] = field(default={}, name="watches")  # by MDReqID
    status_subscriptions: dict[str, str] = field(default={}, name="status_watches")  # SecurityStatusReqID to scope

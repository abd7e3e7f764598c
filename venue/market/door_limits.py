"""Every bound that the front door enforces. docs/running/front-door.md says why each exists."""

import msgspec

from venue.market.units import parse_count


class Limits(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    anonymous_connections: int = 400
    logon_ms: int = 10_000
    logon_bytes: int = 4096
    reconnect_ms: int = 500
    password_threads: int = 2
    free_password_failures: int = 3
    password_delay_ms: int = 250
    longest_password_delay_ms: int = 2000
    password_memory_ms: int = 60_000
    frame_bytes: int = 256 << 10
    session_messages: int = 10_000
    session_window_ms: int = 10_000
    garbled_messages: int = 100
    garbled_window_ms: int = 10_000
    resend_requests: int = 10
    resend_window_ms: int = 10_000
    gap_messages: int = 20_000
    gap_bytes: int = 64 << 20
    backlog_bytes: int = 64 << 20
    link_bytes: int = 64 << 10
    busy_share_bytes: int = 4 << 10
    close_ms: int = 5000
    notices: int = 50
    notice_window_ms: int = 10_000


# Outside these, no member could log on or the door could not run.
_RANGES = {
    "logon_bytes": (512, 1 << 20),
    "frame_bytes": (512, 16 << 20),
    "password_threads": (1, 64),
}
KEYS = {"Door" + name.title().replace("_", ""): name for name in Limits.__struct_fields__}
"""Each limit's key in sessions.cfg, such as DoorLogonMs, to its field."""


def parse_limit(name: str, text: str) -> int:
    least, most = _RANGES.get(name, (1, (1 << 31) - 1))
    if not least <= (value := parse_count(text)) <= most:
        raise ValueError(f"{value} is not from {least} to {most}")
    return value

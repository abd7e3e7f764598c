"""Every bound that the front door enforces. docs/front-door.md says why each exists."""

import msgspec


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
    resend_requests: int = 10
    resend_window_ms: int = 10_000
    gap_messages: int = 20_000
    gap_bytes: int = 8 << 20
    backlog_bytes: int = 64 << 20
    link_bytes: int = 64 << 10
    busy_share_bytes: int = 8 << 10
    close_ms: int = 5000
    notices: int = 50
    notice_window_ms: int = 10_000


class Allowance:
    """A token bucket: `count` at once, refilled evenly over the window."""

    def __init__(self, count: int, window_ms: int) -> None:
        self._count = count
        self._per_second = count * 1000 / max(window_ms, 1)
        self._left = float(count)
        self._updated_s = 0.0

    def take(self, now_s: float) -> bool:
        self._left = min(self._count, self._left + (now_s - self._updated_s) * self._per_second)
        self._updated_s = now_s
        if self._left < 1:
            return False
        self._left -= 1
        return True

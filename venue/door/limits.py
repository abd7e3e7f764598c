"""The front door's limits, which sessions.cfg may set, and the means to enforce a rate."""

from venue.market.door_limits import Limits

__all__ = ["Limits", "TokenBucket"]


class TokenBucket:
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

"""Bounds the work that one session's ResendRequests cause. The first resend of a message is free."""

import time

from venue.market.door_limits import Limits

# What one of DoorResendRequests stands for, in messages, unless the session keeps more than this.
_LEAST_HISTORY = 5000
_REQUEST_MESSAGES = 5  # taking a request costs the core about as much as resending this many


class ResendWork:
    def __init__(self, limits: Limits) -> None:
        self._limits = limits
        self._highest_resent = 0
        self._repeats = 0.0
        self._counted_at_s = 0.0

    def start_again(self) -> None:
        """After a reset, the same numbers are new messages."""
        self._highest_resent = 0

    def count(self, numbers: list[int], last: int) -> None:
        """A chunk that resent these numbers, and gap-filled the others up to `last`."""
        repeats = sum(number <= self._highest_resent for number in numbers)
        self._repeats = self._owed() + repeats + (_REQUEST_MESSAGES if last <= self._highest_resent else 0)
        self._counted_at_s = time.monotonic()
        self._highest_resent = max(self._highest_resent, last)

    def refusal(self, kept: int) -> str:
        """Empty while the session may have more."""
        most = self._limits.resend_requests * max(kept, _LEAST_HISTORY)
        return f"ResendRate: more than {most} messages were resent again in a short time" if self._owed() > most else ""

    def _owed(self) -> float:
        per_second = self._limits.resend_requests * _LEAST_HISTORY * 1000 / self._limits.resend_window_ms
        return max(self._repeats - (time.monotonic() - self._counted_at_s) * per_second, 0)

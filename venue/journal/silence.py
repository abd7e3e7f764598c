"""How a standby decides that the primary is lost."""

from venue.journal.pulse import GONE

# A primary whose pulse has never been heard, such as one of release 0.1, shows life only by a write every 0.6 s.
WITHOUT_PULSE_S = 2.0
# A longer step means that this standby or NATS was held up, which says nothing about the primary.
_LONGEST_STEP_S = 0.1


class Silence:
    def __init__(self, takeover_s: float) -> None:
        self._takeover_s = takeover_s
        self._writer = b""
        self.has_pulse = self._is_gone = False
        self._silent_s = 0.0

    @property
    def is_too_long(self) -> bool:
        allowed_s = self._takeover_s if self.has_pulse else max(self._takeover_s, WITHOUT_PULSE_S)
        return self._is_gone or self._silent_s >= allowed_s

    def hear_write(self, writer: str) -> None:
        if writer.encode() != self._writer:
            self._writer, self.has_pulse, self._is_gone = writer.encode(), False, False
        self.start_again()

    def hear_pulse(self, words: bytes) -> None:
        """That of a venue which was replaced, and has not found out yet, counts for nothing."""
        if words == self._writer:
            self.has_pulse = True
            self.start_again()
        elif words == self._writer + GONE:
            self._is_gone = True

    def start_again(self) -> None:
        self._silent_s = 0

    def add(self, seconds: float) -> None:
        self._silent_s += min(seconds, _LONGEST_STEP_S)

"""A message that hits a bug stops the venue. Its sender will resend it, so the next start must refuse it."""

import hashlib
import re
from pathlib import Path

from venue.fix.messages import UNSUPPORTED
from venue.fix.wire import join

_ENVELOPE = re.compile("(?:^|(?<=\x01))(?:8|9|10|34|43|52|97|122)=[^\x01]*\x01")
_MAX_KEPT = 1000


class Quarantine:
    def __init__(self, data: Path) -> None:
        self._file = data / "quarantine"
        self._digests = self._file.read_text().split() if self._file.exists() else []

    def add(self, text: str) -> None:
        self._file.write_text("\n".join([*self._digests[-_MAX_KEPT:], _digest(text)]))

    def screen(self, texts: list[str]) -> list[str]:
        """The stand-in is what gets journaled, so replay needs no list."""
        if not self._digests:
            return texts
        return [_stand_in(text) if _digest(text) in self._digests else text for text in texts]


def _digest(text: str) -> str:
    return hashlib.sha256(_ENVELOPE.sub("", text).encode()).hexdigest()


def _stand_in(text: str) -> str:
    fields = dict(field.split("=", 1) for field in text.split("\x01") if field)
    words = "Quarantined: this message stopped the venue through a fault of ours, and was not acted on"
    return join([(35, UNSUPPORTED), (34, fields["34"]), (372, fields["35"]), (58, words)])

"""Each FIX session's sequence numbers and recent messages. Replay rebuilds them, so there is no FIX store on disk."""

from bisect import bisect_right
from collections.abc import Iterator

from msgspec import Struct

from venue.journal.records import Numbers
from venue.market.schedule import Schedule

_USUAL_BYTES = 512
_MARKET_DATA = ("35=W\x01", "35=X\x01")


class Sent(Struct, frozen=True, array_like=True, gc=False):
    first_number: int
    wall_time: int
    texts: list[str]  # empty where a message is not worth resending


class Outbox(Struct):
    next_in: int = 1
    next_out: int = 1
    kept: int = 0
    sent: list[Sent] = []
    started_at: int = 0  # the wall time at which these numbers began; 0 until they are first noted

    def note(self, numbers: Numbers, wall_time: int, texts: list[str], depth: int) -> None:
        if numbers.was_reset:
            self.forget_all()
        if numbers.was_reset or not self.started_at:
            self.started_at = wall_time
        self.next_in, self.next_out = numbers.next_in, numbers.next_out
        # Stale market data would mislead, so it is gap-filled. No other message starts with W or X.
        if texts and max(texts) >= _MARKET_DATA[0]:
            texts = ["" if text.startswith(_MARKET_DATA) else text for text in texts]
        if any(texts):
            self.sent.append(Sent(numbers.first_out, wall_time, texts))
            self.kept += _size(texts)
            if self.kept > depth + depth // 16:
                self._trim(depth)

    def has_outlived(self, schedule: Schedule | None, now: int) -> bool:
        """Whether the period in which these numbers began has ended."""
        return schedule is not None and 0 < self.started_at < schedule.latest_end(now)

    def forget_all(self) -> None:
        self.sent, self.kept = [], 0

    def forget_before(self, wall_time: int) -> None:
        self.sent = [batch for batch in self.sent if batch.wall_time >= wall_time]
        self.kept = sum(_size(batch.texts) for batch in self.sent)

    def between(self, first: int, last: int) -> Iterator[tuple[int, int, str]]:
        """The number, sending time and text of each message that can be resent."""
        start = max(bisect_right(self.sent, first, key=lambda batch: batch.first_number) - 1, 0)
        for index in range(start, len(self.sent)):
            batch = self.sent[index]
            for number in range(max(first, batch.first_number), batch.first_number + len(batch.texts)):
                if number > last:
                    return
                if text := batch.texts[number - batch.first_number]:
                    yield number, batch.wall_time, text

    def _trim(self, depth: int) -> None:
        dropped = 0
        while dropped < len(self.sent) and self.kept - _size(self.sent[dropped].texts) >= depth:
            self.kept -= _size(self.sent[dropped].texts)
            dropped += 1
        del self.sent[:dropped]


def _size(texts: list[str]) -> int:
    """In messages; long ones count for more, so that the depth bounds memory too."""
    return max(len(texts) - texts.count(""), sum(map(len, texts)) // _USUAL_BYTES)

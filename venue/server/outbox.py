"""Each FIX session's sequence numbers and recent messages. Replay rebuilds them, so QuickFIX needs no store."""

from bisect import bisect_right
from collections.abc import Callable, Iterator
from itertools import chain

from msgspec import Struct
from msgspec.structs import replace

from venue.journal.records import Numbers
from venue.market.schedule import Schedule

LEAST_TO_STORE = 500
_USUAL_BYTES = 512


class Sent(Struct, frozen=True, array_like=True, gc=False):
    first_number: int
    wall_time: int
    texts: list[str]  # empty where a message is not worth resending


Load = Callable[[int], Iterator[Sent]]
"""Reads a session's stored batches, from the one that holds a number or a little before."""


class StoredRun(Struct, frozen=True, array_like=True, gc=False):
    """Messages that were moved to disk together."""

    first_number: int
    size: int
    wall_time: int  # of the last


class Mark(Struct, frozen=True):
    """An outbox at the moment when its messages began to be written to disk."""

    next_out: int
    noted: int
    times_emptied: int


class Outbox(Struct):
    next_in: int = 1
    next_out: int = 1
    kept: int = 0
    sent: list[Sent] = []
    started_at: int = 0  # the wall time at which these numbers began; 0 until they are first noted
    stored: list[StoredRun] = []  # older than all in `sent`
    stored_until: int = 0
    noted: int = 0  # the size of all that was ever kept
    times_emptied: int = 0
    framed_from: int = 0  # QuickFIX framed all messages before this number, or all of them if it is 0

    def note(self, numbers: Numbers, wall_time: int, texts: list[str], depth: int) -> None:
        if numbers.was_reset:
            self.forget_all()
        if numbers.was_reset or not self.started_at:
            self.started_at = wall_time
        self.next_in, self.next_out = numbers.next_in, numbers.next_out
        if texts:
            self.sent.append(Sent(numbers.first_out, wall_time, texts))
            size = _size(texts)
            self.kept, self.noted = self.kept + size, self.noted + size
            if self.kept > depth + depth // 16:
                self._trim(depth)

    def has_outlived(self, schedule: Schedule | None, now: int) -> bool:
        """Whether the period in which these numbers began has ended."""
        return schedule is not None and 0 < self.started_at < schedule.latest_end(now)

    def forget_all(self) -> None:
        self.sent, self.stored, self.kept = [], [], 0
        self.times_emptied += 1

    def forget_before(self, wall_time: int) -> None:
        self.sent = [batch for batch in self.sent if batch.wall_time >= wall_time]
        self.stored = [run for run in self.stored if run.wall_time >= wall_time]
        self.kept = sum(run.size for run in self.stored) + sum(_size(batch.texts) for batch in self.sent)

    def between(self, first: int, last: int, load: Load | None = None) -> Iterator[tuple[int, int, str]]:
        """The number, sending time and text of each message that can be resent."""
        start = max(self._index_after(first) - 1, 0)
        for batch in chain(self._on_disk(first, load), (self.sent[index] for index in range(start, len(self.sent)))):
            for number in range(max(first, batch.first_number), batch.first_number + len(batch.texts)):
                if number > last:
                    return
                if text := batch.texts[number - batch.first_number]:
                    yield number, batch.wall_time, text

    def whole(self, load: Load | None) -> "Outbox":
        """A copy that needs no disk."""
        return replace(self, sent=[*self._on_disk(0, load), *self.sent], stored=[]) if self.stored else self

    def mark(self) -> Mark | None:
        """None if there is too little in memory to be worth a place on disk."""
        in_memory = self.kept - sum(run.size for run in self.stored)
        return Mark(self.next_out, self.noted, self.times_emptied) if in_memory >= LEAST_TO_STORE else None

    def let_go(self, mark: Mark) -> list[Sent]:
        """Of those that were in memory at the mark, now that they are on disk."""
        count = self._index_after(mark.next_out - 1) if mark.times_emptied == self.times_emptied else 0
        gone, self.sent = self.sent[:count], self.sent[count:]
        if gone:
            size = self.kept - sum(run.size for run in self.stored) - (self.noted - mark.noted)
            self.stored.append(StoredRun(gone[0].first_number, size, gone[-1].wall_time))
            self.stored_until = mark.next_out
        return gone

    def _index_after(self, number: int) -> int:
        return bisect_right(self.sent, number, key=lambda batch: batch.first_number)

    def _on_disk(self, first: int, load: Load | None) -> Iterator[Sent]:
        if self.stored and first < self.stored_until:
            assert load is not None, "only a venue with a cache stores messages"
            oldest = self.stored[0].first_number
            for batch in load(max(first, oldest)):
                if batch.first_number >= self.stored_until:
                    return
                if batch.first_number >= oldest:
                    yield batch

    def _trim(self, depth: int) -> None:
        while self.stored and self.kept - self.stored[0].size >= depth:
            self.kept -= self.stored.pop(0).size
        dropped = 0
        while not self.stored and dropped < len(self.sent) and self.kept - _size(self.sent[dropped].texts) >= depth:
            self.kept -= _size(self.sent[dropped].texts)
            dropped += 1
        del self.sent[:dropped]


def _size(texts: list[str]) -> int:
    """In messages; long ones count for more, so that the depth bounds memory too."""
    return max(len(texts) - texts.count(""), sum(map(len, texts)) // _USUAL_BYTES)

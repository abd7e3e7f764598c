"""The segments of a stream, as the files that they would be.

A stream does not number its segments, and forgets those that are removed. So an archive keeps a note beside each file
of the message that it began at.
"""

from collections.abc import Iterator
from datetime import datetime
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from venue.errors import VenueError
from venue.journal.archive import Closed, write_draft
from venue.journal.durable import sync_names
from venue.journal.files import segment_path
from venue.journal.frames import FILE_HEADER, frame
from venue.journal.replicated import SNAPSHOT, Frames
from venue.journal.stream import Stream


class Span(NamedTuple):
    """The messages of one segment."""

    first: int
    last: int
    began: str  # when its snapshot was stored, which tells it from a segment of another stream


class StreamSegments:
    def __init__(self, stream: Stream) -> None:
        self._stream = stream
        self._starts: list[tuple[int, str]] = []  # kept, since finding one fetches the end of its snapshot
        self._searched_to = 0

    def spans(self) -> list[Span]:
        """The last is still being written."""
        first, last = self._stream.span()
        while (snapshot := self._stream.next_of(SNAPSHOT, self._searched_to + 1)) and snapshot.number <= last:
            self._starts.append((snapshot.number - snapshot.parts_before, snapshot.stored_at))
            self._searched_to = snapshot.number
        self._starts = [start for start in self._starts if start[0] >= first]
        return [Span(start, end - 1, began) for (start, began), (end, _) in pairwise([*self._starts, (last + 1, "")])]

    def chunks(self, span: Span) -> Iterator[bytes]:
        yield FILE_HEADER
        for index, (kind, payload) in enumerate(Frames(self._stream, span.first - 1).up_to(span.last)):
            if (kind == SNAPSHOT) != (index == 0):
                raise VenueError(f"{self._stream.label} gave two accounts of its segment at message {span.first}")
            yield frame(payload)

    def numbered(self, archive: Path | None) -> list[tuple[int, Span]]:
        """Carries on the archive's numbers. One is left out if it lacks segments that the stream has lost."""
        notes = sorted(archive.glob("journal/*.messages")) if archive else []
        known = {_read_note(path): int(path.stem) for path in notes}
        latest, number = next(reversed(known.items()), (None, 0))
        numbered, expected = [], latest.last + 1 if latest else 0
        for span in self.spans():
            if span not in known:
                if span.first < expected:
                    raise VenueError(f"{archive} is not an archive of {self._stream.label}; give another --archive")
                number += 1 + (0 < expected < span.first)
                expected = span.last + 1
            numbered.append((known.get(span, number), span))
        return numbered

    def closed(self, archive: Path) -> Iterator[Closed]:
        for (number, span), (_, following) in pairwise(self.numbered(archive)):
            if not (note := segment_path(archive, number).with_suffix(".messages")).exists():
                _write_note(note, span)
            closed_s = datetime.fromisoformat(following.began).timestamp()
            remove = partial(self._stream.remove_before, following.first)
            yield Closed(number, closed_s, partial(self.chunks, span), remove)


def _read_note(path: Path) -> Span:
    try:
        first, last, began = path.read_text().split()
        return Span(int(first), int(last), began)
    except ValueError:
        raise VenueError(f"{path} is damaged; restore it from a copy") from None


def _write_note(path: Path, span: Span) -> None:
    if path.with_suffix(".journal").exists():
        raise VenueError(f"{path.parent.parent} holds another journal; give another --archive")
    path.parent.mkdir(mode=0o700, exist_ok=True)
    write_draft(draft := path.with_name("note"), [f"{span.first} {span.last} {span.began}\n".encode()])
    draft.rename(path)
    sync_names(path.parent)

"""Where a journal lives. A segment is a snapshot followed by batches of records; the store sees only bytes."""

from collections.abc import Iterator
from typing import NamedTuple, Protocol


class Position(NamedTuple):
    """Names one frame of a journal."""

    segment: int
    start: int  # a byte of the segment's file, or a number in the stream
    checksum: int


class Store(Protocol):
    position: Position | None
    """Of the frame that was last read or written."""

    def can_resume(self, after: Position) -> bool:
        """Whether that very frame is in the latest segment."""

    def read(self, after: Position | None = None) -> Iterator[bytes]:
        """The latest segment, from its snapshot on or after a frame of it; nothing if the journal is new.

        Read it all before writing. A shared store keeps yielding for as long as another venue is writing to it.
        """

    def append(self, batch: bytes) -> None:
        """Returns only when the batch would survive a power cut."""

    def begin_segment(self, snapshot: bytes) -> None:
        """All of it happens or none."""

    def keep_alive(self) -> None:
        """Called several times a second, for a store that others watch."""

    def close(self) -> None: ...

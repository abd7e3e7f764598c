"""Where a journal lives. A segment is a snapshot followed by batches of records; the store sees only bytes."""

from collections.abc import Iterator
from typing import Protocol


class Store(Protocol):
    def read(self) -> Iterator[bytes]:
        """The latest segment, from its snapshot on; nothing if the journal is new. Read it all before writing."""

    def append(self, batch: bytes) -> None:
        """Returns only when the batch would survive a power cut."""

    def begin_segment(self, snapshot: bytes) -> None:
        """All of it happens or none."""

    def close(self) -> None: ...

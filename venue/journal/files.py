"""The journal as numbered files in a folder, one to a segment."""

import logging
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from venue.errors import VenueError
from venue.journal.frames import FILE_HEADER, frame, read_frames

log = logging.getLogger(__name__)


def segments(data: Path) -> list[Path]:
    return sorted((data / "journal").glob("[0-9]" * 8 + ".journal"))


class FileStore:
    def __init__(self, data: Path) -> None:
        self._data = data
        self._descriptor = -1

    def read(self) -> Iterator[bytes]:
        for path in segments(self._data)[-1:]:
            end = 0
            for payload, offset in read_frames(path):
                end = offset
                yield payload
            with self._writing():
                self._open(path)
                if (torn := path.stat().st_size - end) > 0:
                    log.warning("%s ended in %d bytes of a write that was never acknowledged; dropped", path, torn)
                    os.ftruncate(self._descriptor, end)
                # The last batch may have been written and not yet synced, and its reports can now be asked for.
                os.fdatasync(self._descriptor)

    def append(self, batch: bytes) -> None:
        with self._writing():
            self._write(frame(batch))

    def begin_segment(self, snapshot: bytes) -> None:
        folder = self._data / "journal"
        number = max((int(path.stem) for path in segments(self._data)), default=0) + 1
        draft = folder / "draft"
        with self._writing():
            folder.mkdir(exist_ok=True)
            draft.unlink(missing_ok=True)
            self._open(draft)
            self._write(FILE_HEADER + frame(snapshot))
            draft.rename(folder / f"{number:08}.journal")
            for directory in (folder, self._data, self._data.absolute().parent):
                _sync_directory(directory)

    def keep_alive(self) -> None:
        """The folder's lock already says that this venue is alive."""

    def close(self) -> None:
        if self._descriptor >= 0:
            os.close(self._descriptor)
            self._descriptor = -1

    def _open(self, path: Path) -> None:
        self.close()
        self._descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)

    def _write(self, data: bytes) -> None:
        while data:
            data = data[os.write(self._descriptor, data) :]
        os.fdatasync(self._descriptor)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise VenueError(
                f"cannot write the journal in {self._data}: {error.strerror}. Stopped; nothing more was acknowledged"
            ) from None


def _sync_directory(directory: Path) -> None:
    descriptor = os.open(directory, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)

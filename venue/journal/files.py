"""The journal as numbered files in a folder, one to a segment."""

import logging
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from venue.errors import VenueError
from venue.journal.durable import sync_names, write_all
from venue.journal.frames import FILE_HEADER, frame, payload_at, read_frames
from venue.journal.store import Position

log = logging.getLogger(__name__)


def segments(data: Path) -> list[Path]:
    return sorted((data / "journal").glob("[0-9]" * 8 + ".journal"))


def segment_path(data: Path, number: int) -> Path:
    return data / "journal" / f"{number:08}.journal"


class FileStore:
    def __init__(self, data: Path) -> None:
        self._data = data
        self._descriptor = -1
        self._segment = self._end = 0
        self.position: Position | None = None

    def can_resume(self, after: Position) -> bool:
        latest = [path for path in segments(self._data)[-1:] if int(path.stem) == after.segment and path.stat().st_size]
        payload = payload_at(latest[0], after.start) if latest else None
        return payload is not None and zlib.crc32(payload) == after.checksum

    def read(self, after: Position | None = None) -> Iterator[bytes]:
        for path in segments(self._data)[-1:]:
            self._segment, self._end = int(path.stem), after.start if after else len(FILE_HEADER)
            for payload, end in read_frames(path, self._end):
                self._advance(payload, end - self._end)
                if self.position != after:
                    yield payload
            end = self._end
            with self._writing():
                self._open(path)
                if (torn := path.stat().st_size - end) > 0:
                    log.warning("%s ended in %d bytes of a write that was never acknowledged; dropped", path, torn)
                    os.ftruncate(self._descriptor, end)
                # The last batch, or the segment's name, may not be synced yet, and members can now ask for its reports.
                if self.position is not None and self.position.start > len(FILE_HEADER):
                    _write_again(path, self.position.start, end)
                os.fdatasync(self._descriptor)
                sync_names(path.parent)

    def append(self, batch: bytes) -> None:
        with self._writing():
            self._write(framed := frame(batch))
        self._advance(batch, len(framed))

    def begin_segment(self, snapshot: bytes) -> None:
        folder = self._data / "journal"
        number = max((int(path.stem) for path in segments(self._data)), default=0) + 1
        draft = folder / "draft"
        with self._writing():
            folder.mkdir(exist_ok=True)
            draft.unlink(missing_ok=True)
            self._open(draft)
            self._write(FILE_HEADER + (framed := frame(snapshot)))
            draft.rename(segment_path(self._data, number))
            sync_names(folder)
        self._segment, self._end = number, len(FILE_HEADER)
        self._advance(snapshot, len(framed))

    def keep_alive(self) -> None:
        """The folder's lock already says that this venue is alive."""

    def close(self) -> None:
        if self._descriptor >= 0:
            os.close(self._descriptor)
            self._descriptor = -1

    def _advance(self, payload: bytes, frame_bytes: int) -> None:
        self.position = Position(self._segment, self._end, zlib.crc32(payload))
        self._end += frame_bytes

    def _open(self, path: Path) -> None:
        self.close()
        self._descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o600)

    def _write(self, data: bytes) -> None:
        write_all(self._descriptor, data)
        os.fdatasync(self._descriptor)

    @contextmanager
    def _writing(self) -> Iterator[None]:
        try:
            yield
        except OSError as error:
            raise VenueError(
                f"cannot write the journal in {self._data}: {error.strerror}. Stopped; nothing more was acknowledged"
            ) from None


def _write_again(path: Path, start: int, end: int) -> None:
    """After a failed sync Linux still shows the bytes, but will not store them unless they are written again."""
    descriptor = os.open(path, os.O_RDWR)
    try:
        os.lseek(descriptor, start, os.SEEK_SET)
        write_all(descriptor, os.pread(descriptor, end - start, start))
    finally:
        os.close(descriptor)

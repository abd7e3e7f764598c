"""Copies closed segments to an archive, and removes the old ones that it has. An archive reads as a data folder."""

import fcntl
import hashlib
import logging
import os
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from functools import partial
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from venue.errors import VenueError
from venue.journal.durable import sync_names, write_all
from venue.journal.files import segment_path, segments
from venue.journal.frames import read_frames

log = logging.getLogger(__name__)

LINK = "archive.link"
_CHUNK_BYTES = 1 << 20
# The journal's own sync may have to wait for whatever else is unwritten on its disk.
_MOST_UNSYNCED_BYTES = 4 << 20


class Closed(NamedTuple):
    """A segment that will never be written again."""

    number: int
    closed_s: float  # since 1970
    chunks: Callable[[], Iterable[bytes]]  # the bytes of its file
    remove: Callable[[], None]


def closed_files(data: Path) -> Iterator[Closed]:
    for path, _ in pairwise(segments(data)):
        yield Closed(int(path.stem), path.stat().st_mtime, partial(_chunks, path), partial(_remove, path))


def with_archived(data: Path) -> list[Path]:
    """A data folder's segments, and those of its archive that it lacks."""
    return sorted({path.name: path for path in segments(data / LINK) + segments(data)}.values(), key=lambda p: p.name)


@contextmanager
def held(archive: Path) -> Iterator[None]:
    """A primary and its standby may share an archive. It is not made here, in case it is a disk that is not mounted."""
    with (archive / "archive.lock").open("a") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield


def tend(archive: Path, closed: Iterable[Closed], remove_before_s: float) -> None:
    """Oldest first, and no further than the first fault, so that what remains has no gap."""
    may_remove = True
    for segment in closed:
        path = segment_path(archive, segment.number)
        if not path.exists():
            store(path, segment.chunks())
            log.info("archived segment %d as %s", segment.number, path)
        may_remove &= segment.closed_s < remove_before_s
        if may_remove:
            _verify(path, _digest(segment.chunks()))
            sync_names(path.parent)
            segment.remove()
            log.info("removed segment %d, which is archived as %s", segment.number, path)


def store(path: Path, chunks: Iterable[bytes]) -> None:
    """The segment gets its name only when it has been synced and read back."""
    path.parent.mkdir(mode=0o700, exist_ok=True)
    draft = path.with_name("copy")
    _verify(draft, write_draft(draft, chunks), f"the copy for {path}")
    draft.rename(path)
    sync_names(path.parent)


def write_draft(draft: Path, chunks: Iterable[bytes]) -> bytes:
    """Returns the digest of what was written."""
    draft.unlink(missing_ok=True)
    descriptor, digest, unsynced = os.open(draft, os.O_WRONLY | os.O_CREAT | os.O_EXCL, 0o600), hashlib.sha256(), 0
    try:
        for chunk in chunks:
            write_all(descriptor, chunk)
            digest.update(chunk)
            if (unsynced := unsynced + len(chunk)) > _MOST_UNSYNCED_BYTES:
                os.fdatasync(descriptor)
                unsynced = 0
        os.fdatasync(descriptor)
    finally:
        os.close(descriptor)
    return digest.digest()


def _verify(path: Path, expected: bytes, name: str = "") -> None:
    with path.open("rb") as file:
        os.fdatasync(file.fileno())  # someone else may have put it there
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)  # so that the disk is read, and not memory
    if _digest(_chunks(path)) != expected:
        raise VenueError(
            f"{name or path} differs from the journal's segment, so nothing more is removed. If it is damaged, delete"
            " it, and it is copied again; if it is of another market, give another --archive"
        )
    if max(end for _, end in read_frames(path)) != path.stat().st_size:
        raise VenueError(f"{name or path} ends in a broken frame, as the journal's does, so nothing more is removed")


def _digest(chunks: Iterable[bytes]) -> bytes:
    digest = hashlib.sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.digest()


def _chunks(path: Path) -> Iterator[bytes]:
    with path.open("rb") as file:
        yield from iter(partial(file.read, _CHUNK_BYTES), b"")


def _remove(path: Path) -> None:
    path.unlink()
    sync_names(path.parent)

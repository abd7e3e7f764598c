"""The data folder: one venue at a time, and a note of where its sessions file is."""

import fcntl
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from venue.errors import VenueError
from venue.journal.durable import sync_names

OF_PARTITIONS = "holds-a-split-market"
"""Marks a folder that has a folder for each partition, and that is therefore no new data folder."""


@contextmanager
def locked(data: Path) -> Iterator[None]:
    try:
        data.mkdir(mode=0o700, parents=True, exist_ok=True)
        lock = (data / "lock").open("a+")
    except OSError as error:
        raise VenueError(f"cannot use {data} as the data folder: {error.strerror}") from None
    with lock:
        try:
            fcntl.flock(lock, fcntl.LOCK_EX | fcntl.LOCK_NB)
        except BlockingIOError:
            lock.seek(0)
            raise VenueError(f"another venue (process {lock.read().strip()}) is using the data folder {data}") from None
        lock.truncate(0)
        print(os.getpid(), file=lock, flush=True)
        yield


def remembered_sessions(data: Path) -> Path | None:
    """Password hashes stay out of the journal, so a restart with no flags needs the file again."""
    return linked(data, "sessions.link")


def linked(data: Path, name: str) -> Path | None:
    path = data / name
    return path.readlink() if path.is_symlink() else None


def remember_sessions(data: Path, sessions: Path) -> None:
    link(data, "sessions.link", sessions)


def link(data: Path, name: str, target: Path) -> None:
    path, draft = data / name, data / "link.draft"
    try:
        if not path.is_symlink() or path.readlink() != target.absolute():
            draft.unlink(missing_ok=True)
            draft.symlink_to(target.absolute())
            draft.replace(path)
        sync_names(data)
    except OSError as error:
        raise VenueError(f"cannot write {path}: {error.strerror}") from None

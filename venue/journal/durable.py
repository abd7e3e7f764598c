"""What it takes for a file and its name to outlast a power cut."""

import errno
import os
from pathlib import Path


def write_all(descriptor: int, data: bytes) -> None:
    left = memoryview(data)
    while left:
        left = left[os.write(descriptor, left) :]


def sync_names(folder: Path) -> None:
    """Those in the folder, and those that lead to it, since any of them may be new."""
    folder = folder.resolve()
    _sync(folder)
    for parent in folder.parents:
        try:
            _sync(parent)
        except OSError as error:
            # A folder that cannot be read or written is not one that the venue has added to.
            if error.errno not in (errno.EACCES, errno.EINVAL, errno.EROFS):
                raise
        if parent.is_mount():
            break


def _sync(folder: Path) -> None:
    descriptor = os.open(folder, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)

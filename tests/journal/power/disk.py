"""Watches the real calls under one folder, and says what a power cut could leave there.

Until a file is synced, each sector written and its length may or may not have arrived. Until a folder is synced, so
may each of its names. A failed sync forgets what was waiting, as Linux does: it can still be read, and is never stored.
"""

import errno
import os
from contextlib import contextmanager
from pathlib import Path

import pytest

SECTOR = 512
_CALLS = ("open", "write", "pwrite", "ftruncate", "fsync", "fdatasync", "mkdir", "rename", "replace", "unlink")


class Killed(BaseException):
    """The process dies and the machine goes on."""


class Disk:
    def __init__(self, root):
        root.mkdir()
        self.root, self.calls = root, 0
        self.before_call = lambda name: None
        self.fails = lambda: False
        self._held = {}  # a descriptor for each inode, so that it stays readable and its number is not used again
        self._stored, self._waiting = {}, {}  # by inode: bytes or names; sectors
        self._is_inside = False

    @contextmanager
    def watching(self):
        with pytest.MonkeyPatch.context() as patch:
            for name in _CALLS:
                patch.setattr(os, name, self._watched(name, getattr(os, name)))
            try:
                yield self
            finally:
                for descriptor in self._held.values():
                    os.close(descriptor)

    @contextmanager
    def unwatched(self):
        was_inside, self._is_inside = self._is_inside, True
        try:
            yield
        finally:
            self._is_inside = was_inside

    def after_power_cut(self, random):
        """The content of each file, by its path; None for a folder."""
        chance = random.choice([0, 0.5, 0.5, 0.9, 1])
        return dict(self._survivors(self._hold(self.root), Path(), random, lambda: random.random() < chance))

    def _survivors(self, inode, path, random, has_arrived):
        old, new = self._stored.get(inode, {}), self._names(inode)
        for name in sorted(old.keys() | new.keys()):
            child, is_folder = (new if has_arrived() else old).get(name, (None, False))
            if is_folder:
                yield path / name, None
                yield from self._survivors(child, path / name, random, has_arrived)
            elif child:
                lengths = len(self._stored.get(child, b"")), len(self._content(child))
                length = random.choice([*lengths, lengths[1], lengths[1], random.randint(*sorted(lengths))])
                yield path / name, self._with_sectors(child, length, has_arrived)

    def _with_sectors(self, inode, length, has_arrived):
        stored, content = bytearray(self._stored.get(inode, b"")), self._content(inode)
        stored = stored.ljust(max(length, len(content)), b"\0")
        for start in sorted(self._waiting.get(inode, ())):
            if has_arrived():
                stored[start : start + SECTOR] = content[start : start + SECTOR].ljust(SECTOR, b"\0")
        return bytes(stored[:length])

    def _watched(self, name, real):
        def call(target, *args, **kwargs):
            if self._is_inside:
                return real(target, *args, **kwargs)
            with self.unwatched():
                path = Path(os.readlink(f"/proc/self/fd/{target}") if isinstance(target, int) else target).absolute()
                if not path.is_relative_to(self.root):
                    return None if "sync" in name else real(target, *args, **kwargs)
                self.calls += 1
                self.before_call(name)
                if "sync" in name:
                    return self._sync(self._hold(path), path.is_dir())
                result = real(target, *args, **kwargs)
                if "write" in name:
                    start = args[1] if name == "pwrite" else os.lseek(target, 0, os.SEEK_CUR) - result
                    sectors = range(start - start % SECTOR, start + result, SECTOR)
                    self._waiting.setdefault(self._hold(path), set()).update(sectors)
                return result

        return call

    def _sync(self, inode, is_folder):
        if self.fails():
            self._waiting.pop(inode, None)
            raise OSError(errno.EIO, os.strerror(errno.EIO))
        if is_folder:
            self._stored[inode] = self._names(inode)
        else:
            self._stored[inode] = self._with_sectors(inode, len(self._content(inode)), lambda: True)
            self._waiting.pop(inode, None)

    def _hold(self, path):
        inode = os.stat(path).st_ino
        if inode not in self._held:
            self._held[inode] = os.open(path, os.O_RDONLY)
        return inode

    def _names(self, inode):
        folder = Path(f"/proc/self/fd/{self._held[inode]}")
        paths = [path for path in folder.iterdir() if not path.is_symlink()]
        return {path.name: (self._hold(path), path.is_dir()) for path in paths}

    def _content(self, inode):
        return os.pread(self._held[inode], os.fstat(self._held[inode]).st_size, 0)


def lay_out(files, folder):
    folder.mkdir()
    for path, content in files.items():
        (folder / path).mkdir() if content is None else (folder / path).write_bytes(content)
    return folder

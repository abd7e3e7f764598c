"""Finds a day's files in a folder, a zip, or a zip in either. Nothing is unpacked onto the disk."""

import io
import re
import zipfile
import zlib
from collections.abc import Callable, Collection
from functools import partial
from pathlib import Path
from typing import IO

from venue.errors import VenueError
from venue.market.textfile import MAX_FILE_BYTES

_MOST_BYTES = 4 * MAX_FILE_BYTES
_MOST_ENTRIES = 1000
_DEEPEST = 3
_ZIP_FAULTS = (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError)


class Source:
    def __init__(self, path: Path, wanted: Collection[str]) -> None:
        self.files: dict[str, tuple[str, bytes]] = {}
        """By name in capitals: where it was found, and its bytes."""
        self.passed_over: list[str] = []
        self._wanted, self._bytes, self._entries = wanted, 0, 0
        try:
            if path.is_dir():
                for file in sorted(path.iterdir()):
                    if file.is_file():
                        self._take(str(file), partial(_open, file), 0)
                    else:
                        self.passed_over.append(file.name)
            else:
                self._unzip(str(path), self._read(str(path), partial(_open, path)), 1)
        except OSError as error:
            raise VenueError(f"{error.filename or path}: {error.strerror or error}") from None

    def _take(self, place: str, opener: Callable[[], IO[bytes]], depth: int) -> None:
        self._entries += 1
        if self._entries > _MOST_ENTRIES:
            raise VenueError(f"{place}: there are more than {_MOST_ENTRIES} files; give one day's")
        name = re.split(r"[/\\]", place)[-1]
        # A spreadsheet or a browser may add its own ending.
        key = re.sub(r"\.(CSV|TXT)$", "", name.upper())
        if key in self._wanted:
            raw = self._read(place, opener)
            first_place, first = self.files.setdefault(key, (place, raw))
            if first != raw:
                raise VenueError(f"{place} differs from {first_place}; give one day's files")
        elif key.endswith(".ZIP") and not name.startswith("._"):
            self._unzip(place, self._read(place, opener), depth + 1)
        else:
            self.passed_over.append(name)

    def _read(self, place: str, opener: Callable[[], IO[bytes]]) -> bytes:
        """The size that a zip declares is not trusted."""
        with opener() as file:
            raw = file.read(MAX_FILE_BYTES + 1)
        self._bytes += len(raw)
        if len(raw) > MAX_FILE_BYTES or self._bytes > _MOST_BYTES:
            limits = f"{MAX_FILE_BYTES >> 20} MB for a file, and {_MOST_BYTES >> 20} MB in all"
            raise VenueError(f"{place}: too large; the limits are {limits}")
        return raw

    def _unzip(self, place: str, raw: bytes, depth: int) -> None:
        if depth > _DEEPEST:
            raise VenueError(f"{place}: zips are nested more than {_DEEPEST} deep")
        try:
            with zipfile.ZipFile(io.BytesIO(raw)) as archive:
                for entry in archive.infolist():
                    if not entry.is_dir():
                        self._take(f"{place}/{entry.filename}", partial(_open_entry, archive, entry), depth)
        except _ZIP_FAULTS as error:
            raise VenueError(f"{place}: not a folder, or a zip that can be read: {error}") from None


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _open_entry(archive: zipfile.ZipFile, entry: zipfile.ZipInfo) -> IO[bytes]:
    # The library unpacks other methods with no bound on what one read gives.
    if entry.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError(f"{entry.filename} is neither stored nor deflated; unpack it and give the folder")
    return archive.open(entry)

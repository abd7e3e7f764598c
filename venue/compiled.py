"""Loads the modules that mypyc compiled, but only while the source that they were made from is unchanged.

They lie apart from the source, so Python never finds one by itself. It is all of them or none, since they call each
other directly.
"""

import os
import sys
import zlib
from collections.abc import Iterable
from importlib.machinery import EXTENSION_SUFFIXES, ModuleSpec
from importlib.util import spec_from_file_location

FOLDER = "_compiled"
MANIFEST = f"sources{EXTENSION_SUFFIXES[0]}.txt"
_PACKAGE = os.path.dirname(__file__)


def fingerprints(sources: Iterable[str], package: str = _PACKAGE) -> list[str]:
    """The manifest's lines: each file that the compiler read, with a checksum of its text."""
    return [f"{source} {_checksum(os.path.join(package, source))}" for source in sources]


def why_plain(package: str = _PACKAGE) -> str:
    """Empty if the compiled modules can be used."""
    if os.environ.get("VENUE_COMPILE") == "0":
        return "VENUE_COMPILE is 0"
    try:
        with open(os.path.join(package, FOLDER, MANIFEST)) as manifest:
            lines = manifest.read().splitlines()
    except OSError:
        return "it was not compiled for this Python"
    sources = [line.split()[0] for line in lines]
    changed = (line.split()[0] for line, now in zip(lines, fingerprints(sources, package), strict=True) if line != now)
    return next((f"venue/{source} has changed since it was compiled" for source in changed), "")


def _checksum(path: str) -> str:
    try:
        with open(path, "rb") as file:
            return f"{zlib.crc32(file.read()):08x}"
    except OSError:
        return "missing"


class _Finder:
    def __init__(self) -> None:
        folder, suffix = os.path.join(_PACKAGE, FOLDER), EXTENSION_SUFFIXES[0]
        names = (name for name in os.listdir(folder) if name.endswith(suffix))
        self._paths = {name.removesuffix(suffix): os.path.join(folder, name) for name in names}

    def find_spec(self, name: str, *_: object) -> ModuleSpec | None:
        return spec_from_file_location(name, self._paths[name]) if name in self._paths else None


def activate() -> None:
    if not why_plain():
        sys.meta_path.insert(0, _Finder())


def describe() -> str:
    is_active = any(isinstance(finder, _Finder) for finder in sys.meta_path)
    return "compiled" if is_active else f"plain source, which is slower: {why_plain()}"

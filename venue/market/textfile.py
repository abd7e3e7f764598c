"""The one place that turns a file someone saved into text."""

import codecs
import difflib
import re
from collections.abc import Iterable
from pathlib import Path

from venue.errors import VenueError

MAX_FILE_BYTES = 64 << 20
# UTF-32's mark starts with UTF-16's, so it comes first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


class FileError(VenueError):
    def __init__(self, file: str, line: int, cause: str) -> None:
        super().__init__(f"{file}:{line}: {cause}")


def read_text(path: Path, may_be_windows: bool = False) -> str:
    """The file's text with plain line ends, whichever Unicode encoding it was saved in, or else in Windows-1252."""
    try:
        with path.open("rb") as file:
            raw = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise VenueError(f"{path}: {error.strerror}") from None
    return decode(raw, str(path), may_be_windows)


def decode(raw: bytes, file: str, may_be_windows: bool = False) -> str:
    if len(raw) > MAX_FILE_BYTES:
        raise VenueError(f"{file}: the file is larger than {MAX_FILE_BYTES >> 20} MB")
    encoding = _encoding(raw)
    if may_be_windows and encoding == "utf-8" and raw.decode(errors="ignore").encode() != raw:
        encoding = "cp1252"
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        line = raw.count(b"\n", 0, error.start) + 1
        cause = f"byte 0x{raw[error.start]:02x} is not valid {encoding.upper()}; save the file as UTF-8"
        raise FileError(file, line, cause) from None
    return re.sub("\r+\n?", "\n", text).lstrip("\ufeff").rstrip("\x1a")


def _encoding(raw: bytes) -> str:
    for mark, encoding in _MARKS:
        if raw.startswith(mark):
            return encoding
    if raw[:1] == b"\0":
        return "utf-16-be"
    return "utf-16-le" if raw[1:2] == b"\0" else "utf-8"


def suggest(word: str, known: Iterable[str]) -> str:
    """The end of a message about an unknown word."""
    options = list(known)
    close = difflib.get_close_matches(word.lower(), [option.lower() for option in options], 1)
    if close:
        return f"; did you mean {next(option for option in options if option.lower() == close[0])}?"
    return f"; choose from {', '.join(options[:30])}" if options else ""

"""Reads QuickFIX's settings format into sections, whose errors name the file and the line."""

import re
from collections.abc import Callable, Iterator
from typing import TypeVar

from venue.market import session_keys
from venue.market.textfile import FileError, suggest

T = TypeVar("T")


class Section:
    def __init__(self, file: str, line: int, defaults: "Section | None" = None) -> None:
        self.file, self.line, self.defaults = file, line, defaults
        self.entries: dict[str, tuple[str, int]] = {}

    def has(self, key: str) -> bool:
        """Even with no value."""
        return key in self.entries or (self.defaults is not None and key in self.defaults.entries)

    def text(self, key: str) -> str:
        return self._entry(key)[0]

    def error(self, key: str, cause: str) -> FileError:
        return FileError(self.file, self._entry(key)[1], f"{key}: {cause}")

    def get(self, key: str, parse: Callable[[str], T], default: T | None = None) -> T:
        if not self.text(key):
            if default is None:
                raise self.error(key, "missing from this session")
            return default
        try:
            return parse(self.text(key))
        except ValueError as error:
            raise self.error(key, str(error)) from None

    def flag(self, key: str, default: bool = False) -> bool:
        return self.get(key, lambda text: one_of("Y", "N")(text) == "Y", default)

    def _entry(self, key: str) -> tuple[str, int]:
        inherited = self.defaults.entries.get(key) if self.defaults else None
        return self.entries.get(key) or inherited or ("", self.line)


def read_sections(text: str, file: str) -> tuple[Section, list[Section]]:
    """The defaults, and each session."""
    defaults = Section(file, 1)
    sessions: list[Section] = []
    current = None
    for number, line in _lines(text):
        heading = "".join(line.split()).upper()
        if heading == "[DEFAULT]":
            current = defaults
        elif heading == "[SESSION]":
            sessions.append(current := Section(file, number, defaults))
        elif current is None or "=" not in line:
            # The line is not quoted: it might be a password.
            raise FileError(file, number, "expected [DEFAULT], [SESSION], or Key=Value under one of them")
        else:
            name, value = (part.strip() for part in line.split("=", 1))
            key = session_keys.spelling(name)
            if key is None:
                raise FileError(file, number, f"unknown key {name!r} in this section{suggest(name, session_keys.ALL)}")
            if key in session_keys.DEFAULT_ONLY and current is not defaults:
                raise FileError(file, number, f"unknown key {name!r} in this section; it goes under [DEFAULT]")
            earlier_value, earlier_line = current.entries.setdefault(key, (value, number))
            if earlier_value != value and key not in session_keys.PASSED_OVER:
                raise FileError(file, number, f"{key} repeats line {earlier_line}")
    return defaults, sessions


def _lines(text: str) -> Iterator[tuple[int, str]]:
    for number, line in enumerate(text.split("\n"), 1):
        if content := re.sub(r"(^|\s)[#;].*", "", line).strip():
            yield number, content


def one_of(*choices: str) -> Callable[[str], str]:
    def parse(text: str) -> str:
        for choice in choices:
            if choice.lower() == text.lower():
                return choice
        raise ValueError(f"{text!r} is not known{suggest(text, choices)}")

    return parse

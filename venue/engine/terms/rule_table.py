"""Reads a table whose cells name the rule that decides them: `A11` if something applies, `-A11` if it does not."""

from typing import NamedTuple


class Cell(NamedTuple):
    applies: bool
    rule: str


Table = dict[str, dict[str, Cell]]


def read(text: str) -> Table:
    """The first line names the columns, and the first word of each other line its row."""
    (_, *columns), *rows = [line.split() for line in text.strip().splitlines()]
    return {
        name: {column: Cell(word[0] != "-", word.lstrip("-")) for column, word in zip(columns, words, strict=True)}
        for name, *words in rows
    }

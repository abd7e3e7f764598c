"""A command is declared by its usage line, which is both its help and its parser."""

from collections.abc import Callable
from enum import Enum
from typing import NamedTuple, TypeVar

from venue.engine.terms.refusal import Refusal
from venue.gateway.engine_adapter import EngineAdapter
from venue.market.connections import Connection

T = TypeVar("T")


class Who(Enum):
    ANYONE = "anyone"
    SUPERVISOR = "the supervisor"
    BY_RULE = "as its rule allows"


class Call:
    """One use of a command: who sent it, and the words that stood for each placeholder."""

    def __init__(self, adapter: EngineAdapter, by: Connection, words: dict[str, str]) -> None:
        self.adapter, self.state, self.by, self._words = adapter, adapter.state, by, words

    def __getitem__(self, placeholder: str) -> str:
        """The word, or nothing if it was optional and left out."""
        return self._words.get(placeholder, "")

    def read(self, placeholder: str, parse: Callable[[str], T]) -> T:
        try:
            return parse(self[placeholder])
        except ValueError as error:
            raise Refusal("BadCommand", f"{placeholder}: {error}") from None

    def read_optional(self, placeholder: str, parse: Callable[[str], T]) -> T | None:
        return self.read(placeholder, parse) if self[placeholder] else None

    def of_this_partition(self, answer: str) -> str:
        """For an answer that could pass for the whole market's."""
        mailbox = self.adapter.mailbox
        return (
            answer
            if mailbox is None
            else f"{answer}\nthat is partition {mailbox.name} alone; send it to the others too"
        )

    def scope(self) -> str:
        return "" if self["SCOPE"].lower() == "all" else self["SCOPE"]


class Verb(NamedTuple):
    usage: str
    who: Who
    run: Callable[[Call], str]

    @property
    def help(self) -> str:
        return (self.run.__doc__ or "").strip()

    def match(self, words: list[str]) -> dict[str, str] | None:
        """Lower case is literal (`on|off` is a choice), CAPITALS stand for a word, `TEXT...` for the rest of the line.

        `[WORD]` is optional; `[--name=WORD]` and `[--flag]` may come anywhere, written `--name WORD`.
        """
        found: dict[str, str] = {}
        rest = [part for word in words for part in (word.split("=", 1) if word.startswith("--") else [word])]
        parts = self.usage.split()
        for part in (part for part in parts if part.startswith("[--")):
            name, _, placeholder = part.strip("[]").partition("=")
            if name in rest:
                at, length = rest.index(name), 2 if placeholder else 1
                if at + length > len(rest):
                    return None
                found[placeholder or name] = rest[at + length - 1]
                del rest[at : at + length]
        for part in (part for part in parts if not part.startswith("[--")):
            name = part.strip("[]")
            if not rest:
                return found if part.startswith("[") else None
            if name.endswith("..."):
                found[name[:-3]], rest = " ".join(rest), []
            elif name.isupper() and not rest[0].startswith("--"):
                found[name] = rest.pop(0)
            elif rest[0].lower() in name.split("|"):
                found[name] = rest.pop(0).lower()
            else:
                return None
        return None if rest else found

    def __str__(self) -> str:
        return self.usage.replace("=", " ")


def verb(table: list[Verb], usage: str, who: Who = Who.SUPERVISOR) -> Callable[[Callable[[Call], str]], Verb]:
    def declare(run: Callable[[Call], str]) -> Verb:
        table.append(Verb(usage, who, run))
        return table[-1]

    return declare


def table(head: tuple[str, ...], rows: list[tuple[object, ...]], most_rows: int = 2000) -> str:
    cells = [head, *(tuple("-" if cell is None else str(cell) for cell in row) for row in rows[:most_rows])]
    widths = [max(len(row[column]) for row in cells) for column in range(len(head))]
    lines = ["  ".join(cell.ljust(width) for cell, width in zip(row, widths, strict=True)).rstrip() for row in cells]
    return "\n".join(lines + [f"and {len(rows) - most_rows} more"] * (len(rows) > most_rows))

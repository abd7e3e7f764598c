"""Reading a command's words by its usage line, so that what `help` shows is the grammar itself.

In `[buy|sell] SIZE SYMBOL [@ PRICE] [deferred]`, brackets mark what is optional and capitals stand for a value.
"""

import re
from collections.abc import Callable

from venue.client.terminal import grammar
from venue.client.terminal.grammar import Misuse


def _count(word: str) -> str:
    return str(grammar.quantity(word))


_APART = "\n"  # not a space, which a quoted symbol may hold
_READERS: dict[str, Callable[[str], str]] = {
    "SIZE": _count,
    "SECONDS": _count,
    "PRICE": grammar.price,
    "NUMBER": str,
    "MEMBERS": str.upper,
}


def read(usage: str, words: list[str]) -> list[str]:
    """One text for each value, choice and lone optional word, in order. It is empty if that part was left out."""
    pattern = ""
    readers: list[Callable[[str], str]] = []
    for token in usage.split():
        name = token.strip("[]")
        if name.isupper():
            part = "([^\\n@]+)"
            readers.append(_READERS.get(name, grammar.symbol))
        elif "|" in name or token == f"[{name}]":
            part = f"({name})"
            readers.append(str.lower)
        else:
            part = name
        pattern += f"{'(?:' * token.startswith('[')}{_APART}{part}{')?' * token.endswith(']')}"
    match = re.fullmatch(pattern, "".join(_APART + word for word in grammar.spaced(words)), re.IGNORECASE)
    if match is None:
        raise Misuse("the words do not fit the command")
    return [value and reader(value) for reader, value in zip(readers, match.groups(""), strict=True)]

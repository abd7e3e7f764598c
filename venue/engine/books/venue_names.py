"""The venue's names for requests (R), responses (Q) and prearranged trades (P).

They travel in the same FIX fields as the names that members choose, so they have a form that members may not use.
"""

from collections.abc import Container
from typing import Final

from venue.engine.state import State
from venue.engine.terms.refusal import Refusal

_PREFIX: Final = "VENUE-"


def new(state: State, letter: str) -> str:
    return f"{'' if state.is_first_edition else _PREFIX}{letter}{state.next_name()}"


def in_full(name: str, known: Container[str]) -> str:
    """`R5` will do for `VENUE-R5`."""
    return name if name in known or _PREFIX + name not in known else _PREFIX + name


def is_of_request(name: str) -> bool:
    return name.removeprefix(_PREFIX).startswith("R")


def check_not_reserved(state: State, name: str) -> None:
    short = name.removeprefix(_PREFIX)
    if short != name and short[:1] in "RQP" and short[1:].isdecimal() and not state.is_first_edition:
        raise Refusal("ReservedId", f"{name} has the form of the venue's own names; choose another")

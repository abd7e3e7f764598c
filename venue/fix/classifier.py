"""Reads the table of field classes."""

import re
from functools import cache

from venue.fix.field_classes import HARMLESS, REFUSED, REQUESTS, FieldClass

Classes = dict[str, tuple[FieldClass, tuple[str, ...]]]
"""By name: the class, and the values with which a refused field passes."""


def read(names: str, field_class: FieldClass) -> Classes:
    found = re.findall(r"(\w+)(?:=(\S+))?", names)
    return {name: (field_class, tuple(values.split(",")) if values else ()) for name, values in found}


@cache
def classes(kind: str) -> Classes:
    request = REQUESTS[kind]
    usual = read(" ".join(REFUSED.values()), FieldClass.REFUSED)
    if not request.can_trade:
        usual = dict.fromkeys(usual, (FieldClass.HARMLESS, ()))
    return (
        read(" ".join(HARMLESS.values()), FieldClass.HARMLESS)
        | usual
        | read(request.harmless, FieldClass.HARMLESS)
        | read(request.refused, FieldClass.REFUSED)
        | read(request.honoured, FieldClass.HONOURED)
    )


def deciding_name(kind: str, names: tuple[str, ...]) -> str:
    """The first of a field's name and its components, innermost first, that has a class. Empty if none has."""
    return next((name for name in names if name in classes(kind)), "")


def is_refused(kind: str, name: str) -> bool:
    return name in classes(kind) and classes(kind)[name][0] is FieldClass.REFUSED

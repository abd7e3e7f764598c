"""Writes fields by their names."""

from typing import Final

from venue.fix.field_names import NUMBERS

NOT_APPLICABLE: Final = "[N/A]"


def fields(**named: object) -> str:
    """In the order given. One whose value is None or empty is left out."""
    return "".join(
        [f"{NUMBERS[name]}={value}\x01" for name, value in named.items() if value is not None and value != ""]
    )


def message(kind: str, *parts: str, **named: object) -> str:
    """From MsgType(35) on: the named fields, then any that are written already, such as groups."""
    return f"35={kind}\x01{fields(**named)}{''.join(parts)}"


def group(count_name: str, entries: list[str]) -> str:
    return f"{NUMBERS[count_name]}={len(entries)}\x01{''.join(entries)}"


def template(layout: str) -> str:
    """For the order path, compiled once: `ClOrdID ExecType=0` takes the ClOrdID by `%`. `*` takes written fields."""
    parts = (word.partition("=") for word in layout.split())
    return "".join(["%s" if name == "*" else f"{NUMBERS[name]}={value or '%s'}\x01" for name, _, value in parts])

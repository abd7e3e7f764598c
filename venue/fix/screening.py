"""Applies the classes of fields to a request: harmless fields go, and refused ones are named for the gateway.

The names travel in RefusedFields, so the journal holds the verdict, and a later table cannot change a replay.
"""

from collections.abc import Iterator
from functools import cache

from venue import resources
from venue.fix import messages
from venue.fix.classifier import classes, deciding_name, is_refused
from venue.fix.field_classes import REQUESTS
from venue.fix.field_names import NAMES, NUMBERS
from venue.fix.messages import Item
from venue.fix.wire import FIX42, FIX44, FIXT

Fields = list[tuple[int, bytes]]

_REFUSED_FIELDS, _QUOTE_SET_ID, _QUOTE_ENTRY_ID = (
    NUMBERS[name] for name in ("RefusedFields", "QuoteSetID", "QuoteEntryID")
)
# In a MassQuote, any other refused field that follows a QuoteEntryID refuses that entry alone.
_OF_A_WHOLE_MASS_QUOTE = frozenset({"QuoteReqID", "QuoteSetValidUntilTime", "QuoteModelType", "ThrottleInst"})


def _tags(items: tuple[Item, ...], major: str) -> Iterator[int]:
    for item in items:
        if item.only_in in ("", major):
            yield item.tag
            yield from _tags(item.group, major)


def _passing(major: str) -> dict[bytes, frozenset[int]]:
    """A layout serves both directions, so it may hold a field that the venue writes and does not take."""
    return {
        kind.encode(): frozenset(
            tag
            for tag in _tags(messages.APPLICATION[kind].items, major)
            if tag != _REFUSED_FIELDS and not is_refused(kind, NAMES[tag])
        )
        for kind in REQUESTS
    }


# Version, then type of request, to the tags that pass as they are.
BODY_TAGS = {FIX42: _passing("4"), FIXT: _passing("5")}
BODY_TAGS[FIX44] = BODY_TAGS[FIX42]


def is_user_defined(tag: int) -> bool:
    return tag >= 5000 and not 40000 <= tag <= 49999


def screen(version: str, kind: bytes, body: Fields) -> Fields:
    """The fields to pass on. An unknown user-defined one is among them, to be rejected."""
    passing, kept, entry = BODY_TAGS[version][kind], [], 0
    refused: dict[int, str] = {}  # the first, by entry of a MassQuote; 0 is the message itself
    of_set, is_head_of_set = "", False  # a field that stands before a set's first entry refuses all its entries
    for tag, value in body:
        if tag in passing or (is_user_defined(tag) and tag != _REFUSED_FIELDS):
            kept.append((tag, value))
            if tag == _QUOTE_SET_ID:
                of_set, is_head_of_set = "", True
            elif tag == _QUOTE_ENTRY_ID:
                entry, is_head_of_set = entry + 1, False
                refused |= {entry: of_set} if of_set else {}
        elif name := _refused_name(kind.decode(), tag, value.decode("latin-1")):
            if is_head_of_set:
                of_set = f"{name}({tag})"
            else:
                refused.setdefault(0 if name in _OF_A_WHOLE_MASS_QUOTE else entry, f"{name}({tag})")
    verdict = " ".join(f"{entry}:{label}" for entry, label in refused.items())
    return [(_REFUSED_FIELDS, verdict.encode()), *kept] if refused else kept


def _refused_name(kind: str, tag: int, value: str) -> str:
    if not value or tag not in _refusable():
        return ""
    name, component, *is_count = _refusable()[tag].split()
    deciding = deciding_name(kind, (name, component))
    if not is_refused(kind, deciding):
        return ""
    plain = value.rstrip("0").rstrip(".") or "0" if "." in value else value
    return "" if plain in classes(kind)[deciding][1] or (is_count and plain == "0") else name


@cache
def _refusable() -> dict[int, str]:
    lines = (line.partition(" ") for line in resources.REFUSABLE_FIELDS.read_text().splitlines())
    return {int(tag): rest for tag, _, rest in lines}

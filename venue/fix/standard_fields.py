"""Each standard field of each request, with the names by which the table of classes may know it."""

from collections.abc import Iterator
from functools import cache
from typing import NamedTuple

from venue.fix import stock
from venue.fix.classifier import deciding_name, is_refused
from venue.fix.field_classes import REQUESTS

# The latest first: a field goes by its latest name, and by the components that it has there.
_VERSIONS = ("FIX50SP2.xml", "FIX44.xml", "FIX42.xml")


class StandardField(NamedTuple):
    tag: int
    names: tuple[str, ...]  # its own, then its components', innermost first
    is_count: bool


def of_request(kind: str) -> Iterator[StandardField]:
    known = _everywhere()
    for version in _VERSIONS:
        for place in stock.flatten(stock.load(version).body(kind)):
            first = known[place.field.tag]
            yield first._replace(names=(first.names[0], *reversed(place.components), *first.names[1:]))


def render_refusable() -> str:
    """What the front door needs of the stock dictionaries: a line for each field that some request refuses."""
    lines = {}
    for kind in REQUESTS:
        for field in _everywhere().values():
            name = deciding_name(kind, field.names)
            if is_refused(kind, name):
                lines[field.tag] = f"{field.tag} {field.names[0]} {name}{' count' * field.is_count}\n"
    return "".join(line for _, line in sorted(lines.items()))


@cache
def _everywhere() -> dict[int, StandardField]:
    """Each field as it stands in the first request that has it."""
    found: dict[int, StandardField] = {}
    for version in _VERSIONS:
        for kind in REQUESTS:
            for place in stock.flatten(stock.load(version).body(kind)):
                names = (place.field.name, *reversed(place.components))
                found.setdefault(place.field.tag, StandardField(place.field.tag, names, bool(place.group)))
    return found

"""What each version's standard allows, with the venue's own messages and tags added. Read from digests, on demand."""

from functools import cache
from typing import Any, NamedTuple

import msgspec

from venue import resources
from venue.fix import messages
from venue.fix.messages import Item
from venue.fix.wire import FIX42, FIX44, FIXT, SESSION_TYPES

DICTIONARIES = ("FIX42", "FIX44", "FIX50SP2", "FIXT11")
_TRANSPORT = {FIX42: "FIX42", FIX44: "FIX44", FIXT: "FIXT11"}
# A message or tag of ours that a version lacks is held to the first later version that has it.
_OWN_THEN_LATER = {FIX42: ("FIX42", "FIX44", "FIX50SP2"), FIX44: ("FIX44", "FIX50SP2"), FIXT: ("FIX50SP2",)}
# The venue takes later versions' values in these: QuoteCancelType, PartyIDSource, PartyRole, TrdType.
_TAKE_LATER_VALUES = frozenset({298, 447, 452, 828})
# The dictionaries list only some of what these may hold: IOIQty, MsgType, RefMsgType.
_OPEN_ENDED = frozenset({27, 35, 372})
OUR_TAGS = frozenset().union(*(messages.tags(d.items) for d in (messages.SESSION | messages.APPLICATION).values()))


class Layout(NamedTuple):
    """A header, a body, or one entry of a repeating group."""

    first: int
    members: frozenset[int]
    required: tuple[int, ...]
    groups: dict[int, "Layout"]
    tags: frozenset[int]  # the members, and those of its groups


class Field(NamedTuple):
    type: str
    values: frozenset[bytes]  # empty if any value will do


def digest_name(dictionary: str) -> str:
    return f"{dictionary}.digest"


@cache
def message_types(version: str) -> frozenset[bytes]:
    names = _TRANSPORT[version], _OWN_THEN_LATER[version][0]
    return frozenset(kind.encode() for name in names for kind in _read(name, "types"))


@cache
def envelope(version: str) -> tuple[Layout, Layout]:
    """The header and the trailer."""
    name = _TRANSPORT[version]
    return _layout(name, _read(name, "header")), _layout(name, _read(name, "trailer"))


@cache
def body(version: str, kind: str) -> Layout:
    """Only for a type that the venue reads."""
    ours = (messages.SESSION | messages.APPLICATION)[kind].items
    for name in _dictionaries(version, kind):
        if found := _read(name, f"35={kind}"):
            layout = _with_ours(_layout(name, found), ours)
            # A version that lacks the message cannot require anything of it.
            return layout if kind.encode() in message_types(version) else _with_nothing_required(layout)
    return _with_ours(None, ours)


def is_defined(version: str, kind: str, tag: int) -> bool:
    return tag in OUR_TAGS or tag in _types(_dictionaries(version, kind)[0])


@cache
def field(version: str, tag: int) -> Field:
    """Only for a tag of some layout. One of the venue's own is a STRING here, and QuickFIX checks its format."""
    names = (_TRANSPORT[version], *_OWN_THEN_LATER[version])
    for name in names:
        if tag in _types(name):
            values = [] if tag in _OPEN_ENDED else _values(name).get(str(tag), [])
            if values and tag in _TAKE_LATER_VALUES:
                values = values + _values(names[-1])[str(tag)]
            return Field(_types(name)[tag], frozenset(value.encode() for value in values))
    return Field("STRING", frozenset())


def _dictionaries(version: str, kind: str) -> tuple[str, ...]:
    return (_TRANSPORT[version],) if kind in SESSION_TYPES else _OWN_THEN_LATER[version]


def _with_ours(stock: Layout | None, ours: tuple[Item, ...]) -> Layout:
    stock = stock or _build([ours[0].tag], [], {})
    groups = stock.groups | {i.tag: _with_ours(stock.groups.get(i.tag), i.group) for i in ours if i.group}
    return _build([stock.first, *stock.members, *(item.tag for item in ours)], list(stock.required), groups)


def _with_nothing_required(layout: Layout) -> Layout:
    return layout._replace(required=(), groups={tag: _with_nothing_required(g) for tag, g in layout.groups.items()})


def _layout(name: str, written: list[Any]) -> Layout:
    members, required, groups = written
    return _build(members, required, {int(tag): _group(name, index) for tag, index in groups.items()})


def _build(members: list[int], required: list[int], groups: dict[int, Layout]) -> Layout:
    own = frozenset(members)
    tags = own.union(*(group.tags for group in groups.values())) if groups else own
    return Layout(members[0], own, tuple(required), groups, tags)


@cache
def _group(name: str, index: int) -> Layout:
    return _layout(name, _groups(name)[index])


@cache
def _groups(name: str) -> Any:
    return _read(name, "groups")


@cache
def _values(name: str) -> Any:
    return _read(name, "values")


@cache
def _types(name: str) -> dict[int, str]:
    return {tag: type_name for type_name, tags in _read(name, "fields").items() for tag in tags}


def _read(name: str, key: str) -> Any:
    start = f"{key}\t".encode()
    with (resources.FOLDER / digest_name(name)).open("rb") as lines:
        return next((msgspec.json.decode(line[len(start) :]) for line in lines if line.startswith(start)), None)

"""An inbound FIX message, and readers for its fields that refuse in plain words."""

from collections.abc import Mapping
from datetime import date, datetime
from typing import Final, TypeVar

from venue.engine.terms.refusal import Refusal
from venue.fix import messages, tag
from venue.fix.field_names import label
from venue.gateway.codes import SIDES
from venue.market.units import ONE, parse_decimal

T = TypeVar("T")
MAX_ID_LENGTH: Final = 64


class Fields:
    """A message or one entry of a repeating group. Tags are text, as they arrive."""

    def __init__(self, values: dict[str, str]) -> None:
        self.values = values
        self.groups: dict[str, list[Fields]] = {}
        self.route = ""  # the header fields of its answers

    def get(self, number: str) -> str:
        return self.values.get(number, "")

    def text(self, number: str) -> str:
        value = self.values.get(number)
        if not value:
            raise Refusal("MissingField", f"{label(number)} is needed")
        if len(value) > MAX_ID_LENGTH:
            raise Refusal("BadField", f"{label(number)} is longer than {MAX_ID_LENGTH} characters")
        return value

    def optional(self, number: str) -> str:
        return self.text(number) if number in self.values else ""

    def choice(self, number: str, choices: Mapping[str, T], default: str = "") -> T:
        value = self.values.get(number, default) or self.text(number)
        if value not in choices:
            raise Refusal("Unsupported", f"{label(number)} is {value[:MAX_ID_LENGTH]}; it can be {', '.join(choices)}")
        return choices[value]

    def price(self, number: str) -> int:
        try:
            return parse_decimal(self.text(number))
        except ValueError as error:
            raise Refusal("BadPrice", f"{label(number)}: {error}") from None

    def optional_price(self, number: str) -> int | None:
        return self.price(number) if number in self.values else None

    def count(self, number: str, default: int | None = None) -> int:
        """A whole number, zero or more; 5.0 will do for 5."""
        if default is not None and number not in self.values:
            return default
        text = self.text(number)
        try:
            millionths = parse_decimal(text)
        except ValueError:
            millionths = -1
        if millionths < 0 or millionths % ONE:
            raise Refusal("BadQuantity", f"{label(number)} is {text}, not a positive whole number of up to 12 digits")
        return millionths // ONE

    def day(self, number: str) -> date:
        text = self.text(number)
        try:
            return datetime.strptime(text if len(text) == 8 else "", "%Y%m%d").date()
        except ValueError:
            raise Refusal("BadField", f"{label(number)} is {text}, not a date like 20270108") from None

    def side(self) -> int:
        """0 if there is none."""
        return self.choice(tag.Side, SIDES) if self.get(tag.Side) else 0

    def refused_fields(self) -> dict[int, Refusal]:
        """What the front door found, by entry of a MassQuote; 0 is the message itself."""
        found = (word.partition(":") for word in self.get(tag.RefusedFields).split())
        return {
            int(entry): Refusal("Unsupported", f"{field} asks for what the venue does not offer")
            for entry, _, field in found
        }

    def group(self, number: str) -> list["Fields"]:
        return self.groups.get(number, [])


def parse(text: str) -> Fields:
    """The front door has removed data fields, so every SOH ends a field."""
    # Tags and values alternate. Splitting once is quickest, and is right unless a value holds an equals sign.
    parts = text.replace("=", "\x01").split("\x01")
    if len(parts) != 2 * text.count("\x01") + 1:
        parts = [part for field in text.split("\x01") for part in field.split("=", 1)]
    fields = Fields({})
    _read(parts, 0, fields, _GROUPS[parts[parts.index(tag.MsgType) + 1]], None)
    return fields


class _Group:
    def __init__(self, items: tuple[messages.Item, ...]) -> None:
        self.tags = frozenset(str(number) for number in messages.tags(items))
        self.nested = _groups(items)


def _groups(items: tuple[messages.Item, ...]) -> dict[str, _Group]:
    return {str(item.tag): _Group(item.group) for item in items if item.group}


def _read(parts: list[str], at: int, into: Fields, groups: dict[str, _Group], own: _Group | None) -> int:
    """Read up to the first tag that is foreign to the group or that starts its next entry."""
    end = len(parts) - 1
    while at < end:
        number = parts[at]
        if own is not None and (number not in own.tags or number in into.values):
            break
        into.values[number] = parts[at + 1]
        at += 2
        group = groups.get(number)
        while group is not None and at < end and parts[at] in group.tags:
            entry = Fields({})
            into.groups.setdefault(number, []).append(entry)
            at = _read(parts, at, entry, group.nested, group)
    return at


_GROUPS: Final = {kind: _groups(definition.items) for kind, definition in messages.APPLICATION.items()}

"""Splits an outgoing message into fields."""

from venue.market.units import parse_decimal

Fields = dict[str, str]


class Contradiction(Exception):
    """A message that makes no sense after those before it."""


def message_type(text: str) -> str:
    return text[3 : text.index("\x01")]


def read_fields(text: str) -> Fields:
    """Of a tag that is repeated, the last value."""
    return dict(field.split("=", 1) for field in text.split("\x01") if field)


def read_entries(text: str, first_tag: str) -> list[Fields]:
    """The entries of a repeating group. The last one also has whatever follows the group."""
    return [read_fields(f"{first_tag}={entry}") for entry in text.split(f"\x01{first_tag}=")[1:]]


def read_price(fields: Fields, tag: str) -> int | None:
    return parse_decimal(fields[tag]) if tag in fields else None

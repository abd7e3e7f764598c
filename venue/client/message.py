"""One FIX message: reading it from bytes, and writing its fields."""

import re
from collections.abc import Iterable, Mapping
from decimal import Decimal
from functools import cache
from typing import Any

from venue.client.errors import ClientError
from venue.fix.messages import APPLICATION, Item, tags
from venue.fix.wire import SOH, join

Value = str | int | Decimal | None
Fields = Mapping[int, Any] | Iterable[tuple[int, Value]]

MAX_MESSAGE_BYTES = 1 << 24
_HEAD = re.compile(rb"8=FIXT?\.\d\.\d\x019=(\d{1,9})\x01")
_LONGEST_HEAD = len("8=FIXT.1.1|9=123456789|")
_TRAILER_BYTES = len("10=000|")


class Message(dict[int, str]):
    """Each tag's first value. `pairs` has every field in order, and `group` reads a repeating group."""

    def __init__(self, pairs: Iterable[tuple[int, str]], type: str = "") -> None:
        self.pairs = list(pairs)
        for tag, value in self.pairs:
            self.setdefault(tag, value)
        self.type = self.get(35, type)

    @classmethod
    def parse(cls, raw: bytes) -> "Message":
        fields = (field.split("=", 1) for field in raw.decode("latin-1").split(SOH)[:-1])
        return cls((int(tag), value) for tag, value in fields)

    @property
    def text(self) -> str:
        return self.get(58, "")

    def group(self, count_tag: int) -> list["Message"]:
        """The entries of the repeating group that `count_tag` counts, such as 268 for market data."""
        if not int(self.get(count_tag, 0)):
            return []
        members = _group_members(self.type).get(count_tag)
        start = self.pairs.index((count_tag, self[count_tag])) + 1
        entries: list[list[tuple[int, str]]] = []
        for tag, value in self.pairs[start:]:
            if tag == 10 or (members and tag not in members):
                break
            if tag == self.pairs[start][0]:
                entries.append([])
            entries[-1].append((tag, value))
        return [Message(entry, self.type) for entry in entries]

    def __repr__(self) -> str:
        """The fields with bars between them, and passwords masked."""
        return "|".join(f"{tag}={'***' if tag in (554, 925) else value}" for tag, value in self.pairs)


@cache
def _group_members(message_type: str) -> dict[int, frozenset[int]]:
    def groups(items: tuple[Item, ...]) -> dict[int, frozenset[int]]:
        found = {item.tag: tags(item.group) for item in items if item.group}
        for item in items:
            found |= groups(item.group)
        return found

    return groups(APPLICATION[message_type].items) if message_type in APPLICATION else {}


def pairs(fields: Fields) -> list[tuple[int, Value]]:
    return list(fields.items() if isinstance(fields, Mapping) else fields)


def encode(fields: Fields) -> bytes:
    """Fields as bytes. One whose value is None or empty is left out."""
    return join((tag, _spell(tag, value)) for tag, value in pairs(fields)).encode("latin-1")


def _spell(tag: int, value: object) -> str | None:
    if value is None:
        return None
    if isinstance(value, float):
        raise ClientError(f"tag {tag} is the float {value}, which is not exact: give a Decimal, a str or an int")
    text = f"{value:f}" if isinstance(value, Decimal) else str(value)
    if SOH in text or max(text, default="") > "\xff":
        raise ClientError(f"tag {tag} has a character that FIX cannot carry: use Latin-1 text with no SOH")
    return text


class WrongChecksum(ValueError):
    """The message has been taken out, so reading can go on."""

    def __init__(self, raw: bytes) -> None:
        super().__init__("its CheckSum is wrong")
        self.raw = raw


def take_frame(buffer: bytearray) -> bytes | None:
    """Remove the first whole message from the buffer. Raises ValueError if the bytes are not FIX."""
    head = _HEAD.match(buffer)
    if head is None:
        if len(buffer) >= _LONGEST_HEAD:
            raise ValueError("it does not start with BeginString and BodyLength")
        return None
    end = head.end() + int(head[1])
    if end > MAX_MESSAGE_BYTES:
        raise ValueError(f"it is longer than {MAX_MESSAGE_BYTES} bytes")
    if len(buffer) < end + _TRAILER_BYTES:
        return None
    raw = bytes(buffer[: end + _TRAILER_BYTES])
    if not raw[end:].startswith(b"10="):
        raise ValueError("its BodyLength does not lead to its CheckSum")
    del buffer[: len(raw)]
    if raw[end:] != b"10=%03d\x01" % (sum(raw[:end]) & 255):
        raise WrongChecksum(raw)
    return raw

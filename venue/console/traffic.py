"""Turns what the door recorded into messages to read: one at a time, with passwords masked and tags named."""

import re
from collections.abc import Iterator
from datetime import UTC, datetime
from functools import cache
from typing import Literal

from msgspec import Struct

from venue.door.questions import Piece
from venue.fix import messages, stock
from venue.fix.field_names import NAMES

MESSAGES_A_PIECE = 1 << 16  # more than fit in one, so a message's number is its piece's times this, and its place
_SECRET = re.compile(r"(?:^|(?<=[\x01|^ ]))(554|925)=[^\x01]*")
_SECRET_DATA = re.compile(r"\x01(95|90|1401|1403)=(\d{1,6})\x01(\d+)=")
_SECRET_WITH_NO_LENGTH = re.compile(r"(?<=[\x01|])(96|91|1402|1404)=[^\x01]*")
_SIZES = re.compile(r"(?<=\x01)(9|10|95|90|1401|1403)=\d+")
_STARTS = re.compile(r"(?<=\x01)(?=8=FIX)")
_TOO_LOW = re.compile(r"\x0158=MsgSeqNum too low, expecting (\d+)")


class Field(Struct):
    tag: int
    name: str
    value: str
    meaning: str


class Message(Struct):
    """`direction` is the venue's: `in` is from the member. `note` says what the front door made of it."""

    number: int
    time: str
    connection: str
    direction: Literal["in", "out"]
    type: str
    name: str
    message: str
    note: str
    fields: list[Field]


def read(pieces: list[Piece], kind: str, order: str, after: int, limit: int) -> list[Message]:
    """The latest that match, oldest first. A type is a MsgType or its name."""
    found = [
        one
        for one in _messages(pieces)
        if one.number > after and (kind in ("", one.type) or kind.lower() == one.name.lower())
    ]
    if order:
        found = _about(found, order)
    for message in (found := found[-limit:]):
        pairs = (field.partition("=") for field in message.message.split("\x01"))
        message.fields = [_field(int(tag), value) for tag, _, value in pairs if re.fullmatch("[0-9]{1,9}", tag)]
        message.message = message.message.replace("\x01", "|")
    return found


def _messages(pieces: list[Piece]) -> list[Message]:
    found: list[Message] = []
    latest: dict[tuple[str, bool], Message] = {}
    for piece in pieces:
        key, time = (piece.connection, piece.is_inbound), datetime.fromtimestamp(piece.time / 1e9, UTC)
        if not piece.data and key in latest:
            latest[key].note = "; ".join(filter(None, [latest[key].note, piece.note]))
            continue
        for place, text in enumerate(_split(piece.data.decode("latin-1"))):
            kind = next(iter(re.findall("\x0135=([^\x01]*)", text[:64])), "")
            note = next(
                (
                    f"What to change: log on with MsgSeqNum(34)={n}, or with ResetSeqNumFlag(141)=Y and 1"
                    for n in _TOO_LOW.findall(text)
                ),
                "",
            )
            latest[key] = Message(
                piece.number * MESSAGES_A_PIECE + place, time.isoformat(timespec="microseconds"), piece.connection,
                "in" if piece.is_inbound else "out", kind, _message_name(kind), text, note, [],
            )  # fmt: skip
            found.append(latest[key])
        latest[key].note = piece.note or latest[key].note
    return found


def _split(text: str) -> Iterator[str]:
    """Bytes that start no message may be the end of one that was cut short, password and all."""
    for message in _STARTS.split(_without_secret_data(text)):
        if message and not re.match(r"8=FIXT?\.\d", message):
            yield f"({len(message)} bytes that do not start a FIX message)"
        else:
            masked = _SECRET_WITH_NO_LENGTH.sub(r"\1=***", _SECRET.sub(r"\1=***", message))
            # A length and a sum would each say something of a password.
            yield _SIZES.sub(r"\1=***", masked) if "=***" in masked else masked


def _without_secret_data(text: str) -> str:
    """Such a field may hold SOH, so it goes by its length."""
    start, kept = 0, []
    while found := _SECRET_DATA.search(text, start):
        kept.append(f"{text[start : found.end()]}***")
        start = found.end() + int(found[2])
    return "".join(kept) + text[start:]


def _about(found: list[Message], order: str) -> list[Message]:
    """By any ClOrdID, QuoteID or OrderID. Reports tie those of one order together, within a connection."""
    names = [
        {
            (one.connection, tag == "37", value)
            for tag, value in re.findall("\x01(11|41|37|117)=([^\x01]+)", one.message)
            if value != "NONE"
        }
        for one in found
    ]
    wanted = {name for own in names for name in own if name[2] == order}
    for own in [*names, *reversed(names)]:
        if not own.isdisjoint(wanted):
            wanted |= own
    return [one for one, own in zip(found, names, strict=True) if not own.isdisjoint(wanted)]


def _field(tag: int, value: str) -> Field:
    name, meanings = _standard().get(tag, ("", {}))
    meaning = _message_name(value) if tag in (35, 372) else meanings.get(value, "")
    return Field(tag, NAMES.get(tag, name), value, meaning)


def _message_name(kind: str) -> str:
    ours = messages.APPLICATION.get(kind) or messages.SESSION.get(kind)
    return ours.name if ours else _standard()[35][1].get(kind, "")


@cache
def _standard() -> dict[int, tuple[str, dict[str, str]]]:
    """Each tag's name, and what its values mean in any version."""
    found: dict[int, tuple[str, dict[str, str]]] = {}
    for version in ("FIX42.xml", "FIX44.xml", "FIXT11.xml", "FIX50SP2.xml"):
        for field in stock.parse(version).iterfind("fields/*"):
            meanings = {value.attrib["enum"]: value.attrib["description"].replace("_", " ").lower() for value in field}
            number = int(field.attrib["number"])
            found[number] = field.attrib["name"], found.get(number, ("", {}))[1] | meanings
    return found

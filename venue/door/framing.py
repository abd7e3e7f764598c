"""Finds frames and their fields in bytes from the network, and puts them together again. No I/O."""

import re
from typing import Final
from zlib import adler32

from venue.door.refusal import Refusal, printable
from venue.fix.wire import FIX42, FIX44, FIXT, frame

Fields = list[tuple[int, bytes]]

TRAILER_BYTES = len(b"10=000\x01")
ONE_SUM_BYTES: Final = 512  # the sum of this many ASCII bytes is below Adler-32's modulus
_HEAD = re.compile(rb"8=(FIX[T.0-9]{1,8})\x019=(\d{1,10})\x01")
_START_OF_HEAD = re.compile(rb"8?|8=F?|8=FI|8=FIX[T.0-9]{0,8}(?:\x01(?:9(?:=\d{0,10})?)?)?")
_FIELD = re.compile(rb"(-?\d{1,18})=([^\x01]*)\x01")
_ALL_FIELDS = re.compile(rb"(?:-?\d{1,18}+=[^\x01]*+\x01)*")

# The standard's data fields, which may hold SOH, each with the tag that gives its length.
_AFTER_THEIR_LENGTH = (
    *(91, 96, 213, 349, 351, 353, 355, 357, 359, 361, 363, 365, 446, 619, 622, 1185, 1278, 1281, 1283, 1398, 1402),
    *(1404, 1469, 1579, 1621, 1665, 1734, 1872, 1875, 2073, 2075, 2112, 2180, 2288, 2352, 2482, 2638, 2652, 2666),
    *(2716, 2719, 2722, 2798, 40005, 40009, 40979, 40981, 40983, 40985, 40987, 40989, 41084, 41102, 41108, 41257),
    *(41321, 41325, 41459, 41477, 41483, 41654, 41711, 41807, 41812, 41874, 41970, 42026, 42172, 42452, 42653, 42948),
)
LENGTH_TAG_OF = (
    {tag: tag - 1 for tag in _AFTER_THEIR_LENGTH}
    | {tag: tag + 1 for tag in (2371, 2493, 2521, 2801, 2808, 2814)}
    | {89: 93, 1527: 1525, 1697: 1678, 42486: 43110, 42684: 43109, 42982: 43111}
)


class Garbled(Refusal):
    """Bytes that are no frame. They end a connection before its Logon, and are skipped after it."""

    def __init__(self, words: str) -> None:
        super().__init__(f"Garbled: {words}")


class BadDataLength(Garbled):
    """The frame is as its sender meant it, so a resend would not help."""

    def __init__(self, tag: int, earlier: Fields) -> None:
        self.words = f"must follow its exact length, in tag {LENGTH_TAG_OF[tag]}"
        super().__init__(f"data field {tag} {self.words}")
        self.tag, self.earlier = tag, earlier


def checksum(data: bytes) -> int:
    # Adler-32's low half is the sum of the bytes modulo 65521, which 256 bytes cannot reach.
    return sum([adler32(data[start : start + 256], 0) for start in range(0, len(data), 256)]) & 255


def measure(data: bytes, start: int, most_bytes: int) -> tuple[str, int, int] | None:
    """The version, the body's start and the end of the frame at `start`; None while its first two fields are cut."""
    head = _HEAD.match(data, start)
    if head is None:
        if _START_OF_HEAD.fullmatch(data, start):
            return None
        raise Garbled("a message must start with BeginString(8) and BodyLength(9)")
    version = head[1].decode()
    if version not in (FIX44, FIXT, FIX42):
        raise Refusal(f"BeginString: {version} is none of {FIX42}, {FIX44} and {FIXT}")
    end = head.end() + int(head[2]) + TRAILER_BYTES
    if end - start > most_bytes:
        raise Refusal(f"TooLarge: a message of {end - start} bytes is above the limit of {most_bytes}")
    return version, head.end(), end


def read_fields(data: bytes, start: int, body_start: int, end: int, checks_checksum: bool = True) -> Fields:
    """The fields of a whole frame from MsgType(35) on, without the checksum."""
    body_end = end - TRAILER_BYTES
    if data[body_end - 1 : body_end + 3] != b"\x0110=" or data[end - 1] != 1:
        raise Garbled("BodyLength(9) does not lead to CheckSum(10)")
    if checks_checksum:
        check_checksum(data, start, end)
    fields = _split(data, body_start, body_end)
    if not fields or fields[0][0] != 35 or not fields[0][1]:
        raise Garbled("the third field must be MsgType(35)")
    return fields


def check_checksum(data: bytes, start: int, end: int) -> None:
    stated, actual = data[end - 4 : end - 1], b"%03d" % checksum(data[start : end - TRAILER_BYTES])
    if stated != actual:
        raise Garbled(f"CheckSum(10) is {printable(stated)} and should be {actual.decode()}")


def _split(data: bytes, position: int, end: int) -> Fields:
    if _ALL_FIELDS.fullmatch(data, position, end):
        simple = [(int(tag), value) for tag, value in _FIELD.findall(data, position, end)]
        if LENGTH_TAG_OF.keys().isdisjoint(dict(simple)):
            return simple
    fields: Fields = []
    while position < end:
        field = _FIELD.match(data, position, end)
        if field is None:
            raise Garbled(f"field {len(fields) + 3} does not start with a tag number and an equals sign")
        tag = int(field[1])
        value_end = field.end(2)
        if tag in LENGTH_TAG_OF:
            value_end = field.start(2) + _data_length(tag, fields)
            if value_end >= end or data[value_end] != 1:
                raise BadDataLength(tag, fields)
        fields.append((tag, data[field.start(2) : value_end]))
        position = value_end + 1
    return fields


def _data_length(tag: int, earlier: Fields) -> int:
    length_tag, length = earlier[-1] if earlier else (0, b"")
    if length_tag != LENGTH_TAG_OF[tag] or not length.isdigit() or len(length) > 9:
        raise BadDataLength(tag, earlier)
    return int(length)


def to_link(version: str, fields: Fields) -> bytes:
    """A frame in UTF-8 from fields in Latin-1."""
    body = b"".join([b"%d=%b\x01" % field for field in fields])
    return frame(version, body.decode("latin-1").encode())


def to_network(messages: bytes) -> bytes:
    """Whole messages in UTF-8, as Latin-1."""
    if messages.isascii():
        return messages
    frames = []
    start = 0
    while head := _HEAD.match(messages, start):
        body_end = head.end() + int(head[2])
        text = messages[head.end() : body_end].decode(errors="replace")
        frames.append(frame(head[1].decode(), text.encode("latin-1", "replace")))
        start = body_end + TRAILER_BYTES
    return b"".join(frames)

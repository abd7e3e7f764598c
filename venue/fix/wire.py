"""Framing, fields and timestamps. FIX text on the network is Latin-1."""

import time
from collections.abc import Iterable
from functools import lru_cache

SOH = "\x01"
FIX42 = "FIX.4.2"
FIX44 = "FIX.4.4"
FIXT = "FIXT.1.1"
VENUE_COMP_ID = "VENUE"
SESSION_TYPES = frozenset("012345A")

Field = tuple[int | str, object]


def frame(version: str, body: bytes) -> bytes:
    """A whole message around a body that starts at MsgType(35)."""
    head = b"8=%b\x019=%d\x01%b" % (version.encode(), len(body), body)
    return b"%b10=%03d\x01" % (head, sum(head) & 255)


def join(fields: Iterable[Field]) -> str:
    """Fields as text. One whose value is None or empty is left out."""
    return "".join([f"{tag}={value}\x01" for tag, value in fields if value is not None and value != ""])


def timestamp(time_ns: int, digits: int = 3) -> str:
    """A UTCTimestamp. FIX 4.4 allows no more than milliseconds."""
    return f"{_second(time_ns // 1_000_000_000)}.{str(1_000_000_000 + time_ns % 1_000_000_000)[1 : digits + 1]}"


@lru_cache(maxsize=256)
def _second(seconds: int) -> str:
    return time.strftime("%Y%m%d-%H:%M:%S", time.gmtime(seconds))

"""What the door can be asked, for the HTTP API, and what it answers."""

from typing import Literal

from msgspec import Struct

WireFaultName = Literal["delay", "drop", "repeat", "garble", "silence", "logout", "disconnect", "clear"]


class TrafficQuestion(Struct, frozen=True, tag=True):
    connection: str  # empty for all
    after: int


class WireFault(Struct, frozen=True, tag=True):
    connection: str
    name: WireFaultName
    is_inbound: bool = False
    count: int = 1
    message_type: str = ""  # empty for any application message
    span_ms: int = 0
    text: str = ""


class Forget(Struct, frozen=True, tag=True):
    """All traffic and all faults, as the market is reset."""


Question = TrafficQuestion | WireFault | Forget


class Piece(Struct, frozen=True, array_like=True, gc=False):
    """Whole messages as they crossed the wire, passwords and all; or a note on those before it."""

    number: int
    time: int
    connection: str
    is_inbound: bool
    data: bytes
    note: str = ""


class Answer(Struct, frozen=True):
    refusal: str = ""
    pieces: list[Piece] = []

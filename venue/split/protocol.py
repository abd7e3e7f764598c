"""What a partition's core and its courier tell each other, as MessagePack."""

from msgspec import Struct


class Route(Struct, frozen=True, tag=True):
    """First, once the venue is the primary."""

    url: str
    may_create: bool
    read_to: int | None  # None: this partition only writes to the channel


class Post(Struct, frozen=True, tag=True):
    name: str
    last_number: int
    letters: bytes


class Forget(Struct, frozen=True, tag=True):
    """The channel's only reader has journaled all before this place."""

    place: int


class Stored(Struct, frozen=True, tag=True):
    last_number: int


class Arrived(Struct, frozen=True, tag=True):
    place: int
    letters: bytes


class UpToDate(Struct, frozen=True, tag=True):
    """All that the channel held at this monotonic time has been passed on."""

    as_of_s: float


class Failed(Struct, frozen=True, tag=True):
    """Not for trouble that passes: the courier waits that out in silence."""

    cause: str


ToCourier = Route | Post | Forget
FromCourier = Stored | Arrived | UpToDate | Failed

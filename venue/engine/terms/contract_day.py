"""One contract's trading day: its phase, its theoretical price and its statistics."""

from enum import Enum, IntEnum
from typing import Final

from msgspec import Struct


class Phase(Enum):
    CLOSED = "closed"
    OPENING_AUCTION = "in the opening auction"
    CONTINUOUS = "in continuous trading"
    VOLATILITY_AUCTION = "in a volatility auction"
    RESUMPTION_AUCTION = "in a resumption auction"
    HALTED = "halted"


CONTINUOUS: Final = Phase.CONTINUOUS
OPENING_AUCTION: Final = Phase.OPENING_AUCTION
AUCTIONS: Final = (Phase.OPENING_AUCTION, Phase.VOLATILITY_AUCTION, Phase.RESUMPTION_AUCTION)


class Stage(IntEnum):
    """A product's place in the day's timetable."""

    NOT_BEGUN = 0
    IN_AUCTION = 1
    OPEN = 2
    CLOSED = 3
    OFF_BOOK_CLOSED = 4


class Theoretical(Struct, frozen=True, gc=False, array_like=True):
    """A model price with the underlying at `anchor`. A move of x times the anchor adds `curvature` times x squared."""

    price: int
    anchor: int = 0
    delta: int = 0
    curvature: int = 0
    # What an option was priced with. The engine reads only the last.
    volatility: int = 0
    forward: int = 0
    rate: int = 0
    is_implied: bool = False  # its volatility came from the previous closes


class Day(Struct, omit_defaults=True):
    """One contract's trading day."""

    previous_close: int
    awaits_first_close: bool = False  # newly listed: its first theoretical price will stand in
    theoretical: Theoretical | None = None
    last: int | None = None
    open: int | None = None
    high: int | None = None
    low: int | None = None
    volume: int = 0
    deferred_volume: int = 0  # joins the volume at the close
    close: int | None = None
    supervisors_close: int | None = None
    open_interest: int = 0
    is_withdrawn: bool = False  # a strategy that is gone, though its trades still refer to it
    auction: int = 0  # the number of the auction that it is in
    recent: list[tuple[int, int]] = []  # (time, last price), as far back as the volatility ranges look
    # Where the underlying stood at a close that the market made, so that a volatility can be implied from it; else 0.
    level_at_previous_close: int = 0
    level_at_close: int = 0

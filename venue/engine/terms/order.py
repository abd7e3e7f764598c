"""An order as its trader asked for it."""

from datetime import date
from enum import Enum
from typing import Final

from msgspec import Struct

# A side is a sign, so that `price * side` is larger for the more eager order on either side.
BUY: Final = 1
SELL: Final = -1
SIDE_NAMES: Final = {BUY: "buy", SELL: "sell"}
# Roles of an order's parties, as FIX numbers them.
CLIENT: Final = "3"
CUSTOMER_ACCOUNT: Final = "24"
CASH_BROKER: Final = "30"


class Validity(Enum):
    DAY = "day"
    GTD = "GTD"
    IOC = "IOC"
    FOK = "FOK"
    AT_AUCTION = "at-auction-price"


DAY: Final = Validity.DAY
GTD: Final = Validity.GTD
IOC: Final = Validity.IOC
FOK: Final = Validity.FOK
AT_AUCTION: Final = Validity.AT_AUCTION


class Reference(Enum):
    """What a stop watches. All but LAST are for xRolling FX alone (X2)."""

    LAST = "last trade"
    BID = "best bid"
    OFFER = "best offer"
    MID = "mid price"
    BID_OR_LAST = "best bid or last trade"
    OFFER_OR_LAST = "best offer or last trade"


class Stop(Struct, frozen=True, gc=False):
    trigger: int
    rising: bool
    reference: Reference = Reference.LAST


class SelfMatch(Struct, frozen=True, gc=False):
    id: int
    cancels_incoming: bool = True
    cancels_resting: bool = False


class Party(Struct, frozen=True, gc=False):
    id: str
    source: str
    role: str
    qualifier: str = ""


class Identity(Struct, frozen=True, gc=False):
    """The MiFID fields: who is behind an order, and in what capacity. Kept and echoed; matching ignores them."""

    parties: tuple[Party, ...] = ()
    capacity: str = ""
    attributes: tuple[tuple[str, str], ...] = ()
    origination: str = ""  # as FIX numbers it; only for the records


class Terms(Struct, frozen=True, gc=False, omit_defaults=True):
    trader: str
    client_id: str
    symbol: str
    side: int
    quantity: int
    price: int | None = None  # None for a market or at-auction-price order
    validity: Validity = DAY
    expires: date | None = None
    stop: Stop | None = None
    account: str = ""
    self_match: SelfMatch | None = None
    identity: Identity | None = None
    is_quote: bool = False
    route: str = ""  # how reports find whoever is behind the connection; kept and never read
    cancels_on_disconnect: bool | None = None  # None: as the connection chose

    @property
    def member(self) -> str:
        return self.trader.partition("/")[0]

    def party(self, role: str) -> str:
        """The first party in that role; empty if there is none."""
        parties = self.identity.parties if self.identity else ()
        return next((party.id for party in parties if party.role == role), "")


def with_party(identity: Identity | None, party: Party) -> Identity:
    """The party takes the place of any other in its role."""
    identity = identity or Identity()
    others = [other for other in identity.parties if other.role != party.role]
    return Identity((*others, party), identity.capacity, identity.attributes, identity.origination)


class Status(Enum):
    ACTIVE = "active"
    STOPPED = "waiting for its trigger"
    HELD = "held by latency protection"
    FILLED = "filled"
    CANCELLED = "cancelled"
    EXPIRED = "expired"


ACTIVE: Final = Status.ACTIVE
STOPPED: Final = Status.STOPPED
HELD: Final = Status.HELD
FILLED: Final = Status.FILLED
CANCELLED: Final = Status.CANCELLED


def signed(amount: int, sign: int) -> int:
    """`amount * sign`. Compiled, that product would leave the fast path for any price above about 1,000."""
    return amount if sign > 0 else -amount

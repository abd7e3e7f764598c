"""What the engine can be told. A new order is its Terms."""

from msgspec import Struct

from venue.engine.records import Theoretical
from venue.engine.terms import Terms
from venue.market.connections import Connection


class Command(Struct, frozen=True, gc=False):
    pass


class Cancel(Command, frozen=True):
    trader: str
    client_id: str
    previous_id: str


class Amend(Command, frozen=True):
    terms: Terms
    previous_id: str


class MassCancel(Command, frozen=True):
    trader: str
    reason: str
    scope: str = ""  # a symbol, product or underlying; empty for everything
    side: int = 0


class Kill(Command, frozen=True):
    by: Connection
    member: str
    trader: str = ""


class Reinstate(Command, frozen=True):
    by: Connection
    member: str
    trader: str = ""


class SetReference(Command, frozen=True):
    symbol: str
    price: int


class SetFastMarket(Command, frozen=True):
    underlying: str
    on: bool


class SetTheoreticals(Command, frozen=True):
    underlying: str
    prices: dict[str, Theoretical]


class StartAuction(Command, frozen=True):
    scope: str


class EndAuction(Command, frozen=True):
    scope: str


class Halt(Command, frozen=True):
    scope: str


class Resume(Command, frozen=True):
    scope: str
    length: int


class SetClosingPrice(Command, frozen=True):
    symbol: str
    price: int

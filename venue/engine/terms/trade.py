"""A trade, of any kind."""

from enum import Enum
from typing import Final

from msgspec import Struct

from venue.engine.terms.order import Terms


class TradeType(Enum):
    """The values are MEFF's letters."""

    BOOK = "M"
    CROSS = "H"
    DELTA_LEG = "L"
    PACKAGE = "R"
    LEG = "S"
    AMENDMENT = "W"
    REVERSAL = "X"
    RFQ = "3"
    XROLLING = "4"
    XROLLING_AUCTION = "6"
    XROLLING_AMENDMENT = "8"
    XROLLING_AUCTION_AMENDMENT = "9"


BOOK_TRADE_TYPES: Final = (TradeType.BOOK, TradeType.PACKAGE)


class Quoted(Struct, frozen=True, gc=False, array_like=True):
    """E1: how far the firm quotes stood from an option's theoretical price, and in how many series."""

    offset: int = 0
    series: int = 0


class Trade(Struct, frozen=True, gc=False, omit_defaults=True):
    id: int
    time: int
    symbol: str
    price: int
    quantity: int
    type: TradeType
    buy_order: int
    buyer: Terms
    sell_order: int
    seller: Terms
    aggressor: int = 0
    sets_last: bool = True
    parent: int = 0  # of a leg: the time spread or strategy trade that it belongs to
    buy_base: int | None = None  # the theoretical price when each order came in
    sell_base: int | None = None
    in_fast_market: bool = False
    option_market: tuple[int, int] | None = None  # E1: the option's price before `quoted`, and its share's
    corrects: int = 0  # the trade that this one reverses or replaces
    first_id: int = 0  # of a correction: the trade that began the chain, whose place in the day it takes
    first_time: int = 0
    flags: tuple[str, ...] = ()  # Regulation 2017/583's
    publish_at: int = 0  # if deferred
    cash_brokers: tuple[str, str] | None = None  # the buyer's and the seller's, for a share hedge
    quoted: tuple[Quoted, Quoted] | None = None  # E1: without the buyer's own prices, and without the seller's

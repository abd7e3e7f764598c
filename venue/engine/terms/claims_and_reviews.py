"""The plain data of claims, reviews and reconciliation. Snapshots store it by field name."""

from msgspec import Struct

from venue.engine.terms.order import Terms
from venue.engine.terms.trade import Trade
from venue.market.contracts import Contract
from venue.market.values import Distance


class Conditions(Struct, frozen=True, gc=False, omit_defaults=True):
    """What a contract's trades are judged by, from one trade until the next Conditions."""

    first_trade: int
    price_filter: Distance  # the market's, before Fast Market doubles it
    filter_minimum: int
    index_price: int | None = None  # of an index future: the price that the index gives
    euro: int | None = None  # its price in the contract's currency, if that is another and has a rate


class Exhibit(Struct, frozen=True, omit_defaults=True):
    """One trade of a claim, with all that it is judged by."""

    trade_id: int
    side: int  # of the error
    conditions: Conditions
    reference: int | None
    origin: str  # where the reference came from, or why there is none
    cause: str = ""  # how the error caused it, if the claimed order did not make it
    was_reasonable: bool = False


class PastOrder(Struct, frozen=True, gc=False, array_like=True):
    """An order as it stood at the end of a day."""

    terms: Terms
    price: int | None
    filled: int
    value: int
    has_expired: bool


class Claim(Struct, omit_defaults=True):
    id: str
    order_id: int
    member: str
    by: str
    references: dict[str, int] = {}  # the supervisor's, by symbol
    is_members: bool = False  # made by the member, and not by the supervisor
    exhibits: list[Exhibit] | None = None  # fixed when its day ends; until then they follow from the day's trades
    upheld_with: str = ""  # another claim, whose decision corrected some of this one's trades


class Review(Struct, omit_defaults=True):
    id: str
    reason: str
    keep_requests: dict[int, list[str]]  # the trades still to be decided, and the members that ask to keep each


class CashRecord(Struct, frozen=True):
    """An order or a trade, as the cash market knows it."""

    number: str
    share: str
    side: int
    price: int
    quantity: int
    time: int
    order: str = ""  # of a trade


class Choice(Struct, frozen=True):
    """E4: a cancelled trade, as it would be restored, while the innocent side decides."""

    parts: tuple[Trade, ...]
    members: tuple[str, ...]
    until: int


class Archive(Struct, omit_defaults=True):
    """E5: trades of earlier days that can still be corrected, with their contracts and their orders."""

    trades: dict[int, Trade] = {}
    contracts: dict[str, Contract] = {}
    orders: dict[int, PastOrder] = {}

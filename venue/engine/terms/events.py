"""What the engine says happened."""

from datetime import date

from msgspec import Struct

from venue.engine.terms.contract_day import Day, Phase
from venue.engine.terms.off_book import Deal, Request
from venue.engine.terms.order import Terms
from venue.engine.terms.parcel import Parcel
from venue.engine.terms.trade import Trade
from venue.market.contracts import Contract


class Event(Struct, frozen=True, gc=False):
    pass


class OrderEvent(Event, frozen=True):
    """The order as it stands just after the event. `value` is the sum of price times quantity over its fills."""

    order_id: int
    terms: Terms
    price: int | None
    leaves: int
    filled: int
    value: int


class Accepted(OrderEvent, frozen=True):
    pass


class Rejected(OrderEvent, frozen=True):
    reason: str


class Triggered(OrderEvent, frozen=True):
    pass


class Amended(OrderEvent, frozen=True):
    previous_id: str
    kept_priority: bool


class Filled(OrderEvent, frozen=True):
    trade: Trade
    legs: tuple[Trade, ...] = ()


class OffBookFilled(Filled, frozen=True):
    response_id: str = ""  # the requester's QuoteRespID


class Corrected(OrderEvent, frozen=True):
    """One of the order's trades was cancelled (no `new`), amended, or restored (no `old`)."""

    old: Trade | None
    new: Trade | None
    legs: tuple[Trade, ...]
    reason: str
    has_expired: bool = False
    is_of_one_leg: bool = False


class Cancelled(OrderEvent, frozen=True):
    reason: str = ""  # empty when the trader asked for it
    request_id: str = ""


class Expired(OrderEvent, frozen=True):
    reason: str


class ChangeRefused(Event, frozen=True):
    trader: str
    client_id: str
    previous_id: str
    is_amendment: bool
    reason: str


class ProtectionTripped(Event, frozen=True):
    trader: str
    client_id: str  # of the set-up
    reason: str


class Published(Event, frozen=True):
    """A trade that the market may now see."""

    trade: Trade


class CorrectionRegistered(Event, frozen=True):
    trades: tuple[Trade, ...]


class Reviewed(Event, frozen=True):
    """E8: a line of the report for the regulator."""

    review_id: str
    reason: str
    trade: Trade
    outcome: str
    new_price: int | None = None
    both_asked_to_keep: bool = False
    by: str = ""


class Indicated(Event, frozen=True):
    """An indication of interest. Side 0 and quantity 0 are undisclosed."""

    symbol: str
    side: int
    quantity: int
    price: int | None
    text: str
    until: int


class StrategyDefined(Event, frozen=True):
    symbol: str
    doubt: str  # why it waits for the supervisor, if it does


class RfqSent(Event, frozen=True):
    request: Request
    is_firm: bool


class RfqAnswered(Event, frozen=True):
    request: Request
    response_id: str
    order_id: int
    sides: tuple[Terms, ...]


class RfqStatus(Event, frozen=True):
    request: Request
    members: tuple[str, ...]  # the participants that are told
    text: str
    response_id: str = ""
    to_requester: bool = True
    ended: tuple[Cancelled | Expired, ...] = ()  # the request and the responses that this ends, each as an order
    to_owners: bool = False  # whether their traders need a report, having no other word of it


class DealChanged(Event, frozen=True):
    deal: Deal
    text: str


class PhaseChanged(Event, frozen=True):
    symbol: str
    phase: Phase
    reason: str = ""


class DayEnded(Event, frozen=True):
    day: date
    contracts: tuple[tuple[Contract, Day], ...]  # with their final figures


class Suspended(Event, frozen=True):
    """P5, for the other partitions of a split market."""

    trader: str
    words: str


class MovedOut(Event, frozen=True):
    to: str
    parcel: Parcel


class MovedIn(Event, frozen=True):
    origin: str
    parcel: Parcel


class Notice(Event, frozen=True):
    """Words for the supervisors, and for some members or (None) the whole market."""

    text: str
    members: tuple[str, ...] | None = ()
    to_clearing_house: bool = False

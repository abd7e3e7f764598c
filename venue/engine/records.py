"""The plain data in the engine's state. Snapshots store these by field name, so a new field needs a default."""

from datetime import date
from enum import Enum, IntEnum
from typing import Final

from msgspec import Struct, field

from venue.engine.controls.windows import Window
from venue.engine.corrections.records import CashRecord, Claim, Conditions, PastOrder, Quoted, Review
from venue.engine.editions import FIRST_EDITION
from venue.engine.offbook.records import Deal, Rfq, XRollingRfq
from venue.engine.terms import Terms
from venue.market.contracts import Contract
from venue.market.model import Underlying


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


class Theoretical(Struct, frozen=True, gc=False, array_like=True):
    """A model price with the underlying at `anchor`. A move of x times the anchor adds `curvature` times x squared."""

    price: int
    anchor: int = 0
    delta: int = 0
    curvature: int = 0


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


class Protection(Struct):
    """One Delta Protection set-up. A limit of 0 is off."""

    client_id: str
    window: Window
    side: int
    delta: int
    total: int
    trip: str = ""


class Timer(Struct, frozen=True, order=True, gc=False, array_like=True):
    due: int
    number: int
    kind: str
    key: str


class Ledger(Struct, omit_defaults=True):
    """Everything that is neither a contract nor an order."""

    seed: int
    day: date
    timers: list[Timer] = []
    stages: dict[str, int] = {}  # how far each product is through today's timetable
    kills: dict[str, bool] = {}  # member or trader, and whether the supervisor did it
    suspensions: dict[str, str] = {}  # by the HFT filter: trader, and why
    attacks: dict[str, Window] = {}  # what the HFT filter counts, by trader and product
    protections: dict[str, dict[str, dict[str, Protection]]] = {}  # by trader, contract group and account
    limits: dict[str, str] = {}  # live changes, as they were typed; see limits.key
    limit_changes: list[tuple[int, str, str]] = []  # time, the member concerned, words
    changed_today: dict[str, int] = {}  # F7: "product trader measure", and the last order from before the change
    changed_yesterday: dict[str, int] = {}
    iftl_limits: dict[str, dict[str, int]] = {}  # by member and account
    iftl_starts: dict[str, dict[str, int]] = {}
    inputs: dict[str, Underlying] = {}  # as fed since the market file
    last_name: int = 0  # strategies, requests, responses and prearranged trades share one sequence
    unapproved: dict[str, tuple[str, str]] = {}  # strategies, with the member and the doubt
    indications: dict[str, list[tuple[str, int, int, int]]] = {}  # B10, by member: symbol, volume, usable from, until
    rfqs: dict[str, Rfq] = {}
    xrolling: dict[str, XRollingRfq] = {}
    pair_positions: dict[str, int] = {}  # by "symbol requester provider"
    deals: dict[str, Deal] = {}
    deferred: dict[int, Trade] = {}
    reversed: dict[int, bool] = {}  # the trades at hand that no longer stand; a set, kept in order
    claims: dict[str, Claim] = {}
    choices: dict[int, Choice] = {}  # by the cancelled trade
    reviews: dict[str, Review] = {}
    cash_orders: dict[str, CashRecord] = {}  # by day, share and number
    cash_trades: dict[str, CashRecord] = {}
    fast_markets: list[str] = []
    unpriced: list[str] = []  # underlyings whose theoretical prices are out of date
    trades: dict[int, Trade] = {}
    positions: dict[str, dict[str, int]] = {}  # at the start of the day, by symbol and then member/account
    edition: int = FIRST_EDITION
    value_changes: dict[int, int] = {}  # by OrderID: what corrections did to the value of a side filled off the book
    conditions: dict[str, list[Conditions]] = {}  # today's, by symbol
    reviewed: dict[int, bool] = {}  # E8: the trades at hand that a review has decided, by their first number; a set
    archive: Archive = field(default_factory=Archive)

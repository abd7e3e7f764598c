"""What is neither a contract nor an order. Snapshots store it by field name, so a new field needs a default."""

from datetime import date

from msgspec import Struct, field

from venue.engine.terms.claims_and_reviews import Archive, CashRecord, Choice, Claim, Conditions, Review
from venue.engine.terms.editions import FIRST_EDITION
from venue.engine.terms.off_book import Deal, Rfq, XRollingRfq
from venue.engine.terms.trade import Trade
from venue.engine.terms.windows import Window
from venue.market.contracts import Contract
from venue.market.model import Underlying


class Protection(Struct):
    """One Delta Protection set-up. A limit of 0 is off."""

    client_id: str
    window: Window
    side: int
    delta: int
    total: int
    trip: str = ""


class Staged(Struct, frozen=True, omit_defaults=True):
    """What will go wrong on purpose with a trader's next requests."""

    refusals: int = 0
    words: str = ""
    race: int = 0  # how much is filled just before its next cancel or amendment
    parts: int = 0  # in how many fills its next order that rests is filled


class Timer(Struct, frozen=True, order=True, gc=False, array_like=True):
    due: int
    number: int
    kind: str
    key: str


class Placement(Struct, omit_defaults=True):
    """This engine's part in a market that is split."""

    name: str
    number: int
    owners: dict[str, str] = {}  # the partition that trades each underlying today
    directory: dict[str, list[Contract]] = {}  # by underlying, what its partition last said that it lists


class Ledger(Struct, omit_defaults=True):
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
    trades: dict[int, Trade] = {}  # only in a snapshot; a running engine has them in its TradeLog
    positions: dict[str, dict[str, int]] = {}  # at the start of the day, by symbol and then member/account
    edition: int = FIRST_EDITION
    value_changes: dict[int, int] = {}  # by OrderID: what corrections did to the value of a side filled off the book
    conditions: dict[str, list[Conditions]] = {}  # today's, by symbol
    reviewed: dict[int, bool] = {}  # E8: the trades at hand that a review has decided, by their first number; a set
    being_priced: list[str] = []  # underlyings whose new theoretical prices are on their way
    reconfigurations: int = 0
    archive: Archive = field(default_factory=Archive)
    staged: dict[str, Staged] = {}  # by trader
    placement: Placement | None = None  # None: this engine runs the whole market

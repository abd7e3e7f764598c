"""A market's configuration. The field names are the market file's keys; docs/market-file.md explains each."""

from enum import Enum

from msgspec import Struct

from venue.market.units import MINUTE, ONE, SECOND
from venue.market.values import (
    Code,
    Count,
    Date,
    DayRule,
    Duration,
    LocalTime,
    Number,
    Positive,
    Rate,
    Time,
    Volatility,
    Volume,
    Width,
)

ALL_PRODUCTS = "ALL"


class Family(Enum):
    INDEX_FUTURE = "index_future"
    BOND_FUTURE = "bond_future"
    SECTOR_FUTURE = "sector_future"
    STOCK_FUTURE = "stock_future"
    DIVIDEND_FUTURE = "dividend_future"
    TIME_SPREAD = "time_spread"
    XROLLING_FX = "xrolling_fx"
    XROLLING_STOCK = "xrolling_stock"
    INDEX_OPTION = "index_option"
    STOCK_OPTION = "stock_option"


FRONT_MONTH_FAMILIES = (Family.INDEX_FUTURE, Family.BOND_FUTURE)
CARRY_FAMILIES = (Family.SECTOR_FUTURE, Family.STOCK_FUTURE)
FUTURE_FAMILIES = (*FRONT_MONTH_FAMILIES, *CARRY_FAMILIES, Family.DIVIDEND_FUTURE)
XROLLING_FAMILIES = (Family.XROLLING_FX, Family.XROLLING_STOCK)
OPTION_FAMILIES = (Family.INDEX_OPTION, Family.STOCK_OPTION)


class ExpiryDay(Enum):
    THIRD_FRIDAY = "third_friday"
    TENTH = "tenth"


class Style(Enum):
    EUROPEAN = "european"
    AMERICAN = "american"


class Leg(Enum):
    FAR = "far"
    NEAR = "near"


class Calendar(Struct, frozen=True, kw_only=True):
    closed: tuple[DayRule, ...] = ()
    half_days: tuple[DayRule, ...] = ()
    half_day_close: Time = LocalTime(14 * 60)


class Timetable(Struct, frozen=True, kw_only=True):
    auction: Time | None = None
    open: Time
    close: Time
    off_book_close: Time | None = None
    closing_minute: Time | None = None


class Dividend(Struct, frozen=True):
    date: Date
    amount: Positive


class Underlying(Struct, frozen=True, kw_only=True):
    price: Positive
    rate: Rate = 0
    volatility: Volatility = 200_000
    dividends: tuple[Dividend, ...] = ()


class Expiries(Struct, frozen=True, kw_only=True):
    weeks: Count = 0
    months: Count = 0
    quarters: Count = 0
    years: Count = 0
    day: ExpiryDay = ExpiryDay.THIRD_FRIDAY


class Strikes(Struct, frozen=True, kw_only=True):
    step: Positive
    each_side: Count
    symbol_unit: Positive = ONE


class VolatilityRange(Struct, frozen=True, kw_only=True):
    range: Width
    look_back: Duration = 0


class Thresholds(Struct, frozen=True, kw_only=True):
    """Notional sizes from Regulation 2017/583: specific to the instrument (SSTI) and large in scale (LIS)."""

    ssti_pre: Number = 0
    lis_pre: Number = 0
    ssti_post: Number = 0
    lis_post: Number = 0


class CrossWindow(Struct, frozen=True, kw_only=True):
    wait: Duration
    lapse: Duration


class Product(Struct, frozen=True, kw_only=True):
    code: str = ""
    name: str
    family: Family
    underlying: Code
    timetable: str
    currency: Code = "EUR"
    multiplier: Positive
    tick: Positive
    prearranged_tick: Positive | None = None
    close_tick: Positive | None = None
    expiries: Expiries = Expiries()
    first_close: Number | None = None
    close_step: Number = 0
    price_filter: Width
    price_filter_minimum: Number = 0
    fluctuation_limit: Width | None = None
    volume_default: Volume
    volume_maximum: Volume
    notional_maximum: Positive = 50_000_000 * ONE
    volatility_ranges: tuple[VolatilityRange, ...] = ()
    latency_protection: Duration = 0
    iftl_units: Number = 0
    future: Code = ""
    implied: bool = False
    buyer_buys: Leg = Leg.FAR
    style: Style = Style.EUROPEAN
    strikes: Strikes | None = None
    hedge: Code = ""
    thresholds: Thresholds = Thresholds()
    liquid: bool = True
    liquidity_providers: tuple[Code, ...] = ()
    cross: CrossWindow | None = None
    error_distance: Width | None = None
    quote_spread: Width | None = None


class Limits(Struct, frozen=True, kw_only=True):
    price: Width | None = None
    volume: Volume | None = None
    notional: Positive | None = None
    hft: Volume | None = None
    off_book: Volume | None = None


class Member(Struct, frozen=True, kw_only=True):
    code: str = ""
    clearer: Code
    cash_broker: Code = ""
    limits: dict[Code, Limits] = {}
    clearer_limits: dict[Code, Limits] = {}
    trader_limits: dict[Code, dict[Code, Limits]] = {}
    iftl: Volume | None = None


class Supervision(Struct, frozen=True, kw_only=True):
    random_auction_end: Duration = 30 * SECOND
    end_volatility_auction_after: Duration | None = None
    accept_prearranged: bool = False
    correction_minimum: Number = 500 * ONE


class Publication(Struct, frozen=True, kw_only=True):
    rfq_pre_trade: bool = True
    ssti_waiver: bool = True
    deferral_days: Count = 2
    deferral_time: Time = LocalTime(18 * 60 + 45)
    rfq_lapse: Duration = 5 * MINUTE


class Market(Struct, frozen=True, kw_only=True):
    mic: Code = "XXXX"
    always_open: bool = False
    calendar: Calendar = Calendar()
    supervision: Supervision = Supervision()
    publication: Publication = Publication()
    timetables: dict[str, Timetable]
    underlyings: dict[Code, Underlying]
    products: dict[Code, Product]
    members: dict[Code, Member]

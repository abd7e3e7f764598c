"""A market's configuration. The field names are the market file's keys; docs/running/market-file.md explains each."""

import datetime
from enum import Enum
from itertools import pairwise

from attrs import Factory, field, frozen

from venue.market.attributes import Invalid, at_most, divides_tick, holds, parsed
from venue.market.identifiers import parse_cfi, parse_isin, parse_lei, parse_mic
from venue.market.table_row import TableRow
from venue.market.units import parse_count, parse_decimal, parse_duration
from venue.market.values import (
    Distance,
    LocalTime,
    parse_code,
    parse_date,
    parse_day_rule,
    parse_distance,
    parse_local_time,
    parse_positive,
    parse_rate,
    parse_volatility,
    parse_volume,
)

ALL_PRODUCTS = "ALL"
PARTITION_NUMBERS = 100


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


class Settlement(Enum):
    CASH = "cash"
    PHYSICAL = "physical"


class Leg(Enum):
    FAR = "far"
    NEAR = "near"


@frozen(kw_only=True)
class Calendar:
    closed: tuple[str, ...] = parsed(
        parse_day_rule,
        (),
        validator=holds(lambda it: len({day[-5:] for day in it.closed}) <= 300, "the market would hardly ever open"),
    )
    half_days: tuple[str, ...] = parsed(parse_day_rule, ())
    half_day_close: LocalTime = parsed(parse_local_time, "14:00")


@frozen(kw_only=True)
class Timetable:
    auction: LocalTime | None = parsed(parse_local_time, None)
    open: LocalTime = parsed(parse_local_time)
    close: LocalTime = parsed(parse_local_time)
    off_book_close: LocalTime | None = parsed(parse_local_time, None)
    closing_minute: LocalTime | None = parsed(parse_local_time, None)

    def __attrs_post_init__(self) -> None:
        keys = ("auction", "open", "closing_minute", "close", "off_book_close")
        given = [(key, getattr(self, key)) for key in keys if getattr(self, key) is not None]
        # Winter, summer, and a day on which New York has changed its clocks and Madrid has not.
        for day in (datetime.date(2027, 1, 4), datetime.date(2027, 7, 1), datetime.date(2027, 3, 22)):
            for (earlier, first), (later, second) in pairwise(
                [("midnight", LocalTime(0)), *given, ("24:00", LocalTime(24 * 60))]
            ):
                if first.on(day) > second.on(day):
                    cause = f"{earlier} must not be after {later}, in Madrid time"
                    raise Invalid(cause, later if later in keys else earlier)


@frozen(kw_only=True)
class Dividend:
    date: datetime.date = parsed(parse_date)
    amount: int = parsed(parse_positive)


@frozen(kw_only=True)
class Rate:
    days: int = parsed(parse_count, validator=at_most(36_500))
    rate: int = parsed(parse_rate)


@frozen(kw_only=True)
class SmilePoint:
    expiry: datetime.date | None = parsed(parse_date, None)  # None: any expiry that has no other smile
    strike: int = parsed(parse_positive)
    volatility: int = parsed(parse_volatility)


@frozen(kw_only=True)
class Forward:
    """An expiry's forward was `price` with the underlying at `level`, and moves in proportion."""

    expiry: datetime.date = parsed(parse_date)
    price: int = parsed(parse_positive)
    level: int = parsed(parse_positive)


@frozen(kw_only=True)
class Underlying:
    """What an operator has fed since the market file is stored in snapshots, by these field names."""

    price: int = parsed(parse_positive)
    rate: int = parsed(parse_rate, 0)
    volatility: int = parsed(parse_volatility, "20%")
    dividends: tuple[Dividend, ...] = ()
    imply_volatility: bool = True
    imply_rates: bool = True
    rates: tuple[Rate, ...] = field(
        default=(),
        validator=holds(lambda it: len({one.days for one in it.rates}) == len(it.rates), "a term is repeated"),
    )
    smiles: tuple[SmilePoint, ...] = field(
        default=(),
        validator=holds(
            lambda it: len({(one.expiry, one.strike) for one in it.smiles}) == len(it.smiles), "a strike is repeated"
        ),
    )
    forwards: tuple[Forward, ...] = field(
        default=(),
        validator=holds(
            lambda it: len({one.expiry for one in it.forwards}) == len(it.forwards), "an expiry is repeated"
        ),
    )
    isin: str = parsed(parse_isin, "")
    issuer_lei: str = parsed(parse_lei, "")


@frozen(kw_only=True)
class Expiries:
    """A symbol carries one digit of its year, so nothing may be listed ten years out."""

    weeks: int = parsed(parse_count, 0, validator=at_most(8))
    months: int = parsed(parse_count, 0, validator=at_most(24))
    quarters: int = parsed(parse_count, 0, validator=at_most(12))
    years: int = parsed(parse_count, 0, validator=at_most(4))
    day: ExpiryDay = ExpiryDay.THIRD_FRIDAY


@frozen(kw_only=True)
class Strikes:
    step: int = parsed(
        parse_positive, validator=holds(lambda it: it.step % it.symbol_unit == 0, "must be a multiple of symbol_unit")
    )
    each_side: int = parsed(parse_count, validator=at_most(1000))
    symbol_unit: int = parsed(parse_positive, "1")


@frozen(kw_only=True)
class VolatilityRange:
    range: Distance = parsed(parse_distance)
    look_back: int = parsed(parse_duration, 0)


@frozen(kw_only=True)
class Thresholds:
    """Notional sizes from Regulation 2017/583: specific to the instrument (SSTI) and large in scale (LIS)."""

    ssti_pre: int = parsed(parse_decimal, 0)
    lis_pre: int = parsed(parse_decimal, 0)
    ssti_post: int = parsed(parse_decimal, 0)
    lis_post: int = parsed(parse_decimal, 0)

    def __attrs_post_init__(self) -> None:
        if self.ssti_pre > self.lis_pre or self.ssti_post > self.lis_post:
            raise Invalid("SSTI must not be above LIS")


@frozen(kw_only=True)
class CrossWindow:
    wait: int = parsed(parse_duration)
    lapse: int = parsed(parse_duration)

    def __attrs_post_init__(self) -> None:
        if self.wait >= self.lapse:
            raise Invalid("wait must be shorter than lapse")


@frozen(kw_only=True)
class Product:
    code: str = ""
    name: str
    family: Family
    underlying: str = parsed(parse_code)
    timetable: str
    currency: str = parsed(parse_code, "EUR")
    multiplier: int = parsed(parse_positive)
    tick: int = parsed(parse_positive)
    prearranged_tick: int | None = parsed(parse_positive, None, validator=divides_tick)
    close_tick: int | None = parsed(parse_positive, None, validator=divides_tick)
    expiries: Expiries = Expiries()
    first_close: int | None = parsed(
        parse_decimal,
        None,
        validator=holds(
            lambda it: it.family is not Family.DIVIDEND_FUTURE or it.first_close is not None,
            "a dividend_future needs one",
        ),
    )
    close_step: int = parsed(parse_decimal, 0)
    price_filter: Distance = parsed(parse_distance)
    price_filter_minimum: int = parsed(parse_decimal, 0)
    fluctuation_limit: Distance | None = parsed(
        parse_distance,
        None,
        validator=holds(
            lambda it: not (it.is_option and it.fluctuation_limit),
            "only futures and time spreads have a fluctuation limit",
        ),
    )
    volume_default: int = parsed(
        parse_volume,
        validator=holds(
            lambda it: it.volume_default <= it.volume_maximum,
            "{0.volume_default} is above volume_maximum, {0.volume_maximum}",
        ),
    )
    volume_maximum: int = parsed(parse_volume)
    notional_maximum: int = parsed(parse_positive, "50000000")
    volatility_ranges: tuple[VolatilityRange, ...] = ()
    latency_protection: int = parsed(
        parse_duration,
        0,
        validator=holds(
            lambda it: it.family is Family.XROLLING_FX or not it.latency_protection,
            "only xrolling_fx has latency protection",
        ),
    )
    iftl_units: int = parsed(parse_decimal, 0)
    future: str = parsed(parse_code, "")
    implied: bool = False
    buyer_buys: Leg = Leg.FAR
    style: Style = Style.EUROPEAN
    strikes: Strikes | None = field(
        default=None,
        validator=holds(
            lambda it: it.is_option == (it.strikes is not None), "options need strikes, and nothing else has them"
        ),
    )
    hedge: str = parsed(parse_code, "")
    thresholds: Thresholds = Thresholds()
    liquid: bool = True
    liquidity_providers: tuple[str, ...] = parsed(parse_code, ())
    cross: CrossWindow | None = None
    error_distance: Distance | None = parsed(parse_distance, None)
    quote_spread: Distance | None = parsed(parse_distance, None)
    mic: str = parsed(parse_mic, "")
    cfi: str = parsed(parse_cfi, "")
    settlement: Settlement | None = None
    group: str = parsed(parse_code, "")

    @property
    def is_delivered(self) -> bool:
        """Unless the file says otherwise, contracts on a share or a bond are."""
        usual = self.family in (Family.STOCK_FUTURE, Family.STOCK_OPTION, Family.BOND_FUTURE)
        return usual if self.settlement is None else self.settlement is Settlement.PHYSICAL

    @property
    def is_option(self) -> bool:
        return self.family in OPTION_FAMILIES

    def __attrs_post_init__(self) -> None:
        listed = self.expiries
        has_expiries = any((listed.weeks, listed.months, listed.quarters, listed.years))
        if self.code == ALL_PRODUCTS:
            raise Invalid(f"{ALL_PRODUCTS} stands for every product and cannot name one")
        if has_expiries != (self.is_option or self.family in FUTURE_FAMILIES):
            raise Invalid(f"a {self.family.value} {'has none' if has_expiries else 'needs some'}", "expiries")
        if listed.weeks and not self.is_option:
            raise Invalid("only options have weekly expiries", "expiries", "weeks")
        if self.cfi[:1] == ("F" if self.is_option else "O"):
            raise Invalid(f"{self.cfi} is {'a future' if self.is_option else 'an option'}'s code", "cfi")


@frozen(kw_only=True)
class Limits:
    price: Distance | None = parsed(parse_distance, None)
    volume: int | None = parsed(parse_volume, None)
    notional: int | None = parsed(parse_positive, None)
    hft: int | None = parsed(parse_volume, None)
    off_book: int | None = parsed(parse_volume, None)


@frozen(kw_only=True)
class Member:
    code: str = ""
    clearer: str
    lei: str = parsed(parse_lei, "")
    cash_broker: str = parsed(parse_code, "")
    limits: dict[str, Limits] = parsed(parse_code, Factory(dict))
    clearer_limits: dict[str, Limits] = parsed(parse_code, Factory(dict))
    trader_limits: dict[str, dict[str, Limits]] = parsed(parse_code, Factory(dict))
    iftl: int | None = parsed(parse_volume, None)


@frozen(kw_only=True)
class Supervision:
    random_auction_end: int = parsed(parse_duration, "30s")
    end_volatility_auction_after: int | None = parsed(parse_duration, None)
    accept_prearranged: bool = False
    correction_minimum: int = parsed(parse_decimal, "500")


@frozen(kw_only=True)
class Publication:
    rfq_pre_trade: bool = True
    ssti_waiver: bool = True
    deferral_days: int = parsed(parse_count, 2)
    deferral_time: LocalTime = parsed(parse_local_time, "18:45")
    rfq_lapse: int = parsed(parse_duration, "5m")


@frozen(kw_only=True)
class Partition:
    code: str = ""
    number: int = parsed(
        parse_count,
        validator=holds(lambda it: 0 < it.number < PARTITION_NUMBERS, f"it is from 1 to {PARTITION_NUMBERS - 1}"),
    )
    underlyings: tuple[str, ...] | None = parsed(parse_code, None)  # None: all that no other partition names


@frozen(kw_only=True)
class Market:
    mic: str = parsed(parse_code, "XXXX")
    lei: str = parsed(parse_lei, "")
    always_open: bool = False
    like_meff: bool = False
    calendar: Calendar = Calendar()
    supervision: Supervision = Supervision()
    publication: Publication = Publication()
    timetables: dict[str, Timetable]
    underlyings: dict[str, Underlying] = parsed(parse_code)
    products: dict[str, Product] = parsed(parse_code)
    partitions: dict[str, Partition] = field(factory=dict)
    members: dict[str, Member] = parsed(parse_code)
    table: tuple[TableRow, ...] = field(default=(), metadata={"is_key": False})

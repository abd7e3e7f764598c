"""A contract's terms, and the rules that say which contracts are listed on a day."""

import datetime
from collections.abc import Iterator, Mapping
from datetime import date, timedelta
from itertools import count, islice

from msgspec import Struct
from msgspec.structs import replace

from venue.market import calendar
from venue.market.model import ExpiryDay, Family, Leg, Market, Product, Strikes, Style
from venue.market.table_row import TableRow
from venue.market.units import ONE, round_to

MONTH_LETTERS = "FGHJKMNQUVXZ"
_FRIDAY = 4


class Expiry(Struct, frozen=True, order=True):
    last_trading_day: date
    date: date
    code: str  # the end of a symbol: F7, or W2F7 for the month's second Friday, or 07F7 for a day that no rule gives

    @property
    def weekly(self) -> bool:
        return self.code.startswith("W")

    @property
    def month(self) -> datetime.date:
        """The first day of the month that its code names."""
        month = MONTH_LETTERS.index(self.code[-2]) + 1
        return date(self.date.year + (month < self.date.month), month, 1)


class Hedge(Struct, frozen=True):
    symbol: str  # a future, or the underlying's code for shares
    per_unit: int  # millionths bought (+) or sold (-) with one unit of the strategy
    price: int
    is_shares: bool


class Strategy(Struct, frozen=True):
    type: str
    description: str
    hedge: Hedge | None
    lot: int
    prearranged_by: str  # the member that made it for prearranged trades; nobody if it has a book


class Contract(Struct, frozen=True, omit_defaults=True):
    symbol: str
    product: str
    expiry: Expiry | None = None
    strike: int = 0
    right: str = ""  # C or P
    legs: tuple[tuple[str, int], ...] = ()  # what one unit bought buys (+) and sells (-)
    strategy: Strategy | None = None
    isin: str = ""


def expiries(market: Market, product: Product, day: date) -> list[Expiry]:
    """The nearest months, then the next quarterlies, then the next Decembers; and any weeklies."""
    rule = product.expiries
    months = (_monthly(market, rule.day, day.year + n // 12, n % 12 + 1) for n in count(day.month - 1))
    live = (expiry for expiry in months if expiry.last_trading_day >= day)
    listed = list(islice(live, rule.months))
    listed += islice((expiry for expiry in live if expiry.code[0] in "HMUZ"), rule.quarters)
    listed += islice((expiry for expiry in live if expiry.code[0] == "Z"), rule.years)
    return sorted([*listed, *islice(_weeklies(market, day), rule.weeks)])


def affixes(product: Product, like_meff: bool) -> tuple[str, str]:
    """What stands for the product in its symbols: before the strike and the expiry, and after them."""
    stem = product.code.removeprefix("O") if product.is_option else product.code
    if like_meff and product.family is Family.STOCK_OPTION:
        share = stem[:-2] if len(stem) > 3 and stem.endswith(("AM", "EU")) else stem
        return share + ("AM" if product.style is Style.AMERICAN else "EU"), ""
    if like_meff and product.family is Family.STOCK_FUTURE:
        # FTEF and FTEFC can then be the delivered and the cash future on one share.
        letter = "P" if product.is_delivered else "C"
        return stem.removesuffix(letter) if len(stem) == 5 else stem, letter
    return stem, ""


def meff_strike_unit(product: Product) -> int:
    """Cents for a share, and points for an index."""
    return ONE // 100 if product.family is Family.STOCK_OPTION else ONE


def future(product: Product, expiry: Expiry, like_meff: bool = False) -> Contract:
    stem, suffix = affixes(product, like_meff)
    return Contract(stem + expiry.code + suffix, product.code, expiry)


def time_spreads(product: Product, futures: list[Contract]) -> Iterator[Contract]:
    """The front month against each later one, and each month against the next."""
    for index, far in enumerate(futures[1:]):
        for near in dict.fromkeys([futures[0], futures[index]]):
            symbol = product.code + "".join(leg.expiry.code for leg in (near, far) if leg.expiry)
            yield Contract(symbol, product.code, near.expiry, legs=_legs(product, near.symbol, far.symbol))


def options(
    product: Product, strikes: Strikes, expiry: Expiry, underlying_close: int, like_meff: bool = False
) -> Iterator[Contract]:
    stem, unit, width, ending = affixes(product, like_meff)[0], strikes.symbol_unit, 0, expiry.code
    if like_meff:
        unit, width, ending = meff_strike_unit(product), 5, f"{expiry.code[:-1]}{expiry.month:%y}"
    centre, reach = round_to(underlying_close, strikes.step), strikes.each_side * strikes.step
    for strike in range(max(centre - reach, strikes.step), centre + reach + 1, strikes.step):
        for right in "CP":
            yield Contract(
                f"{right}{stem}{str(strike // unit).rjust(width)}{ending}", product.code, expiry, strike, right
            )


def _from_row(market: Market, row: TableRow, listed: Mapping[str, Contract]) -> Contract:
    """A time spread needs its near leg among those listed."""
    product = market.products[row.product]
    if row.near:
        legs = _legs(product, row.near, row.far)
        return Contract(row.symbol, row.product, listed[row.near].expiry, legs=legs, isin=row.isin)
    expiry = _expiry_on(market, product, row.expiry) if row.expiry else None
    if expiry and row.last_trading_day:
        expiry = replace(expiry, last_trading_day=row.last_trading_day)
    return Contract(row.symbol, row.product, expiry, row.strike, row.right, isin=row.isin)


def of_table(market: Market) -> dict[str, Contract]:
    """By symbol, those that have expired too, and time spreads after their legs."""
    listed: dict[str, Contract] = {}
    for row in sorted(market.table, key=lambda row: bool(row.near)):
        if row.product in market.products and (not row.near or row.near in listed):
            listed[row.symbol] = _from_row(market, row, listed)
    return listed


def _legs(product: Product, near: str, far: str) -> tuple[tuple[str, int], ...]:
    sign = 1 if product.buyer_buys is Leg.FAR else -1
    return (near, -sign), (far, sign)


def _expiry_on(market: Market, product: Product, day: date) -> Expiry:
    usual = [_monthly(market, product.expiries.day, day.year, day.month)]
    usual += islice(_weeklies(market, day), int(product.is_option))
    unusual = Expiry(day, day, f"{day.day:02}{MONTH_LETTERS[day.month - 1]}{day.year % 10}")
    return next((expiry for expiry in usual if expiry.date == day), unusual)


def _monthly(market: Market, rule: ExpiryDay, year: int, month: int) -> Expiry:
    code = f"{MONTH_LETTERS[month - 1]}{year % 10}"
    if rule is ExpiryDay.TENTH:
        tenth = calendar.nearest_trading_day(market, date(year, month, 10))
        return Expiry(calendar.add_trading_days(market, tenth, -2), tenth, code)
    friday = calendar.nearest_trading_day(market, _friday_from(date(year, month, 15)), -1)
    return Expiry(friday, friday, code)


def _weeklies(market: Market, day: date) -> Iterator[Expiry]:
    for weeks in count():
        friday = _friday_from(day) + timedelta(weeks=weeks)
        week = (friday.day + 6) // 7
        last_day = calendar.nearest_trading_day(market, friday, -1)
        if week != 3 and last_day >= day:
            yield Expiry(last_day, last_day, f"W{week}{MONTH_LETTERS[friday.month - 1]}{friday.year % 10}")


def _friday_from(day: date) -> date:
    return day + timedelta((_FRIDAY - day.weekday()) % 7)

"""Reads a market file and checks that its parts fit together."""

from collections.abc import Iterable, Iterator
from datetime import date
from functools import lru_cache
from itertools import pairwise

from venue.market.model import (
    ALL_PRODUCTS,
    FUTURE_FAMILIES,
    OPTION_FAMILIES,
    Family,
    Market,
    Member,
    Product,
    Timetable,
)
from venue.market.textfile import suggest
from venue.market.values import LocalTime
from venue.market.yaml_reader import KeyPath, YamlReader

Faults = Iterator[tuple[KeyPath, str]]
# A symbol carries one digit of its year, so nothing may be listed ten years out.
_MOST_EXPIRIES = {"weeks": 8, "months": 24, "quarters": 12, "years": 4}
_MOST_STRIKES_EACH_SIDE = 1000


@lru_cache(maxsize=4)
def parse_market(text: str, file: str = "market") -> Market:
    reader = YamlReader(file)
    market: Market = reader.read(text, Market)
    for path, cause in _faults(market):
        raise reader.error(path, cause)
    return market


def _faults(market: Market) -> Faults:
    for name, timetable in market.timetables.items():
        yield from _within(("timetables", name), _timetable_faults(timetable))
    for code, product in market.products.items():
        yield from _within(("products", code), _product_faults(market, product))
    for code, member in market.members.items():
        yield from _within(("members", code), _member_faults(market, member))
    if len({day[-5:] for day in market.calendar.closed}) > 300:
        yield ("calendar", "closed"), "the market would hardly ever open"


def _within(parent: KeyPath, faults: Faults) -> Faults:
    return (((*parent, *path), cause) for path, cause in faults)


def _reference(path: KeyPath, name: str, noun: str, known: Iterable[str]) -> Faults:
    if name not in known:
        yield path, f"there is no {noun} {name}{suggest(name, known)}"


def _timetable_faults(timetable: Timetable) -> Faults:
    times = {"midnight": LocalTime(0)} | {
        key: getattr(timetable, key) for key in ("auction", "open", "closing_minute", "close", "off_book_close")
    }
    given = [(key, time) for key, time in (times | {"24:00": LocalTime(24 * 60)}).items() if time is not None]
    # Winter, summer, and a day on which New York has changed its clocks and Madrid has not.
    for day in (date(2027, 1, 4), date(2027, 7, 1), date(2027, 3, 22)):
        for (earlier, first), (later, second) in pairwise(given):
            if first.on(day) > second.on(day):
                yield (later if later in times else earlier,), f"{earlier} must not be after {later}, in Madrid time"


def _product_faults(market: Market, product: Product) -> Faults:
    yield from _reference(("underlying",), product.underlying, "underlying", market.underlyings)
    yield from _reference(("timetable",), product.timetable, "timetable", market.timetables)
    for provider in product.liquidity_providers:
        yield from _reference(("liquidity_providers",), provider, "member", market.members)
    if product.code == ALL_PRODUCTS:
        yield (), f"{ALL_PRODUCTS} stands for every product and cannot name one"
    if product.volume_default > product.volume_maximum:
        yield ("volume_default",), f"{product.volume_default} is above volume_maximum, {product.volume_maximum}"
    if product.cross and product.cross.wait >= product.cross.lapse:
        yield ("cross",), "wait must be shorter than lapse"
    sizes = product.thresholds
    if sizes.ssti_pre > sizes.lis_pre or sizes.ssti_post > sizes.lis_post:
        yield ("thresholds",), "SSTI must not be above LIS"
    if product.latency_protection and product.family is not Family.XROLLING_FX:
        yield ("latency_protection",), "only xrolling_fx has latency protection"
    yield from _listing_faults(product)
    yield from _link_faults(market, product)


def _listing_faults(product: Product) -> Faults:
    counts = {key: getattr(product.expiries, key) for key in _MOST_EXPIRIES}
    is_option = product.family in OPTION_FAMILIES
    if (is_option or product.family in FUTURE_FAMILIES) != any(counts.values()):
        yield ("expiries",), f"a {product.family.value} {'has none' if any(counts.values()) else 'needs some'}"
    for key, most in _MOST_EXPIRIES.items():
        if counts[key] > most:
            yield ("expiries", key), f"at most {most}"
    if counts["weeks"] and not is_option:
        yield ("expiries", "weeks"), "only options have weekly expiries"
    if is_option != (product.strikes is not None):
        yield ("strikes",), "options need strikes, and nothing else has them"
    if product.strikes and product.strikes.each_side > _MOST_STRIKES_EACH_SIDE:
        yield ("strikes", "each_side"), f"at most {_MOST_STRIKES_EACH_SIDE}"
    if product.strikes and product.strikes.step % product.strikes.symbol_unit:
        yield ("strikes", "step"), "must be a multiple of symbol_unit"
    for key, finer in (("prearranged_tick", product.prearranged_tick), ("close_tick", product.close_tick)):
        if finer and product.tick % finer:
            yield (key,), "the tick must be a multiple of it"
    if is_option and product.fluctuation_limit:
        yield ("fluctuation_limit",), "only futures and time spreads have a fluctuation limit"
    if product.family is Family.DIVIDEND_FUTURE and product.first_close is None:
        yield ("first_close",), "a dividend_future needs one"


def _link_faults(market: Market, product: Product) -> Faults:
    futures = [
        code
        for code, other in market.products.items()
        if other.family in FUTURE_FAMILIES and other.underlying == product.underlying
    ]
    noun = f"future on {product.underlying} called"
    if product.family in (Family.TIME_SPREAD, Family.INDEX_OPTION):
        if not product.future:
            yield ("future",), f"a {product.family.value} must name its future"
        yield from _reference(("future",), product.future, noun, futures)
    if product.hedge:
        yield from _reference(("hedge",), product.hedge, noun, futures)
    if product.family is Family.TIME_SPREAD:
        legs = market.products[product.future]
        if (product.timetable, product.multiplier) != (legs.timetable, legs.multiplier):
            yield (), f"a time spread has the timetable and multiplier of its future, {legs.code}"
        if product.implied and product.tick != legs.tick:
            yield ("implied",), f"implied prices need the same tick as {legs.code}"
        rivals = [other for other in market.products.values() if other.family is product.family]
        if sum(other.future == legs.code for other in rivals) > 1:
            yield ("future",), f"{legs.code} has more than one time spread product"


def _member_faults(market: Market, member: Member) -> Faults:
    yield from _reference(("clearer",), member.clearer, "member", market.members)
    if market.members[member.clearer].clearer != member.clearer:
        yield ("clearer",), f"{member.clearer} does not clear itself, so it cannot clear others"
    tables = {("limits",): member.limits, ("clearer_limits",): member.clearer_limits}
    for path, table in [*tables.items(), *((("trader_limits", key), t) for key, t in member.trader_limits.items())]:
        for code, limits in table.items():
            yield from _reference((*path, code), code, "product", [ALL_PRODUCTS, *market.products])
            if limits.hft and code != ALL_PRODUCTS and market.products[code].family is not Family.INDEX_FUTURE:
                yield (*path, code, "hft"), "the HFT filter is for index futures"
            if limits.off_book and path != ("clearer_limits",):
                yield (*path, code, "off_book"), "belongs under clearer_limits"
            if path == ("clearer_limits",) and (limits.price or limits.notional or limits.hft):
                yield (*path, code), "a clearer sets only volume and off_book"

"""Reads a market file and checks that its parts fit together. Each part checks itself, in `model`."""

from collections.abc import Iterable, Iterator
from functools import lru_cache

from venue.market import contracts, meff_lengths
from venue.market.model import (
    ALL_PRODUCTS,
    FUTURE_FAMILIES,
    Family,
    Market,
    Member,
    Product,
)
from venue.market.textfile import suggest
from venue.market.units import decimal
from venue.market.yaml_reader import KeyPath, YamlReader

Faults = Iterator[tuple[KeyPath, str]]


@lru_cache(maxsize=4)
def parse_market(text: str, file: str = "market") -> Market:
    reader = YamlReader(file)
    market: Market = reader.read(text, Market)
    for path, cause in _faults(market):
        raise reader.error(path, cause)
    return market


def _faults(market: Market) -> Faults:
    for code, product in market.products.items():
        yield from _within(("products", code), _product_faults(market, product))
    for code, member in market.members.items():
        yield from _within(("members", code), _member_faults(market, member))
    groups: dict[str, str] = {}
    for code, product in sorted(market.products.items(), key=lambda item: bool(item[1].group)):
        if (other := groups.setdefault(product.group or product.underlying, product.underlying)) != product.underlying:
            yield ("products", code, "group"), f"a group has one underlying, and {product.group} has {other}"
    if market.like_meff:
        yield from _meff_faults(market)


def _meff_faults(market: Market) -> Faults:
    for code, member in market.members.items():
        if cause := meff_lengths.excess("a member's code", code, meff_lengths.MEMBER):
            yield ("members", code), cause
        for trader in member.trader_limits:
            if cause := meff_lengths.excess("a trader's code", trader, meff_lengths.TRADER):
                yield ("members", code, "trader_limits", trader), cause
    owners: dict[object, str] = {}
    for code, product in market.products.items():
        unit = contracts.meff_strike_unit(product)
        if product.strikes and product.strikes.step % unit:
            yield ("products", code, "strikes", "step"), f"MEFF's codes need a multiple of {decimal(unit)}"
        if (other := owners.setdefault((product.is_option, contracts.affixes(product, True)), code)) != code:
            yield ("products", code), f"MEFF's codes would give it the same symbols as {other}"


def _within(parent: KeyPath, faults: Faults) -> Faults:
    return (((*parent, *path), cause) for path, cause in faults)


def _reference(path: KeyPath, name: str, noun: str, known: Iterable[str]) -> Faults:
    if name not in known:
        yield path, f"there is no {noun} {name}{suggest(name, known)}"


def _product_faults(market: Market, product: Product) -> Faults:
    yield from _reference(("underlying",), product.underlying, "underlying", market.underlyings)
    yield from _reference(("timetable",), product.timetable, "timetable", market.timetables)
    for provider in product.liquidity_providers:
        yield from _reference(("liquidity_providers",), provider, "member", market.members)
    yield from _link_faults(market, product)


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

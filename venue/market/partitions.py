"""Which partition each underlying belongs to, and the splits that would cut a rule in two."""

import re
from collections.abc import Iterator

from venue.market.model import Family, Market
from venue.market.textfile import suggest
from venue.market.yaml_reader import KeyPath, YamlReader

NAME_RULE = "a partition's name is 1 to 16 small letters or digits, starts with a letter, and is not all or control"
_KEY = "partitions"


def is_name(text: str) -> bool:
    return re.fullmatch("[a-z][a-z0-9]{0,15}", text) is not None and text not in ("all", "control")


def homes(market: Market) -> dict[str, str]:
    """Each underlying's partition, as the file has it."""
    named = {code: name for name, partition in market.partitions.items() for code in partition.underlyings or ()}
    rest = next((name for name, partition in market.partitions.items() if partition.underlyings is None), "")
    return {code: home for code in market.underlyings if (home := named.get(code, rest))}


def check_split(text: str, file: str) -> None:
    """Of a file that `parse_market` has taken. One process can run it whatever its partitions say."""
    reader = YamlReader(file)
    market: Market = reader.read(text, Market)
    for path, cause in _faults(market) if market.partitions else ():
        raise reader.error(path, cause)


def _faults(market: Market) -> Iterator[tuple[KeyPath, str]]:
    numbers: dict[int, str] = {}
    takers: dict[str, str] = {}
    for name, partition in market.partitions.items():
        if not is_name(name):
            yield (_KEY, name), NAME_RULE
        if (other := numbers.setdefault(partition.number, name)) != name:
            yield (_KEY, name, "number"), f"{other} has this number, so their orders would have the same OrderIDs"
        if partition.underlyings is None and (other := takers.setdefault("", name)) != name:
            yield (_KEY, name), f"{other} already takes all the other underlyings; list this one's under `underlyings`"
        for code in partition.underlyings or ():
            path = (_KEY, name, "underlyings")
            if code in market.products and code not in market.underlyings:
                underlying = market.products[code].underlying
                yield path, f"{code} is a product, and all that is on {underlying} trades together; name {underlying}"
            if code not in market.underlyings:
                yield path, f"there is no underlying {code}{suggest(code, market.underlyings)}"
            if (other := takers.setdefault(code, name)) != name:
                yield path, f"{code} is in {other} too"
    placed = homes(market)
    if left := [code for code in market.underlyings if code not in placed]:
        yield (_KEY,), f"no partition has {', '.join(left)}; a partition with no `underlyings` would take the rest"
    for cause, *codes in cut_rules(market, placed):
        named = next(placed[code] for code in codes if market.partitions[placed[code]].underlyings)
        yield (_KEY, named, "underlyings"), cause


def cut_rules(market: Market, placed: dict[str, str]) -> Iterator[tuple[str, str, str]]:
    """Why these places will not do, with two underlyings that must be together."""
    for rule, (first, *others) in _ties(market):
        for code in (code for code in others if placed[code] != placed[first]):
            where = f"{first} is in {placed[first]} and {code} in {placed[code]}"
            yield f"this would cut a rule in two: {rule}, but {where}", code, first


def _ties(market: Market) -> Iterator[tuple[str, list[str]]]:
    """The rules that reach over several underlyings."""
    products = market.products.values()
    if pairs := [product.underlying for product in products if product.family is Family.XROLLING_FX]:
        yield "Delta Protection (P3) counts all currency pairs as one group", pairs
    if counted := [product.underlying for product in products if product.iftl_units]:
        yield "the IFTL (P6) adds up every product that has iftl_units", counted
    for product in products:
        if (pair := f"EUR{product.currency}") in market.underlyings:
            yield f"a claim in {product.code} (E5) is converted to euros at {pair}'s price", [product.underlying, pair]

"""The words of an order, such as `5 FIBXF7 @ 10000 gtd 2027-01-15`."""

import re
from datetime import date

from venue.client.orders import Side, Terms, TimeInForce
from venue.errors import VenueError
from venue.market.units import parse_count, parse_decimal

SIDES = {"buy": Side.BUY, "sell": Side.SELL}
_TIMES_IN_FORCE = {"ioc": TimeInForce.IOC, "fok": TimeInForce.FOK, "auction": TimeInForce.AUCTION}


class Misuse(VenueError):
    """The words do not fit the command. Its usage is shown after the message."""


def quantity(word: str) -> int:
    try:
        return parse_count(word)
    except ValueError as fault:
        raise Misuse(f"the quantity {fault}") from None


def price(word: str, name: str = "price") -> str:
    try:
        parse_decimal(word)
    except ValueError as fault:
        raise Misuse(f"the {name} {fault}") from None
    return word


def _day(word: str) -> date:
    try:
        return date.fromisoformat(word)
    except ValueError:
        raise Misuse(f"{word!r} is not a date like 2027-01-15") from None


def spaced(words: list[str]) -> list[str]:
    """The same words with `@` standing alone, however it was typed."""
    return [part.strip() for word in words for part in re.split("(@)", word) if part.strip()]


def symbol(word: str) -> str:
    """In capitals, unless it has more than letters and digits, as only a symbol from a contracts table can."""
    return word.upper() if re.fullmatch("[A-Za-z0-9_-]+", word) else word


def order(words: list[str]) -> tuple[int, str, str | None, Terms]:
    """The quantity, symbol, limit price and other terms."""
    words = spaced(words)
    if len(words) < 2 or words[1] == "@":
        raise Misuse("an order needs a quantity and a symbol")
    limit, terms, seen = None, Terms(), set()
    rest = iter(words[2:])
    for word in map(str.lower, rest):
        # An unknown word is an error, so that a forgotten @ cannot turn a limit order into a market order.
        if word == "@":
            term, limit = "price", price(next(rest, ""))
        elif word == "stop":
            term, terms["stop"] = "stop price", price(next(rest, ""))
        elif word == "gtd":
            term, terms["until"] = "time in force", _day(next(rest, ""))
        elif word in _TIMES_IN_FORCE:
            term, terms["time_in_force"] = "time in force", _TIMES_IN_FORCE[word]
        else:
            raise Misuse(f"{word!r} is no part of an order")
        if term in seen:
            raise Misuse(f"an order has only one {term}")
        seen.add(term)
    return quantity(words[0]), symbol(words[1]), limit, terms


def amendment(words: list[str]) -> tuple[str | None, int | None, str | None]:
    """The order's number, its new quantity and its new price, each if given."""
    words, limit = spaced(words), None
    if words[-2:-1] == ["@"]:
        words, limit = words[:-2], price(words[-1])
    match words:
        case [] if limit:
            return None, None, limit
        case [order_id] if limit:
            return order_id, None, limit
        case ["size", size]:
            return None, quantity(size), limit
        case [order_id, "size", size]:
            return order_id, quantity(size), limit
    raise Misuse("give a new size, a new price or both")

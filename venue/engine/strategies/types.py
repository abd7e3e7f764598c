"""S1: the guide's types of strategy, as one table."""

from itertools import permutations
from typing import Final

from msgspec import Struct

from venue.engine.state import Listing
from venue.market.model import Family, Style
from venue.market.units import decimal

_MONTHS: Final = ("JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC")
SAME: Final = 0
HIGHER: Final = 1
LOWER: Final = -1
LATER: Final = 1
_COMPARISONS: Final = {SAME: "the same", HIGHER: "a higher", LOWER: "a lower"}
_KINDS: Final = {"C": "call", "P": "put", "": "future"}

Legs = list[tuple[Listing, int]]


class Shape(Struct, frozen=True):
    """`legs` is (ratio, right) in the description's order. `strike` and `expiry` compare second to first."""

    code: str
    legs: tuple[tuple[int, str], ...]
    hedges: tuple[str, ...]  # its variants: plain, buying the underlying, selling it
    strike: int = SAME
    expiry: int = SAME
    at: str = " @ "  # the guide spaces the hedge's price differently from one type to another
    word: str = ""  # in the description, where that is not the code


_EVERY: Final = ("", "+U", "-U")
SHAPES: Final = (
    Shape("BUL", ((1, "C"), (-1, "C")), ("", "-U"), strike=HIGHER),
    Shape("BER", ((1, "P"), (-1, "P")), ("", "+U"), strike=LOWER),
    Shape("STD", ((1, "C"), (1, "P")), _EVERY),
    Shape("STG", ((1, "P"), (1, "C")), _EVERY, strike=HIGHER),
    Shape("BLT", ((-1, "C"), (1, "C")), _EVERY, expiry=LATER),
    Shape("BRT", ((-1, "P"), (1, "P")), _EVERY, expiry=LATER),
    Shape("RBUL", ((1, "C"), (-2, "C")), _EVERY, strike=HIGHER, at=" @"),
    Shape("RBER", ((1, "P"), (-2, "P")), _EVERY, strike=LOWER),
    Shape("RSK", ((-1, "P"), (1, "C")), ("", "-U"), strike=HIGHER),
    Shape("CALL", ((1, "C"),), ("-U",), at="@"),
    Shape("PUT", ((1, "P"),), ("+U",), at="@"),
    Shape("FUT", ((1, ""),), ("-U",), at="@"),
    Shape("SYNTHETIC", ((1, "C"), (-1, "P")), ("", "-U"), at="@", word="SYNT"),
    Shape("ROLL", ((-1, ""), (1, "")), ("",), expiry=LATER),
)
TYPES: Final = {shape.code + hedge: (shape, hedge) for shape in SHAPES for hedge in shape.hedges}


def arrange(shape: Shape, legs: Legs) -> Legs | None:
    """The legs in the shape's order, if they have that shape."""
    for order in permutations(legs) if len(legs) == len(shape.legs) else ():
        first, last = order[0][0], order[-1][0]
        if (
            tuple([(ratio, leg.contract.right) for leg, ratio in order]) == shape.legs
            and _compare(last.contract.strike, first.contract.strike) == shape.strike
            and _compare(last.last_trading_day().toordinal(), first.last_trading_day().toordinal()) == shape.expiry
        ):
            return list(order)
    return None


def explain(code: str) -> str:
    shape, hedge = TYPES[code]
    words = " and ".join(
        [f"{'buys' if ratio > 0 else 'sells'} {abs(ratio)} {_KINDS[right]}" for ratio, right in shape.legs]
    )
    if len(shape.legs) == 2:
        words += f" of {_COMPARISONS[shape.strike]} strike and" if shape.legs[0][1] else " of"
        words += " a later expiry" if shape.expiry else " the same expiry"
    return f"{code} {words}, {({'': 'with no hedge', '+U': 'and buys the hedge', '-U': 'and sells the hedge'})[hedge]}"


def describe(shape: Shape, legs: Legs, hedge_units: int, hedge_price: int) -> str:
    """As the guide codes it: `E TEF BUL AM JUN14 +C10.00 -C11.00 vs -45 @ 11.435`."""
    product = legs[0][0].product
    is_index = product.family in (Family.INDEX_OPTION, Family.INDEX_FUTURE)
    words = ["E", product.underlying, shape.word or shape.code]
    if product.family is Family.STOCK_OPTION:
        words.append("AM" if product.style is Style.AMERICAN else "EU")
    for index, (leg, ratio) in enumerate(legs):
        expiry = leg.last_trading_day()
        month = f"{_MONTHS[expiry.month - 1]}{expiry.year % 100:02}"
        if leg.contract.right:
            words += [month] if index == 0 or shape.expiry else []
            size = f"{ratio:+}"[0] if abs(ratio) == 1 else f"{ratio:+}"
            words.append(f"{size}{leg.contract.right}{_price(leg.contract.strike, is_index)}")
        else:
            words += ["FUT", month, f"{ratio:+}"] if len(legs) == 2 else [month]
    if hedge_units:
        words.append(f"vs {hedge_units:+}{shape.at}{_price(hedge_price, is_index)}")
    return " ".join(words)


def _price(price: int, is_index: bool) -> str:
    whole, _, fraction = decimal(price).partition(".")
    return decimal(price) if is_index else f"{whole}.{fraction.ljust(2, '0')}"


def _compare(one: int, other: int) -> int:
    return (one > other) - (one < other)

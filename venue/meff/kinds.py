"""Works out from a contract's type which of the venue's families it is of, and what its product is called."""

import re
from collections import Counter

from attrs import frozen

from venue.market.contracts import MONTH_LETTERS
from venue.market.model import OPTION_FAMILIES, XROLLING_FAMILIES, Family
from venue.market.values import parse_code
from venue.meff import layouts
from venue.meff.rows import Row

_SECTOR_GROUPS = ("S1", "S2")
_NOT_TRADED = {"M": "a forward", "W": "a swap", "X": "of the kind 'other'", "E": "a strategy with no legs given"}
# By the type's kind, and its CFI's letter for the underlying asset.
_FAMILIES = {
    "FI": Family.INDEX_FUTURE,
    "FS": Family.STOCK_FUTURE,
    "FD": Family.BOND_FUTURE,
    "FV": Family.DIVIDEND_FUTURE,
    "FM": Family.DIVIDEND_FUTURE,
    "OI": Family.INDEX_OPTION,
    "OF": Family.INDEX_OPTION,
    "OS": Family.STOCK_OPTION,
    "RC": Family.XROLLING_FX,
    "RS": Family.XROLLING_STOCK,
}
_OUR_NAMES = {family.value: family for family in Family if family is not Family.TIME_SPREAD}
_FUTURE_CODE = re.compile(rf"([A-Z][A-Z0-9]{{1,11}})[{MONTH_LETTERS}]\d[PC]?\d*")
_OPTION_CODE = re.compile(r"[CP]([A-Z][A-Z0-9]{2}(?:AM|EU)|[A-Z]{2,11}) *\d.*")


class LeftOut(Exception):
    """Why a contract cannot be listed."""


@frozen
class Kind:
    """Contracts of one kind make one product."""

    code: str
    group: str
    family: Family
    multiplier: int
    currency: str
    is_american: bool
    settlement: str  # as the market file has it, or empty


def kind_of(type_row: Row, symbols: list[str]) -> Kind:
    family = _family(type_row)
    multiplier = type_row.need("multiplier", type_row.numbers.read)
    if multiplier <= 0:
        raise type_row.error("multiplier: it must be above zero")
    is_option, cfi = family in OPTION_FAMILIES, type_row["cfi"].upper()
    settlement = type_row["settlement"].upper() or (cfi[4:5] if is_option else cfi[3:4])
    return Kind(
        _code(type_row, family, symbols),
        code_from(type_row["group"]),
        family,
        multiplier,
        type_row.read("currency", lambda text: parse_code(text.upper())) or "EUR",
        is_option and (type_row["style"].upper() or cfi[2:3]) == "A",
        {"P": "physical", "C": "cash"}.get(settlement, ""),
    )


def right_of(type_row: Row, symbol: str) -> str:
    by_type = {layouts.CALL_TYPE: "C", layouts.PUT_TYPE: "P"}.get(type_row["type"])
    for right in (type_row["right"].upper(), type_row["cfi"][1:2].upper(), by_type, symbol[0]):
        if right in ("C", "P"):
            return str(right)
    raise LeftOut("nothing says whether it is a call or a put")


def code_from(text: str) -> str:
    """With room for a number that sets it apart from another."""
    return re.sub("[^A-Z0-9]", "_", text.upper())[:12]


def _family(row: Row) -> Family:
    kind, cfi = row["kind"].upper(), row["cfi"].upper()
    if row["flexible"].upper() in ("Y", "S"):
        raise LeftOut("a flexible contract, which has no book")
    if row["price_type"] == "2":
        raise LeftOut("quoted as a yield")
    if kind in _NOT_TRADED:
        raise LeftOut(f"{_NOT_TRADED[kind]}, which the venue does not list")
    if row["family"] in _OUR_NAMES:
        return _OUR_NAMES[row["family"]]
    family = _FAMILIES.get(kind + (cfi[3:4] if kind == "O" else cfi[2:3]))
    if family is None:
        raise LeftOut(f"the venue has no family for the kind {kind or 'none'} with the CFI {cfi or 'none'}")
    return Family.SECTOR_FUTURE if family is Family.INDEX_FUTURE and row["group"] in _SECTOR_GROUPS else family


def _code(type_row: Row, family: Family, symbols: list[str]) -> str:
    """What most of the type's symbols start with."""
    if family in XROLLING_FAMILIES:
        if len(symbols) > 1 or not re.fullmatch("[A-Z0-9_]{1,16}", symbols[0]):
            raise LeftOut("an xRolling product has one contract, whose code is 1 to 16 capital letters, digits or _")
        return symbols[0]
    is_option = family in OPTION_FAMILIES
    matches = ((_OPTION_CODE if is_option else _FUTURE_CODE).fullmatch(symbol) for symbol in symbols)
    stems = Counter("O" * is_option + match[1] for match in matches if match)
    return stems.most_common(1)[0][0] if stems else code_from(f"{'O' if is_option else 'F'}{type_row['group']}")

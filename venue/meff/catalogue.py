"""Our products and contracts as the daily files' groups, types and contracts."""

from collections.abc import Iterator
from itertools import count

from venue.market.classification import cfi_of
from venue.market.contracts import Contract, Expiry
from venue.market.model import XROLLING_FAMILIES, Family, Market, Product, Style
from venue.meff import layouts
from venue.meff.sheets import Cells
from venue.reporting.csv_files import number

# The first type of each kind in a group. Those of strategies and rolls are our own.
_FIRST_TYPES = {"F": layouts.FUTURE_TYPE, "OC": layouts.CALL_TYPE, "OP": layouts.PUT_TYPE, "E": "0300", "R": "0400"}
_BLACK_76, _BINOMIAL, _BLACK_SCHOLES = 1, 2, 3


class Catalogue:
    def __init__(self, market: Market) -> None:
        self._market = market
        self._types: dict[tuple[str, str], str] = {}  # by product and right
        self._groups = {_group(product): product.underlying for product in market.products.values()}
        taken = {(group, layouts.CASH_TYPE) for group in self._groups}
        for product in market.products.values():
            for right in ("C", "P") if product.is_option else ("",):
                codes = (f"{code:04}" for code in count(int(_FIRST_TYPES[_kind(product) + right])))
                code = next(code for code in codes if (_group(product), code) not in taken)
                taken.add((_group(product), code))
                self._types[product.code, right] = code

    def groups(self) -> Iterator[Cells]:
        for group, underlying in self._groups.items():
            yield {"group": group, "name": underlying, "cash": underlying}

    def types(self) -> Iterator[Cells]:
        for (code, right), type_code in self._types.items():
            product = self._market.products[code]
            cfi = cfi_of(product, Contract("", code, right=right))
            yield {
                "group": _group(product),
                "type": type_code,
                "name": product.name,
                "multiplier": number(product.multiplier),
                "currency": product.currency,
                "model": _model(product),
                "cfi": cfi,
                "family": product.family.value,
                "price_type": 1,
                "kind": _kind(product),
                "flexible": "N",
                "style": right and ("A" if product.style is Style.AMERICAN else "E"),
                "settlement": "P" if product.is_delivered else "C",
                "right": right,
                "emir_cfi": cfi,
            }
        for group, underlying in self._groups.items():
            yield {"group": group, "type": layouts.CASH_TYPE, "name": underlying, "multiplier": 1, "kind": "X"}

    def cash(self) -> Iterator[Cells]:
        for code, group in {code: group for group, code in reversed(self._groups.items())}.items():
            yield {"code": code, "group": group, "type": layouts.CASH_TYPE, "isin": self._market.underlyings[code].isin}

    def contract(self, contract: Contract) -> Cells:
        product, expiry = self._market.products[contract.product], contract.expiry
        legs = {"bought" if ratio > 0 else "sold": symbol for symbol, ratio in contract.legs}
        return {
            "code": contract.symbol,
            "group": _group(product),
            "type": self._types[product.code, contract.right],
            "strike": number(contract.strike),
            "expiry": expiry.date if expiry else None,
            "last_day": expiry.last_trading_day if expiry else None,
            "zero_base": 0 if legs else None,
            "maturity": _maturity(expiry) if expiry else "",
            "isin": contract.isin,
            **legs,
        }


def _group(product: Product) -> str:
    return product.group or product.underlying


def _kind(product: Product) -> str:
    if product.family in XROLLING_FAMILIES:
        return "R"
    return "E" if product.family is Family.TIME_SPREAD else "O" if product.is_option else "F"


def _model(product: Product) -> int | None:
    if product.family is Family.STOCK_OPTION:
        return _BINOMIAL if product.style is Style.AMERICAN else _BLACK_SCHOLES
    return _BLACK_76 if product.is_option else None


def _maturity(expiry: Expiry) -> str:
    if expiry.weekly:
        return f"{expiry.month:%Y%m}w{expiry.code[1]}"
    return f"{expiry.date:%Y%m%d}" if expiry.code[0].isdigit() else f"{expiry.month:%Y%m}"

"""Prices contracts from their underlying's inputs, each with the slope and curve that let the engine follow a move."""

import math

from msgspec import Struct

from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import Theoretical
from venue.market.model import CARRY_FAMILIES, OPTION_FAMILIES, XROLLING_FAMILIES, Family, Style
from venue.market.units import ONE
from venue.pricing import options

_PRICED = (*CARRY_FAMILIES, *XROLLING_FAMILIES, *OPTION_FAMILIES)
_DRIFT_ALLOWED = ONE // 400


class Case(Struct, frozen=True, array_like=True):
    """All that one contract's price depends on, so that another process can work it out."""

    symbol: str
    family: Family
    style: Style
    right: str
    strike: int
    tick: int
    days: int
    level: int
    rate: int
    volatility: int
    dividends: list[tuple[int, int]]  # in how many days, and how much


def price_listings(state: State, listings: list[Listing]) -> dict[str, Theoretical]:
    return price_cases(cases(state, listings))


def cases(state: State, listings: list[Listing]) -> list[Case]:
    return [_case(state, listing) for listing in listings if listing.product.family in _PRICED and not listing.legs]


def price_cases(given: list[Case]) -> dict[str, Theoretical]:
    return {case.symbol: _price(case) for case in given}


def drifted(state: State) -> list[str]:
    """The options of each product whose underlying has moved by more than 0.25% since they were priced."""
    chains = (chain for chain in state.by_product.values() if chain and chain[0].pricing.drift() > _DRIFT_ALLOWED)
    return [listing.symbol for chain in chains for listing in chain]


def _case(state: State, listing: Listing) -> Case:
    product, today = listing.product, state.ledger.day
    inputs, days = state.inputs(product.underlying), (listing.last_trading_day() - today).days
    due = [((paid.date - today).days, paid.amount) for paid in inputs.dividends if 0 < (paid.date - today).days <= days]
    terms = listing.symbol, product.family, product.style, listing.contract.right, listing.strike, listing.tick, days
    return Case(*terms, listing.pricing.underlying_level(), inputs.rate, inputs.volatility, due)


def _price(case: Case) -> Theoretical:
    level, family, rate, days, due = case.level, case.family, case.rate / ONE, case.days, case.dividends
    if family in XROLLING_FAMILIES:
        return Theoretical(level, level, ONE)
    discount = math.exp(-rate * days / options.DAYS_A_YEAR)
    # Cost of carry: the share less its dividends, grown at the rate. An index option's level is a future already.
    income = sum(amount * math.exp(-rate * wait / options.DAYS_A_YEAR) for wait, amount in due)
    slope = 1.0 if family is Family.INDEX_OPTION else 1 / discount
    forward = level if family is Family.INDEX_OPTION else max((level - income) / discount, case.tick)
    if family in CARRY_FAMILIES:
        return Theoretical(round(forward), level, round(slope * ONE))
    terms = options.Terms(case.right == "C", case.strike, days, case.volatility / ONE, rate)
    if case.style is Style.AMERICAN and family is Family.STOCK_OPTION and options.may_pay_early(terms, due):
        value, delta, gamma = options.american(terms, level, due)
    else:
        value, delta, gamma = options.black76(terms, forward)
        delta, gamma = delta * slope, gamma * slope**2
    return Theoretical(max(round(value), 0), level, round(delta * ONE), round(gamma * level**2 / 2))

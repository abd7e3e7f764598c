"""Prices contracts from their underlying's inputs, each with the slope and curve that let the engine follow a move."""

import math

from msgspec import Struct

from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import Theoretical
from venue.market.model import CARRY_FAMILIES, OPTION_FAMILIES, XROLLING_FAMILIES, Family, Style
from venue.market.units import ONE
from venue.pricing import options
from venue.pricing.surface import Surface, carried, dividends_between, given_rate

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
    rate: float
    volatility: float
    dividends: list[tuple[int, int]]  # in how many days, and how much
    basis: float = 1.0  # the forward, over what the level would make it
    is_implied: bool = False


def price_listings(state: State, listings: list[Listing]) -> dict[str, Theoretical]:
    return price_cases(cases(state, listings))


def cases(state: State, listings: list[Listing]) -> list[Case]:
    priced = [listing for listing in listings if listing.product.family in _PRICED and not listing.legs]
    surfaces = {
        code: Surface(state, state.market.products[code]) for code in {o.code for o in priced if o.contract.right}
    }
    return [_case(state, listing, surfaces.get(listing.code)) for listing in priced]


def price_cases(given: list[Case]) -> dict[str, Theoretical]:
    return {case.symbol: _price(case) for case in given}


def drifted(state: State) -> list[str]:
    """The options of each product whose underlying has moved by more than 0.25% since they were priced."""
    chains = (chain for chain in state.by_product.values() if chain and chain[0].pricing.drift() > _DRIFT_ALLOWED)
    return [listing.symbol for chain in chains for listing in chain]


def _case(state: State, listing: Listing, surface: Surface | None) -> Case:
    product, today, expiry = listing.product, state.ledger.day, listing.last_trading_day()
    inputs, days, level = state.inputs(product.underlying), (expiry - today).days, listing.pricing.underlying_level()
    due = dividends_between(inputs, today, expiry)
    terms = listing.symbol, product.family, product.style, listing.contract.right, listing.strike, listing.tick, days
    if surface is None:
        return Case(*terms, level, given_rate(inputs, days), 0, due)
    volatility, is_implied = surface.volatility(expiry, listing.strike)
    return Case(*terms, level, surface.rate(days), volatility, due, surface.basis(expiry), is_implied)


def _price(case: Case) -> Theoretical:
    level, family, rate, days, due = case.level, case.family, case.rate, case.days, case.dividends
    if family in XROLLING_FAMILIES:
        return Theoretical(level, level, ONE)
    is_index = family is Family.INDEX_OPTION  # whose level is a future already
    slope = case.basis * (1.0 if is_index else math.exp(rate * days / options.DAYS_A_YEAR))
    forward = case.basis * (level if is_index else max(carried(level, rate, days, due), case.tick))
    if family in CARRY_FAMILIES:
        return Theoretical(round(forward), level, round(slope * ONE))
    terms = options.Terms(case.right == "C", case.strike, days, case.volatility, rate)
    is_american = case.style is Style.AMERICAN and family is Family.STOCK_OPTION
    if is_american and options.may_pay_early(terms, due):
        value, delta, gamma = options.american(terms, max(round(level * case.basis), 1), due)
        slope = case.basis
    else:
        value, delta, gamma = options.black76(terms, forward)
    delta, gamma, sign = delta * slope, gamma * slope**2, 1 if terms.is_call else -1
    if is_american and case.basis != 1 and value < sign * (level - case.strike):  # the closes imply a dividend
        value, delta, gamma = sign * (level - case.strike), sign, 0
    inputs = round(case.volatility * ONE), round(forward), round(rate * ONE), case.is_implied
    return Theoretical(max(round(value), 0), level, round(delta * ONE), round(gamma * level**2 / 2), *inputs)

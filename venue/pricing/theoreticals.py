"""Prices contracts from their underlying's inputs, each with the slope and curve that let the engine follow a move."""

import math
from datetime import date

from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import Theoretical
from venue.market.model import CARRY_FAMILIES, OPTION_FAMILIES, XROLLING_FAMILIES, Family, Style, Underlying
from venue.market.units import ONE
from venue.pricing import options

_PRICED = (*CARRY_FAMILIES, *XROLLING_FAMILIES, *OPTION_FAMILIES)
_DRIFT_ALLOWED = ONE // 400


def price_listings(state: State, listings: list[Listing]) -> dict[str, Theoretical]:
    return {
        listing.symbol: _price(listing, state.inputs(listing.product.underlying), state.ledger.day)
        for listing in listings
        if listing.product.family in _PRICED and not listing.legs
    }


def drifted(state: State) -> list[str]:
    """The options of each product whose underlying has moved by more than 0.25% since they were priced."""
    chains = (chain for chain in state.by_product.values() if chain and chain[0].pricing.drift() > _DRIFT_ALLOWED)
    return [listing.symbol for chain in chains for listing in chain]


def _price(listing: Listing, inputs: Underlying, today: date) -> Theoretical:
    level, family = listing.pricing.underlying_level(), listing.product.family
    if family in XROLLING_FAMILIES:
        return Theoretical(level, level, ONE)
    rate, days = inputs.rate / ONE, (listing.last_trading_day() - today).days
    due = [((paid.date - today).days, paid.amount) for paid in inputs.dividends if 0 < (paid.date - today).days <= days]
    discount = math.exp(-rate * days / options.DAYS_A_YEAR)
    # Cost of carry: the share less its dividends, grown at the rate. An index option's level is a future already.
    income = sum(amount * math.exp(-rate * wait / options.DAYS_A_YEAR) for wait, amount in due)
    slope = 1.0 if family is Family.INDEX_OPTION else 1 / discount
    forward = level if family is Family.INDEX_OPTION else max((level - income) / discount, listing.tick)
    if family in CARRY_FAMILIES:
        return Theoretical(round(forward), level, round(slope * ONE))
    terms = options.Terms(listing.contract.right == "C", listing.contract.strike, days, inputs.volatility / ONE, rate)
    if listing.product.style is Style.AMERICAN and family is Family.STOCK_OPTION and options.may_pay_early(terms, due):
        value, delta, gamma = options.american(terms, level, due)
    else:
        value, delta, gamma = options.black76(terms, forward)
        delta, gamma = delta * slope, gamma * slope**2
    return Theoretical(max(round(value), 0), level, round(delta * ONE), round(gamma * level**2 / 2))

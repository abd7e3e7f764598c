"""Prices every contract on an underlying."""

import math
from datetime import date

from venue.engine.records import Theoretical
from venue.engine.state import Listing, State
from venue.market.model import CARRY_FAMILIES, XROLLING_FAMILIES, Underlying
from venue.market.units import ONE

DAYS_A_YEAR = 365


def price_underlying(state: State, code: str) -> dict[str, Theoretical]:
    inputs, today = state.market.underlyings[code], state.ledger.day
    prices = {}
    for product in state.market.products.values():
        if product.underlying == code:
            for listing in state.by_product[product.code]:
                if product.family in XROLLING_FAMILIES:
                    prices[listing.symbol] = Theoretical(inputs.price)
                elif product.family in CARRY_FAMILIES:
                    prices[listing.symbol] = Theoretical(round(_forward(inputs, today, listing)))
    return prices


def _forward(inputs: Underlying, today: date, listing: Listing) -> float:
    """Cost of carry: the spot less the dividends due by expiry, grown at the rate."""
    expiry = listing.last_trading_day()
    due = [dividend for dividend in inputs.dividends if today < dividend.date <= expiry]
    spot = inputs.price - sum(dividend.amount * _discount(inputs, today, dividend.date) for dividend in due)
    return max(spot / _discount(inputs, today, expiry), listing.tick)


def _discount(inputs: Underlying, today: date, until: date) -> float:
    return math.exp(-inputs.rate / ONE * (until - today).days / DAYS_A_YEAR)

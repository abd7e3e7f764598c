"""One option product's rate, forward and volatility, for any expiry and strike.

What an operator has fed comes first, then what the previous closes imply, and last the underlying's one figure.
"""

import math
from collections import Counter
from datetime import date

from venue.engine.day.table import named_products
from venue.engine.state import Listing, State
from venue.market import calendar
from venue.market.model import Family, Product, Style, Underlying
from venue.market.units import ONE
from venue.pricing import calibration, options
from venue.pricing.calibration import Closes, Points


def given_rate(inputs: Underlying, days: int) -> float:
    points = sorted((one.days, one.rate / ONE) for one in inputs.rates)
    return options.interpolate(points, days) if points else inputs.rate / ONE


def carried(level: int, rate: float, days: int, dividends: options.Dividends) -> float:
    """Cost of carry: the share less its dividends, grown at the rate."""
    income = sum(amount * math.exp(-rate * wait / options.DAYS_A_YEAR) for wait, amount in dividends)
    return (level - income) * math.exp(rate * days / options.DAYS_A_YEAR)


def dividends_between(inputs: Underlying, start: date, end: date) -> options.Dividends:
    return [((paid.date - start).days, paid.amount) for paid in inputs.dividends if start < paid.date <= end]


class Surface:
    """Expiries go by their last trading day."""

    def __init__(self, state: State, product: Product) -> None:
        self._state, self._product, self._inputs = state, product, state.inputs(product.underlying)
        self._today, self._yesterday = state.ledger.day, calendar.add_trading_days(state.market, state.ledger.day, -1)
        chains: dict[date, list[Listing]] = {}
        for option in state.by_product[product.code]:
            if option.day.level_at_previous_close:
                chains.setdefault(option.last_trading_day(), []).append(option)
        closes = {expiry: self._closes(expiry, chain) for expiry, chain in chains.items()}
        is_european = product.style is Style.EUROPEAN
        self._rates = [
            (found.days, rate)
            for found, _ in (
                closes.values() if is_european and self._inputs.imply_rates and not self._inputs.rates else ()
            )
            if (rate := calibration.rate(found)) is not None
        ]
        named = named_products(state.market)
        self._has_made_up_futures = product.code in named and product.future not in named
        self._bases: dict[date, float] = {}
        self._fed_bases: dict[date, float] = {}
        self._smiles: dict[date, Points] = {}
        for expiry, (found, level) in closes.items():
            self._calibrate(expiry, found, level)
        for fed in self._inputs.forwards:
            self._fed_bases[fed.expiry] = fed.price / self._usual_forward(fed.level, self._today, fed.expiry)
        self._fed_smiles: dict[date | None, list[tuple[float, float]]] = {}
        for point in sorted(self._inputs.smiles, key=lambda point: point.strike):
            self._fed_smiles.setdefault(point.expiry, []).append((point.strike, point.volatility / ONE))

    def rate(self, days: int) -> float:
        return options.interpolate(self._rates, days) if self._rates else given_rate(self._inputs, days)

    def basis(self, expiry: date) -> float:
        """The expiry's forward, over what its future or the cost of carry would make it."""
        if expiry in self._fed_bases:
            return self._fed_bases[expiry]
        if expiry in self._bases or not self._bases:
            return self._bases.get(expiry, 1.0)
        # It has no closes. Index options that follow the same future meet it at its own expiry.
        futures = [one.last_trading_day() for one in self._state.by_product.get(self._product.future, [])]
        own = _followed(futures, expiry)
        known = {one: basis for one, basis in self._bases.items() if _followed(futures, one) == own}
        points = sorted((one.toordinal(), basis) for one, basis in ({own or self._yesterday: 1.0} | known).items())
        return options.interpolate(points, expiry.toordinal())

    def volatility(self, expiry: date, strike: int) -> tuple[float, bool]:
        """And whether it is implied. An expiry with no smile has the variance between its neighbours'."""
        if expiry in self._fed_smiles:
            return options.interpolate(self._fed_smiles[expiry], strike), False
        if not self._smiles:
            return options.interpolate(self._fed_smiles.get(None, [(0, self._inputs.volatility / ONE)]), strike), False
        earlier = max((one for one in self._smiles if one <= expiry), default=min(self._smiles))
        later = min((one for one in self._smiles if one >= expiry), default=earlier)
        if earlier == later:
            return options.interpolate(self._smiles[later], strike), True
        ends = [
            ((one - self._yesterday).days, options.interpolate(self._smiles[one], strike)) for one in (earlier, later)
        ]
        days = (expiry - self._yesterday).days
        return math.sqrt(options.interpolate([(wait, wait * each**2) for wait, each in ends], days) / days), True

    def _closes(self, expiry: date, chain: list[Listing]) -> tuple[Closes, int]:
        """With the level at which they were made. Any that were made at another are left out."""
        level = Counter(option.day.level_at_previous_close for option in chain).most_common(1)[0][0]
        calls, puts = (
            {
                one.strike: one.day.previous_close
                for one in chain
                if (one.contract.right, one.day.level_at_previous_close) == (right, level)
            }
            for right in "CP"
        )
        days = (expiry - self._yesterday).days
        return Closes(days, self._product.tick, tuple(calls.items()), tuple(puts.items())), level

    def _calibrate(self, expiry: date, closes: Closes, level: int) -> None:
        rate, usual = self.rate(closes.days), self._usual_forward(level, self._yesterday, expiry)
        forward = self._listed_forward(expiry, level) or calibration.forward(closes, rate) or usual
        self._bases[expiry] = forward / usual
        if self._inputs.imply_volatility and (points := calibration.smile(closes, forward, rate)):
            self._smiles[expiry] = points

    def _listed_forward(self, expiry: date, level: int) -> int | None:
        """The close of a future with the same expiry. An index option's level is that already."""
        if self._product.family is Family.INDEX_OPTION:
            futures = self._state.by_product[self._product.future]
            is_listed = any(future.last_trading_day() == expiry for future in futures)
            return level if is_listed and not self._has_made_up_futures else None
        for one in self._state.on_underlying(self._product.underlying):
            is_given = one.product.family is Family.STOCK_FUTURE and one.day.level_at_previous_close == level
            if is_given and one.last_trading_day() == expiry:
                return one.day.previous_close
        return None

    def _usual_forward(self, level: int, start: date, expiry: date) -> float:
        if self._product.family is Family.INDEX_OPTION:
            return level
        days, due = (expiry - start).days, dividends_between(self._inputs, start, expiry)
        return max(carried(level, self.rate(days), days, due), self._product.tick)


def _followed(futures: list[date], expiry: date) -> date | None:
    """The expiry of the future that an index option follows: the next, or else the last."""
    return next((one for one in futures if one >= expiry), futures[-1] if futures else None)

"""At what prices a book may trade (F2, F3)."""

from scripts.simulation.checkers.rule import RuleChecker
from scripts.simulation.readers.limit_sheet import LimitSheet
from scripts.simulation.readers.requests import Request
from venue.engine.terms.events import (
    Amended,
    Cancelled,
    CorrectionRegistered,
    DayEnded,
    Event,
    Expired,
    Filled,
    Triggered,
)
from venue.engine.terms.trade import TradeType
from venue.market.model import FRONT_MONTH_FAMILIES, Family
from venue.market.units import decimal, parse_decimal


class FluctuationChecker(RuleChecker):
    """Follows each contract's previous close, and the limit around it."""

    def __init__(self) -> None:
        self._limits = LimitSheet()
        self._closes: dict[str, int] = {}

    def on_request(self, request: Request) -> None:
        self._limits.read(request)
        if request.words[0] == "reference":
            self._closes[request.words[1]] = parse_decimal(request.words[2])

    def on_event(self, event: Event) -> None:
        if isinstance(event, DayEnded):
            self._closes = {contract.symbol: day.close for contract, day in event.contracts if day.close is not None}

    def is_beyond_limit(self, symbol: str, price: int) -> bool:
        listing = self.state.listings[symbol]
        limit = self._limits.fluctuation(listing.product)
        if limit is None or listing.contract.right or listing.contract.strategy:
            return False
        close = self._closes.get(symbol, listing.day.previous_close)  # on its first day it has never closed
        return abs(price - close) > limit.around(close)


class BooksTradeWithinFluctuationLimit(FluctuationChecker):
    """A package's legs are exempt, but for a future whose price the strategy fixes: its hedge, or its only leg."""

    def on_book_fill(self, fill: Filled) -> None:
        has_one_leg = len(self.state.listings[fill.trade.symbol].contract.legs) == 1
        fixed = [leg for leg in fill.legs if (has_one_leg or leg.type is TradeType.DELTA_LEG) and not leg.cash_brokers]
        for trade in (fill.trade, *fixed):
            if self.is_beyond_limit(trade.symbol, trade.price):
                self.fail(f"{decimal(trade.price)} is beyond the limit, in a trade of type {trade.type.name}: {trade}")


class StopsTradeWithinPriceFilter(RuleChecker):
    """Where the base price is the contract's own last trade (F1), and so needs no pricing model."""

    def __init__(self) -> None:
        self._limits = LimitSheet()
        self._lasts: dict[str, int] = {}
        self._worst_prices: dict[int, int] = {}  # of triggered stops

    def on_request(self, request: Request) -> None:
        self._limits.read(request)

    def on_event(self, event: Event) -> None:
        if isinstance(event, Triggered):
            symbol = event.terms.symbol
            if (base := self._lasts.get(symbol)) is not None and self._is_its_own_base(symbol):
                distance = self._limits.price_filter(self.product(symbol), base)
                self._worst_prices[event.order_id] = base + distance * event.terms.side
        elif isinstance(event, (Amended, Cancelled, Expired)):  # an amendment is filtered afresh
            self._worst_prices.pop(event.order_id, None)
        elif isinstance(event, CorrectionRegistered):  # the last price is unknown until the next trade
            for trade in event.trades:
                self._lasts.pop(trade.symbol, None)
        elif isinstance(event, DayEnded):
            self._lasts.clear()

    def on_book_fill(self, fill: Filled) -> None:
        trade, worst = fill.trade, self._worst_prices.get(fill.order_id)
        if worst is not None and (trade.price - worst) * fill.terms.side > 0:
            self.fail(f"the filter allowed {decimal(worst)} when the stop triggered: {fill}")
        self._lasts[trade.symbol] = trade.price

    def _is_its_own_base(self, symbol: str) -> bool:
        listing = self.state.listings[symbol]
        if listing.contract.strategy:
            return False
        if listing.product.family in FRONT_MONTH_FAMILIES:
            return listing is self.state.by_product[listing.product.code][0]
        return listing.product.family in (Family.TIME_SPREAD, Family.DIVIDEND_FUTURE)

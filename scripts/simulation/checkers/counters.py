"""Running totals, against a count from the day's trades."""

from collections import Counter, defaultdict

from scripts.simulation.checkers.base import Checker
from venue.engine.state import State
from venue.engine.state.iftl import Exposure
from venue.engine.terms.order import BUY, SELL
from venue.engine.terms.trade import Trade, TradeType
from venue.market.contracts import Contract
from venue.market.units import ONE

_POSITION = 0  # beside BUY and SELL, which count live orders


def _standing(state: State) -> list[Trade]:
    """Today's, each correction in its original's place."""
    trades = [
        trade
        for trade in state.trades.select()
        if trade.type is not TradeType.REVERSAL
        and trade.id not in state.ledger.reversed
        and (trade.first_id or trade.id) in state.trades
    ]
    return sorted(trades, key=lambda trade: trade.first_id or trade.id)


class IftlEqualsRecount(Checker):
    def audit(self) -> None:
        recount = self._recount()
        for trader in self.state.traders.values():
            for exposure in trader.exposures.values():
                for what, kept in (*exposure.live.items(), (_POSITION, exposure.position)):
                    if kept != recount[exposure, what]:
                        self.fail(f"{exposure.name} has {kept} for side {what}, and not {recount[exposure, what]}")

    def _recount(self) -> Counter[tuple[Exposure | None, int]]:
        state, ledger = self.state, self.state.ledger
        by_member = {trader.member: trader.exposures for trader in state.traders.values()}
        counts: Counter[tuple[Exposure | None, int]] = Counter()

        def add(member: str, account: str, what: int, units: int) -> None:
            exposures = by_member[member]
            counts[exposures.get(account, exposures.get("")), what] += units

        for member, starts in ledger.iftl_starts.items():
            for account, start in starts.items():
                add(member, account, _POSITION, start)
        for order in state.live_orders():
            bought = order.leaves * order.side * self._units_in_one(order.listing.contract)
            add(order.trader.member, order.terms.account, BUY if bought > 0 else SELL, abs(bought))
        for trade in _standing(self.state):
            first = state.trades[trade.first_id or trade.id]
            is_hedge = first.type is TradeType.DELTA_LEG and state.trades[first.parent].type is TradeType.PACKAGE
            if first.type is TradeType.BOOK or (is_hedge and trade.symbol in state.listings):
                units = trade.quantity * self._units_in_one(state.listings[trade.symbol].contract)
                for terms, side in ((trade.buyer, BUY), (trade.seller, SELL)):
                    if units and (is_hedge or terms.symbol == trade.symbol):
                        add(terms.member, terms.account, _POSITION, units * side)
        return counts

    def _units_in_one(self, contract: Contract) -> int:
        """Of a strategy, only a futures hedge counts."""
        hedge = contract.strategy.hedge if contract.strategy else None
        if hedge is not None and not hedge.is_shares:
            return hedge.per_unit * self._units_in_one(self.state.listings[hedge.symbol].contract) // ONE
        return 0 if contract.legs else self.state.market.products[contract.product].iftl_units


class StatisticsEqualTrades(Checker):
    def audit(self) -> None:
        by_symbol = defaultdict(list)
        for trade in _standing(self.state):
            by_symbol[trade.symbol].append(trade)
        for symbol, listing in self.state.listings.items():
            day, trades = listing.day, by_symbol[symbol]
            prices = [trade.price for trade in trades if trade.sets_last]
            expected = (prices[0], max(prices), min(prices), prices[-1]) if prices else (None,) * 4
            volume = sum(trade.quantity for trade in trades)
            if (day.open, day.high, day.low, day.last) != expected or day.volume + day.deferred_volume != volume:
                self.fail(f"{symbol} traded {volume}, with open, high, low and last {expected}, but shows {day}")

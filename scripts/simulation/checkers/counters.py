"""Running totals, against a count from the day's trades."""

from collections import Counter, defaultdict

from scripts.simulation.checkers.base import Checker
from venue.engine.records import Ledger, Trade, TradeType
from venue.engine.state import Exposure
from venue.engine.terms import BUY, SELL

_POSITION = 0  # beside BUY and SELL, which count live orders


def _standing(ledger: Ledger) -> list[Trade]:
    """Today's, each correction in its original's place."""
    trades = [
        trade
        for trade in ledger.trades.values()
        if trade.type is not TradeType.REVERSAL
        and trade.id not in ledger.reversed
        and (trade.first_id or trade.id) in ledger.trades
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
            add(order.trader.member, order.terms.account, order.side, order.leaves * order.listing.iftl_units)
        for trade in _standing(ledger):
            if ledger.trades[trade.first_id or trade.id].type is TradeType.BOOK:
                units = trade.quantity * state.listings[trade.symbol].iftl_units
                for terms, side in ((trade.buyer, BUY), (trade.seller, SELL)):
                    if units and terms.symbol == trade.symbol:
                        add(terms.member, terms.account, _POSITION, units * side)
        return counts


class StatisticsEqualTrades(Checker):
    def audit(self) -> None:
        by_symbol = defaultdict(list)
        for trade in _standing(self.state.ledger):
            by_symbol[trade.symbol].append(trade)
        for symbol, listing in self.state.listings.items():
            day, trades = listing.day, by_symbol[symbol]
            prices = [trade.price for trade in trades if trade.sets_last]
            expected = (prices[0], max(prices), min(prices), prices[-1]) if prices else (None,) * 4
            volume = sum(trade.quantity for trade in trades)
            if (day.open, day.high, day.low, day.last) != expected or day.volume + day.deferred_volume != volume:
                self.fail(f"{symbol} traded {volume}, with open, high, low and last {expected}, but shows {day}")

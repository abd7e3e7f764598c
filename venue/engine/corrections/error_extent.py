"""E1 and E4: where each error of a trader begins and ends among a contract's trades of the day."""

from typing import Final

from venue.engine.controls.surveillance import conditions, error_bands
from venue.engine.corrections import entry_price, lookup
from venue.engine.state import Listing, State
from venue.engine.terms.order import BUY, SELL, Reference
from venue.engine.terms.trade import Trade
from venue.market.units import MINUTE

RUN_GAP: Final = MINUTE


class Error:
    """Trades with one reference: of an order at one price, of a run of orders, and of the stops that they set off."""

    def __init__(self, state: State, first: Trade, side: int, before: Trade | None, can_run: bool) -> None:
        listing = state.listings[first.symbol]
        self.side, self.before, self.can_run = side, before, can_run
        self.start = listing.day.previous_close if before is None else before.price
        if first.option_market is not None:
            self.start = first.option_market[0] + (first.quoted[side != BUY].offset if first.quoted else 0)
        self.distance = error_bands.error_distance(
            state, listing, first, conditions.at(state, listing, first), self.start
        )
        self.trades: list[Trade] = []
        self.orders: dict[int, bool] = {}  # the trader's own; a set, kept in order
        self.stops: dict[int, int] = {}  # by trade, the stop order that made it
        self.reach = 0  # how far its worst price is from the start

    def add(self, trade: Trade) -> None:
        self.trades.append(trade)
        self.reach = max(self.reach, self._excess(trade.price))

    def is_beyond(self) -> bool:
        """Whether it has gone further than the error distance."""
        return self.reach > self.distance

    def is_normal(self, price: int) -> bool:
        """E2: back where it was, and so no nearer to the error's worst price than to its start."""
        is_near_worst = self.is_beyond() and 2 * self._excess(price) > self.reach
        return abs(price - self.start) <= self.distance and not is_near_worst

    def stop_behind(self, trade: Trade) -> int:
        """The stop order in a trade that this error set off, or 0."""
        for side in (self.side, -self.side):
            order_id, terms = lookup.party(trade, side)
            if terms.stop is not None and terms.stop.rising == (self.side == BUY) and terms.symbol == trade.symbol:
                way = self._excess(terms.stop.trigger)
                was_waiting = self.before is None or way > self._excess(self.before.price)
                # A stop on the best prices can be set off beyond the last price that the error traded at.
                if was_waiting and (way <= self.reach or terms.stop.reference is not Reference.LAST):
                    return order_id
        return 0

    def runs_on(self, trade: Trade) -> bool:
        """Whether the trader's next order, or its order's next price, belongs to this error."""
        last, (order_id, terms) = self.trades[-1], lookup.party(trade, self.side)
        if not self.can_run or trade.time - last.time > RUN_GAP:
            return False
        price = terms.price if terms.price is not None and terms.symbol == trade.symbol else trade.price
        if self.is_beyond():
            return not self.is_normal(price)
        # An ordinary trade is not the start of an error that the next order makes all by itself.
        is_a_leap = 2 * self.reach < self.distance < (price - last.price) * self.side
        return order_id not in self.orders and (trade.price - last.price) * self.side >= 0 and not is_a_leap

    def _excess(self, price: int) -> int:
        return (price - self.start) * self.side


def errors(state: State, listing: Listing, day: list[Trade], trader: str, side: int, claimed: int) -> list[Error]:
    """`day` is the contract's trades as they were made, so one correction does not change the next one's reference."""
    found: list[Error] = []
    by_entry: dict[tuple[int, int | None, int | None], Error] = {}
    current, before = None, None
    for trade in day:
        order_id, terms = lookup.party(trade, side)
        is_own = terms.trader == trader and (trade.sets_last or lookup.is_judged(state, trade, side))
        if not (is_own or trade.sets_last):
            continue
        entry = order_id, terms.price, trade.sell_base if side == SELL else trade.buy_base
        error = by_entry.get(entry) if is_own else None
        if error is None and current is not None and (stop := current.stop_behind(trade)):
            error, current.stops[trade.id] = current, stop
        elif error is None and is_own:
            is_suspect = not entry_price.was_favourable(state, trade, order_id)
            # Where the last trade is the base price, an order that repeats an error only looks favourable.
            repeats = current is not None and current.is_beyond() and listing.day.theoretical is None
            if current is not None and (is_suspect or repeats) and current.runs_on(trade):
                error = current
            elif is_suspect or order_id == claimed:
                found.append(error := Error(state, trade, side, before, can_run=is_suspect))
            if error is not None:
                by_entry[entry], error.orders[order_id] = error, True
        if error is not None:
            error.add(trade)
            current = error
        elif trade.sets_last and current is not None and (not current.is_beyond() or current.is_normal(trade.price)):
            current = None
        if error is not None and error.is_beyond():
            before = error.before
        elif trade.sets_last and lookup.stands(state, trade):
            before = trade
    return found

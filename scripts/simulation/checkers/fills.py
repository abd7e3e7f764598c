"""Invariants of single fills."""

from scripts.simulation.checkers.base import Checker
from scripts.simulation.checkers.rule import XROLLING_TYPES
from venue.engine.terms.events import Accepted, Amended, Cancelled, Event, Expired, Filled, OffBookFilled
from venue.engine.terms.trade import TradeType


class QuantityIsConserved(Checker):
    """Open and filled add up to each order, every trade has two equal sides, and the books hold what is open."""

    def __init__(self) -> None:
        self._orders: dict[int, tuple[int, int]] = {}  # open and filled, from the events alone

    def after_command(self, events: list[Event]) -> None:
        bought: dict[int, int] = {}  # less what was sold, by trade
        for event in events:
            if type(event) is Accepted:
                self._expect(event, event.terms.quantity, 0)
            elif type(event) is Amended:
                filled = self._orders[event.order_id][1]
                self._expect(event, event.terms.quantity - filled, filled)
            elif type(event) is Cancelled or type(event) is Expired:
                self._expect(event, 0, self._orders[event.order_id][1])
            elif type(event) is Filled:
                leaves, filled = self._orders[event.order_id]
                self._expect(event, leaves - event.trade.quantity, filled + event.trade.quantity)
                _count(bought, event)
            elif type(event) is OffBookFilled:
                _count(bought, event)
        if any(bought.values()):
            self.fail(f"trades with unequal sides: {bought}")

    def audit(self) -> None:
        queued: dict[int, tuple[int, int]] = {}
        for listing in self.state.listings.values():
            for ladder in (
                listing.book.bids,
                listing.book.offers,
                listing.book.at_auction,
                listing.book.held,
                *listing.book.stops.values(),
            ):
                for level in ladder.levels():
                    orders = list(level.orders())
                    queued |= {order.id: (order.leaves, order.filled) for order in orders}
                    if (level.volume, level.count) != (sum(order.leaves for order in orders), len(orders)):
                        self.fail(f"the totals of {listing.symbol} at {level.price} are not those of its orders")
        live = {order.id: (order.leaves, order.filled) for order in self.state.live_orders()}
        if differing := (queued.items() ^ self._orders.items()) | (live.items() ^ self._orders.items()):
            self.fail(f"the books, the traders and the events differ on {sorted(differing)}")

    def _expect(self, event: Accepted | Amended | Cancelled | Expired | Filled, leaves: int, filled: int) -> None:
        if leaves < 0 or (event.leaves, event.filled) != (leaves, filled):
            self.fail(f"{leaves} should be open and {filled} filled in {event}")
        if leaves:
            self._orders[event.order_id] = leaves, filled
        else:
            del self._orders[event.order_id]


def _count(bought: dict[int, int], event: Filled) -> None:
    """Through an implied price, the other side of a time spread order is in its legs."""
    trade = event.trade
    is_implied = not (trade.buy_order and trade.sell_order) and trade.type is TradeType.PACKAGE
    for part in event.legs if is_implied else (trade,):
        side = (part.buy_order == event.order_id) - (part.sell_order == event.order_id)
        bought[part.id] = bought.get(part.id, 0) + side * trade.quantity


class NoFillBeyondLimit(Checker):
    """A market order is held to the limit that it was given, and a package's legs add up to its price."""

    def after_command(self, events: list[Event]) -> None:
        for event in events:
            if isinstance(event, Filled) and not _is_providers(event):
                trade = event.trade
                for limit in (event.terms.price, event.price):
                    if limit is not None and (trade.price - limit) * event.terms.side > 0:
                        self.fail(f"{event}")
                if event.legs:
                    ratios = dict(self.state.listings[trade.symbol].contract.legs)
                    if sum(leg.price * ratios.get(leg.symbol, 0) for leg in event.legs) != trade.price:
                        self.fail(f"the legs do not add up in {event}")


def _is_providers(event: Filled) -> bool:
    """In xRolling on stocks only the request, which is the earlier order, has a limit."""
    trade = event.trade
    return trade.type in XROLLING_TYPES and event.order_id > min(trade.buy_order, trade.sell_order)

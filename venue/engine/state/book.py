"""One contract's orders, in the queues where they wait."""

from typing import Generic

from venue.engine.state.ladder import Ladder, OrderT
from venue.engine.terms.order import BUY, SELL, Reference


class Book(Generic[OrderT]):
    def __init__(self) -> None:
        self.bids: Ladder[OrderT] = Ladder(BUY)
        self.offers: Ladder[OrderT] = Ladder(SELL)
        # B6, by what they watch, whether they are rising, and their side.
        self.stops: dict[tuple[Reference, bool, int], Ladder[OrderT]] = {}
        self.at_auction: Ladder[OrderT] = Ladder(1)  # A4; a level for each side
        self.held: Ladder[OrderT] = Ladder(1)  # X1; one level

    def side(self, side: int) -> Ladder[OrderT]:
        return self.bids if side == BUY else self.offers

    def orders(self) -> list[OrderT]:
        ladders = [self.bids, self.offers, self.at_auction, self.held, *self.stops.values()]
        return [order for ladder in ladders for order in ladder.orders()]

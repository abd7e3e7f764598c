"""A contract's price levels and day statistics, from a snapshot and the updates after it."""

from decimal import Decimal
from typing import NamedTuple

from venue.client.message import Message

BID, OFFER, TRADE = "0", "1", "2"
STATISTICS = {
    TRADE: "last",
    "4": "open",
    "5": "close",
    "6": "previous close",
    "7": "high",
    "8": "low",
    "B": "volume",
    "C": "open interest",
}
_DELETE = "2"


class Level(NamedTuple):
    price: Decimal
    quantity: int
    orders: int


class Book:
    def __init__(self, snapshot: Message) -> None:
        self.symbol, self.request_id = snapshot[55], snapshot.get(262, "")
        self.statistics: dict[str, Decimal] = {}
        self._levels: dict[str, dict[Decimal, Level]] = {BID: {}, OFFER: {}}
        self.apply(snapshot)

    @property
    def bids(self) -> list[Level]:
        """Best first, as are the offers."""
        return sorted(self._levels[BID].values(), reverse=True)

    @property
    def offers(self) -> list[Level]:
        return sorted(self._levels[OFFER].values())

    @property
    def reference(self) -> Decimal | None:
        """The last price, or the previous close before the day's first trade."""
        return self.statistics.get("last", self.statistics.get("previous close"))

    def apply(self, update: Message) -> None:
        """Follow an incremental refresh (X). Entries for other contracts are ignored."""
        for entry in update.group(268):
            kind, figure = entry.get(269, ""), entry.get(270) or entry.get(271)
            if entry.get(55, self.symbol) != self.symbol:
                continue
            if kind in self._levels and 270 in entry:
                price = Decimal(entry[270])
                if entry.get(279) == _DELETE:
                    self._levels[kind].pop(price, None)
                else:
                    self._levels[kind][price] = Level(price, int(entry[271]), int(entry.get(346, 0)))
            elif kind in STATISTICS and figure:
                self.statistics[STATISTICS[kind]] = Decimal(figure)

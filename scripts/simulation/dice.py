"""Random choices that look at the market, so that most of what is sent makes sense."""

from collections.abc import Iterable, Sequence
from random import Random
from typing import TypeVar

from scripts.simulation.market_setup import TRADERS
from venue.engine.state import Listing, State
from venue.market.connections import Connection
from venue.market.units import decimal

T = TypeVar("T")

# Most orders meet in a few books, which makes queues, implied prices and cascades.
_BUSY_PRODUCTS = ("FIBX", "FIBX", "FIBX", "SIBX", "SIBX", "FTEF", "STEF", "XEURUSD", "XEURUSD", "FMIX")
_SIZES = (1, 1, 2, 2, 3, 4, 5, 5, 8, 10, 20, 40)
_TICKS_AWAY = (-12, -4, -2, -1, 0, 0, 1, 1, 1, 2, 2, 2, 2, 3, 3, 3, 4, 4, 5, 6, 7, 9)
_ODD_VALUES = (
    "0", "-1", "1", "2", "7", "0.5", "0.000001", "0.0000001", "10000000", "999999999995", "-999999999999", "9" * 30,
    "1e9", "NaN", "none", "ALL", "Y", "x" * 65, " ", "'", "\xf1\xb2", "\xb2", "a=b", "ALFA", "ALFA/1", "FIBX", "XTEF",
    "XEURUSD", "[N/A]", "99991231", "00010101", "9999-12-31", "0001-01-01", "0%", "9999%", "0s", "999999999d",
)  # fmt: skip


class Dice:
    state: State
    sender: Connection
    """Of the message being written. A writer changes it if the message must come from someone in particular."""

    def __init__(self, seed: int) -> None:
        self.random = Random(seed).random
        self._last_id = 0

    def chance(self, probability: float) -> bool:
        return self.random() < probability

    def below(self, limit: int) -> int:
        return int(self.random() * limit)

    def pick(self, options: Sequence[T]) -> T:
        return options[int(self.random() * len(options))]

    def any_of(self, options: Iterable[T]) -> T | None:
        return self.pick(listed) if (listed := list(options)) else None

    def sometimes(self, probability: float, text: str) -> str:
        return text if self.random() < probability else ""

    def new_id(self) -> str:
        self._last_id += 1
        return f"c{self._last_id}"

    def on_disconnect(self) -> str:
        """Now and then, a choice of its own for when the connection ends."""
        return f"20002={self.pick('YN')}|" if self.random() < 0.1 else ""

    def odd_value(self) -> str:
        return self.pick(_ODD_VALUES)

    def speak_for(self, name: str) -> None:
        """Make the sender a trader, or a member's first one."""
        self.sender = next((one for one in TRADERS if name in (one.member, f"{one.member}/{one.trader}")), self.sender)

    def listing(self) -> Listing:
        state, roll = self.state, self.random()
        if roll < 0.75:
            return self.pick(state.by_product[self.pick(_BUSY_PRODUCTS)])
        if roll < 0.82 and state.strategies:
            return self.pick(state.strategies)
        return self.pick(list(state.listings.values()))

    def scope(self) -> str:
        listing = self.listing()
        return self.pick((listing.symbol, listing.product.code, listing.product.underlying))

    def size(self, listing: Listing) -> int:
        return self.pick(_SIZES) * listing.lot

    def price(self, listing: Listing, side: int = 1) -> str:
        """Near the base price and more often passive than not. `side` is FIX's."""
        ticks = self.pick(_TICKS_AWAY) * (1 if self.random() < 0.96 else 8)
        return decimal((listing.base_price() // listing.tick + (ticks if side == 2 else -ticks)) * listing.tick)

    def side(self) -> int:
        return 1 if self.random() < 0.5 else 2

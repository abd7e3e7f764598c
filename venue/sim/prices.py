"""Where the simulated members think that prices should be."""

from dataclasses import dataclass
from decimal import Decimal
from random import Random

from venue.market.units import ONE

# Quotes centre this near the last price, so that no fill trips a volatility auction or the price filter.
_LEASH = Decimal("0.001")
_REVERSION = 200


@dataclass
class Walk:
    """An underlying's distance from its previous close, in millionths. It wanders, and is drawn back to zero."""

    stride: int
    drift: int = 0

    def step(self, random: Random) -> None:
        self.drift += random.randint(-self.stride, self.stride) - round(self.drift / _REVERSION)


@dataclass(frozen=True)
class Contract:
    symbol: str
    tick: Decimal
    walk: Walk
    lot: int

    def best_bid(self, previous_close: Decimal, last: Decimal) -> Decimal:
        """The bid to show. The offer is one tick above it."""
        fair = previous_close * (ONE + self.walk.drift) / ONE
        leash = max(last * _LEASH, self.tick)
        return min(max(fair, last - leash), last + leash) // self.tick * self.tick

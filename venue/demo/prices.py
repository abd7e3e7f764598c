"""Where the simulated members think that prices should be."""

import shlex
from decimal import Decimal
from random import Random

from attrs import define, frozen

from venue.client import Client
from venue.market.units import ONE

# Quotes centre this near the last price, so that no fill trips a volatility auction or the price filter.
_LEASH = Decimal("0.001")
_REVERSION = 200
# How far from the fair price an option or strategy is quoted, before the ticks.
_WIDE_MARGIN = Decimal("0.02")


@define
class Walk:
    """An underlying's distance from its previous close, in millionths. It wanders, and is drawn back to zero."""

    stride: int
    drift: int = 0

    def step(self, random: Random) -> None:
        self.drift += random.randint(-self.stride, self.stride) - round(self.drift / _REVERSION)


@frozen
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


def base_prices(client: Client, scope: str) -> dict[str, Decimal]:
    """The venue's own fair price for each contract of a symbol or product."""
    lines = client.command(f"contracts {shlex.quote(scope)}").splitlines()
    columns = lines[0].split()
    rows = (line.rsplit(None, len(columns) - 1) for line in lines[1:])  # a symbol may have spaces
    return {row[0]: Decimal(row[columns.index("base")]) for row in rows if len(row) == len(columns)}


def two_way(fair: Decimal, tick: Decimal, ticks_away: int, is_wide: bool) -> tuple[Decimal, Decimal]:
    """A bid and an offer, on the tick."""
    middle, margin = round(fair / tick), ticks_away + int(abs(fair) * _WIDE_MARGIN / tick) * is_wide
    return (middle - margin) * tick, (middle + margin) * tick

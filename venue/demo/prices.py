"""Where the simulated members think that prices should be."""

import re
import shlex
from decimal import Decimal
from random import Random
from typing import NamedTuple

from attrs import define, frozen

from venue.client import Client
from venue.market.units import ONE

# Quotes centre this near the last price, so that no fill trips a volatility auction or the price filter.
_LEASH = Decimal("0.001")
_REVERSION = 200
# The most that an underlying moves in one step: this many millionths, or this much of a tick if that is more.
_STRIDE, _STRIDE_IN_TICKS = 60, Decimal("0.15")
# How far from the fair price an option or strategy is quoted, before the ticks. Wider would be a suspect trade.
_WIDE_MARGIN, _WIDEST_TICKS = Decimal("0.02"), 8
_NUMBER = re.compile(r"-?[0-9.]+")


@define
class Walk:
    """An underlying's distance from its previous close, in millionths. It wanders, and is drawn back to zero."""

    stride: int
    drift: int = 0

    @classmethod
    def around(cls, price: Decimal, tick: Decimal) -> "Walk":
        return cls(max(_STRIDE, int(ONE * _STRIDE_IN_TICKS * tick / max(price, tick))))

    def step(self, random: Random) -> None:
        self.drift += random.randint(-self.stride, self.stride) - round(self.drift / _REVERSION)

    def best_bid(self, previous_close: Decimal, last: Decimal, tick: Decimal) -> Decimal:
        """The bid to show. The offer is one tick above it."""
        fair = previous_close * (ONE + self.drift) / ONE
        leash = max(last * _LEASH, tick)
        return min(max(fair, last - leash), last + leash) // tick * tick


@frozen
class Contract:
    symbol: str
    product: str
    underlying: str
    kind: str  # its SecurityType(167)
    expiry: str
    tick: Decimal
    is_put: bool
    legs: tuple[tuple[int, str], ...]  # 1 for a leg that a buyer buys, or -1; and its symbol


class Prices(NamedTuple):
    is_open: bool
    close: Decimal
    base: Decimal


def read_prices(client: Client, scope: str) -> dict[str, Prices]:
    """What the venue holds for each contract of a symbol or product. One that has no price yet is left out."""
    heading, *lines = client.command(f"contracts {shlex.quote(scope)}").splitlines()
    columns = heading.split()
    cells = (line.rsplit(None, len(columns) - 1) for line in lines)  # a symbol may have spaces
    rows = (dict(zip(columns, row, strict=True)) for row in cells if len(row) == len(columns))
    return {
        row["contract"]: Prices(row["phase"] not in ("closed", "halted"), Decimal(row["close"]), Decimal(row["base"]))
        for row in rows
        if all(_NUMBER.fullmatch(row[column]) for column in ("close", "base"))
    }


def base_prices(client: Client, scope: str) -> dict[str, Decimal]:
    """The venue's own fair prices."""
    return {symbol: prices.base for symbol, prices in read_prices(client, scope).items()}


def two_way(fair: Decimal, tick: Decimal, ticks_away: int, is_wide: bool) -> tuple[Decimal, Decimal]:
    """A bid and an offer, on the tick."""
    middle, margin = round(fair / tick), ticks_away + min(int(abs(fair) * _WIDE_MARGIN / tick), _WIDEST_TICKS) * is_wide
    return (middle - margin) * tick, (middle + margin) * tick

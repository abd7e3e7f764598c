"""The rates and volatilities with which the day's options were priced, as the daily files' curve and skews."""

from collections.abc import Iterator
from datetime import date
from decimal import Decimal

from venue.engine.terms.contract_day import Day, Theoretical
from venue.market.contracts import Contract
from venue.market.model import Market, Underlying
from venue.market.units import ONE, divide
from venue.meff import layouts
from venue.meff.sheets import Cells
from venue.pricing.options import interpolate
from venue.reporting.csv_files import number

_USES = (2, 3, 4)
_LAST_DAY = 99_999

Chains = dict[tuple[str, date], dict[int, Theoretical]]
"""By underlying and expiry, each strike's price."""


def percentage(fraction: int) -> Decimal | None:
    return number(fraction * 100)


def chains_of(market: Market, contracts: list[tuple[Contract, Day]]) -> Chains:
    """Where an underlying has several option products, the first to list an expiry stands for all."""
    chains: Chains = {}
    owners: dict[tuple[str, date], str] = {}
    for contract, day in contracts:
        if contract.right and contract.expiry and day.theoretical and day.theoretical.forward:
            key = market.products[contract.product].underlying, contract.expiry.date
            if owners.setdefault(key, contract.product) == contract.product:
                chains.setdefault(key, {})[contract.strike] = day.theoretical
    return chains


def curve(underlyings: dict[str, Underlying], day: date, chains: Chains) -> Iterator[Cells]:
    """The file has one curve, so it is that of the first underlying with options."""
    code = next((code for code, _ in chains), None) or next(iter(underlyings))
    inputs = underlyings[code]
    used = {(end - day).days: next(iter(chain.values())).rate for (own, end), chain in chains.items() if own == code}
    bands: list[tuple[int, int]] = []  # each one's last day and rate
    for days, rate in sorted(({one.days: one.rate for one in inputs.rates} or used or {0: inputs.rate}).items()):
        bands = [*(bands[:-1] if bands and bands[-1][1] == rate else bands), (days, rate)]
    bands[-1] = _LAST_DAY, bands[-1][1]
    for use in _USES:
        first = 0
        for last, rate in bands:
            yield {"use": use, "from_day": first, "to_day": last, "rate": percentage(rate)}
            first = last + 1


def skews(chains: Chains) -> Iterator[Cells]:
    for (underlying, expiry), chain in chains.items():
        forward = next(iter(chain.values())).forward
        smile = sorted((strike, one.volatility) for strike, one in chain.items())
        middle = round(interpolate(smile, forward))
        above = _bands([point for point in smile if point[0] > forward], forward, middle)
        below = _bands([point for point in reversed(smile) if point[0] < forward], forward, middle)
        count = max(len(above), len(below))
        cells: dict[str, Decimal | None] = {}
        for side, bands in (("above", above), ("below", below)):
            for index, (width, points) in enumerate(bands + [(0, 0)] * (count - len(bands))):
                cells |= {f"width_{side}_{index}": percentage(width), f"points_{side}_{index}": percentage(points)}
        yield {
            "underlying": underlying,
            "expiry": expiry,
            "right": "?",
            "volatility": percentage(middle),
            "divisor": 1,
            "minimum": percentage(min(volatility for _, volatility in smile)),
            "maximum": percentage(max(volatility for _, volatility in smile)),
            "bands": count,
            **cells,
        }


def _bands(smile: list[tuple[int, int]], forward: int, volatility: int) -> list[tuple[int, int]]:
    """Going outwards: each band's width, and the change in volatility for each 1% of it."""
    count, reach, bands = min(len(smile), layouts.MOST_BANDS), 0, []
    for band in range(1, count + 1):
        strike, at_strike = smile[band * len(smile) // count - 1]
        if width := divide(abs(strike - forward) * ONE, forward) - reach:
            bands.append((width, divide((at_strike - volatility) * (ONE // 100), width)))
            reach, volatility = reach + width, at_strike
    return bands

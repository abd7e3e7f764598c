"""The demo's market: the example, open at any hour, with a smile on the IBEX options."""

from datetime import date
from pathlib import Path

from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.units import ONE
from venue.resources import EXAMPLE_MARKET

_LEVEL = 10000
_FLAT = f"IBX: {{price: {_LEVEL}, volatility: 20%"
_SMILE = {9000: 26, 9400: 23.2, 9700: 21.4, 10000: 20, 10300: 19, 10600: 18.6, 11000: 19}  # illustrative


def demo_market(contracts: Path | None = None) -> str:
    example = f"{EXAMPLE_MARKET.read_text(encoding='utf-8')}\nalways_open: true\n"
    level = _index_level(example, contracts) if contracts else _LEVEL
    points = (f"{{strike: {strike * level // _LEVEL}, volatility: {percent}%}}" for strike, percent in _SMILE.items())
    return example.replace(_FLAT, f"{_FLAT.replace(str(_LEVEL), str(level))}, smiles: [{', '.join(points)}]")


def _index_level(example: str, contracts: Path) -> int:
    """The close of the table's first future. Against the example's own level, every trade would be suspect."""
    rows = read_table(contracts, parse_market(example, str(EXAMPLE_MARKET)))
    closes = [(row.expiry or date.max, row.close) for row in rows if row.product in ("FIBX", "FMIX") and row.close]
    return max(round(min(closes)[1] / ONE), 100) if closes else _LEVEL

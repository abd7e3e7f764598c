"""The demo's market: the example, open at any hour, with a smile on the IBEX options."""

from venue.resources import EXAMPLE_MARKET

_FLAT = "IBX: {price: 10000, volatility: 20%"
_SMILE = {9000: 26, 9400: 23.2, 9700: 21.4, 10000: 20, 10300: 19, 10600: 18.6, 11000: 19}  # illustrative


def demo_market() -> str:
    points = ", ".join(f"{{strike: {strike}, volatility: {volatility}%}}" for strike, volatility in _SMILE.items())
    example = EXAMPLE_MARKET.read_text(encoding="utf-8")
    return f"{example.replace(_FLAT, f'{_FLAT}, smiles: [{points}]')}\nalways_open: true\n"

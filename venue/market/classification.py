"""What kind of instrument a contract is (its CFI, ISO 10962), and the market segment in which it trades."""

from venue.market.contracts import Contract
from venue.market.model import Family, Market, Product, Style

# The letter for the underlying asset. The standard has no certain place for the families that are not here.
_ASSETS = {
    Family.INDEX_FUTURE: "I",
    Family.SECTOR_FUTURE: "I",
    Family.BOND_FUTURE: "D",
    Family.STOCK_FUTURE: "S",
    Family.DIVIDEND_FUTURE: "V",
    Family.XROLLING_FX: "C",
    Family.INDEX_OPTION: "I",
    Family.STOCK_OPTION: "S",
}


def cfi_of(product: Product, contract: Contract) -> str:
    """Empty where it cannot be known. A strategy is filed under a leg's product, whose code does not describe it."""
    if contract.strategy:
        return ""
    code = product.cfi or _by_family(product)
    return f"O{contract.right}{code[2:]}" if contract.right and code[:2] in ("OC", "OP") else code


def mic_of(market: Market, product: Product) -> str:
    """A time spread trades where its legs do."""
    of_legs = market.products[product.future].mic if product.family is Family.TIME_SPREAD else ""
    return product.mic or of_legs or market.mic


def _by_family(product: Product) -> str:
    asset, delivery = _ASSETS.get(product.family), "P" if product.is_delivered else "C"
    if asset is None:
        return ""
    if product.is_option:
        return f"OC{'A' if product.style is Style.AMERICAN else 'E'}{asset}{delivery}S"
    return f"FF{asset}{delivery}SX"

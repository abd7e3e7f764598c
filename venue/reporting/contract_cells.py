"""What the regulators' tables say of a contract, in their codes."""

from attrs import frozen

from venue.market.classification import mic_of
from venue.market.contracts import Contract
from venue.market.model import Family, Market, Product


@frozen
class Described:
    """Whatever is not known is empty."""

    venue: str
    isin: str = ""
    price_notation: str = ""
    currency: str = ""
    second_currency: str = ""

    @property
    def price_currency(self) -> str:
        return self.currency if self.price_notation == "MONE" else ""


def described(market: Market, contract: Contract | None) -> Described:
    product = market.products.get(contract.product) if contract else None
    if contract is None or product is None:
        return Described(market.mic, contract.isin if contract else "")
    # A time spread is quoted as its legs are.
    quoted = market.products[product.future] if product.family is Family.TIME_SPREAD else product
    notation = "PERC" if quoted.family is Family.BOND_FUTURE else "MONE"
    return Described(mic_of(market, product), contract.isin, notation, product.currency, _other_currency(product))


def _other_currency(product: Product) -> str:
    """Only the code of a pair, such as EURUSD, tells it."""
    pair = product.underlying
    is_pair = product.family is Family.XROLLING_FX and pair.isalpha() and pair[3:] == product.currency
    return pair[:3] if is_pair else ""

"""What never changes about a listed contract, in the form in which the order path reads it."""

from datetime import date

from venue.market.contracts import Contract
from venue.market.model import Family, Product


class ContractTerms:
    def __init__(self, contract: Contract, product: Product) -> None:
        self.contract, self.symbol, self.strike = contract, contract.symbol, contract.strike
        self.product, self.code, self.tick = product, product.code, product.tick
        self.is_strategy = contract.strategy is not None
        self.lot = contract.strategy.lot if contract.strategy else 1
        self.hedge = contract.strategy.hedge if contract.strategy else None
        # Whether a price of zero or less makes sense: only if something is sold against what is bought.
        self.is_net = any(ratio < 0 for _, ratio in contract.legs)
        self.is_ordinary = contract.strategy is None and product.family is not Family.XROLLING_STOCK
        self.is_fx = product.family is Family.XROLLING_FX

    def description(self) -> str:
        return self.contract.strategy.description if self.contract.strategy else self.product.name

    def is_private(self) -> bool:
        """N3: a strategy made for prearranged trades is not public."""
        return self.contract.strategy is not None and bool(self.contract.strategy.prearranged_by)

    def last_trading_day(self) -> date:
        return self.contract.expiry.last_trading_day if self.contract.expiry else date.max

    def is_in(self, scope: str) -> bool:
        return scope in ("", self.symbol, self.product.code, self.product.underlying)

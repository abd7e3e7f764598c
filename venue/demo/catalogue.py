"""Sorts whatever a market lists into the books that get ladders of orders, and those that get one quote."""

from decimal import Decimal
from typing import NamedTuple

from venue.client import Message, Side
from venue.demo.prices import Contract

_MOST_LADDERS, _MOST_PRODUCTS, _MOST_QUOTED = 12, 40, 1000
# How busy the first expiry of the first product is, and of the second. Every other ladder counts 1.
_ACTIVITY = (12, 4)


class Catalogue(NamedTuple):
    ladders: dict[Contract, int]  # with how busy each is
    quoted: dict[str, list[Contract]]  # by product, nearest expiry first

    @classmethod
    def of(cls, securities: list[Message]) -> "Catalogue":
        products: dict[str, list[Contract]] = {}
        for security in securities:
            if 541 in security and 762 in security:  # xRolling never expires, and has no book worth making
                products.setdefault(security[762], []).append(contract_of(security))
        for contracts in products.values():
            contracts.sort(key=lambda contract: contract.expiry)
        futures = [contracts for contracts in products.values() if contracts[0].kind == "FUT"][:_MOST_LADDERS]
        ladders = {contracts[0]: 1 for contracts in futures}
        for contracts, activity in zip(futures, _ACTIVITY, strict=False):
            ladders |= {contracts[0]: activity} | dict.fromkeys(contracts[1:2], 1)
        # Spreads come last, since they are priced from their legs.
        in_order = sorted(products.items(), key=lambda entry: entry[1][0].kind == "MLEG")
        quoted = {
            product: rest[:_MOST_QUOTED]
            for product, contracts in in_order[:_MOST_PRODUCTS]
            if (rest := [contract for contract in contracts if contract not in ladders])
        }
        return cls(ladders, quoted)


def contract_of(security: Message) -> Contract:
    return Contract(
        symbol=security[55],
        product=security.get(762, ""),
        underlying=security.get(311, ""),
        kind=security[167],
        expiry=security.get(541, ""),
        tick=Decimal(security[969]),
        is_put=security.get(201) == "0",
        legs=tuple((1 if leg.get(624) == Side.BUY else -1, leg[600]) for leg in security.group(555)),
    )

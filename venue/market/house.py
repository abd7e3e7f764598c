"""The two members that stand on the other side of what a test stages. Only a venue that allows faults has them."""

from typing import Final

from attrs import evolve

from venue.market.model import ALL_PRODUCTS, Limits, Market, Member
from venue.market.values import MAXIMUM

# No file can give a member such a code.
BUYER: Final = "BID*"
SELLER: Final = "ASK*"
TRADERS: Final = [(BUYER, "1"), (SELLER, "1")]


def with_house(market: Market) -> Market:
    limits = {ALL_PRODUCTS: Limits(volume=MAXIMUM)}
    house = {code: Member(code=code, clearer=code, cash_broker="HOUSE", limits=limits) for code in (BUYER, SELLER)}
    return evolve(market, members=market.members | house)

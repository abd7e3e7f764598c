"""The two members that stand on the other side of what a test stages. Only a venue that allows faults has them."""

import shlex
from collections.abc import Iterable
from typing import Final

from attrs import evolve

from venue.market.model import ALL_PRODUCTS, Limits, Market, Member
from venue.market.values import MAXIMUM

# No file can give a member such a code.
BUYER: Final = "BID*"
SELLER: Final = "ASK*"
TRADERS: Final = [(BUYER, "1"), (SELLER, "1")]
_ORDERS_A_LINE: Final = 100


def with_house(market: Market) -> Market:
    limits = {ALL_PRODUCTS: Limits(volume=MAXIMUM)}
    house = {code: Member(code=code, clearer=code, cash_broker="HOUSE", limits=limits) for code in (BUYER, SELLER)}
    return evolve(market, members=market.members | house)


def staging_lines(symbol: str, bids: Iterable[tuple[int, object]], offers: Iterable[tuple[int, object]]) -> list[str]:
    """The commands that stage a book, each short enough to be taken."""
    orders = [f"{side} {size}@{price}" for side, own in (("buy", bids), ("sell", offers)) for size, price in own]
    return [
        f"stage book {shlex.quote(symbol)} {'--more ' * bool(start)}{' '.join(orders[start : start + _ORDERS_A_LINE])}"
        for start in range(0, len(orders) or 1, _ORDERS_A_LINE)
    ]

"""Net positions by member and account, and the open interest that follows from them."""

from venue.engine.state import Listing, State
from venue.engine.state.positions import NetTraded
from venue.engine.terms.trade import Trade


def of_contract(state: State, listing: Listing) -> dict[str, int]:
    return _after(state, listing, listing.traded)


def after(state: State, listing: Listing, trades: list[Trade]) -> dict[str, int]:
    """With only these of today's trades."""
    traded = NetTraded()
    for trade in trades:
        traded.add(trade.buyer, trade.quantity, is_in_book=False)
        traded.add(trade.seller, -trade.quantity, is_in_book=False)
    return _after(state, listing, traded)


def _after(state: State, listing: Listing, traded: NetTraded) -> dict[str, int]:
    """Yesterday's positions plus what was traded. A time spread or strategy has none: its legs do."""
    positions = dict(state.ledger.positions.get(listing.symbol, {}))
    for (trader, account), bought in () if listing.legs else traded.in_all.items():
        holder = f"{trader.partition('/')[0]}/{account}"
        positions[holder] = positions.get(holder, 0) + bought
    return {holder: position for holder, position in positions.items() if position}


def open_interest(positions: dict[str, int]) -> int:
    return sum(position for position in positions.values() if position > 0)

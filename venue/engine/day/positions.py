"""Net positions by member and account, and the open interest that follows from them."""

from venue.engine.state import Listing, State
from venue.engine.terms.trade import Trade


def of_contract(state: State, listing: Listing) -> dict[str, int]:
    return after(state, listing, listing.trades)


def after(state: State, listing: Listing, trades: list[Trade]) -> dict[str, int]:
    """Yesterday's positions plus these trades. A time spread or strategy has none: its legs do."""
    positions = dict(state.ledger.positions.get(listing.symbol, {}))
    for trade in [] if listing.legs else trades:
        for terms, sign in ((trade.buyer, 1), (trade.seller, -1)):
            holder = f"{terms.member}/{terms.account}"
            positions[holder] = positions.get(holder, 0) + sign * trade.quantity
    return {holder: position for holder, position in positions.items() if position}


def open_interest(positions: dict[str, int]) -> int:
    return sum(position for position in positions.values() if position > 0)

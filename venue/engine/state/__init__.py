"""What the engine holds while it runs. Each rule that needs something of a contract has its own small class here."""

from venue.engine.state.listing import Listing, Order, Trader
from venue.engine.state.market_state import State

__all__ = ["Listing", "Order", "State", "Trader"]

"""P6: keeps each account's IFTL counters in step with its orders."""

from venue.engine.state import Order, Trader
from venue.engine.state.iftl import Exposure


def adjust(order: Order, live: int, traded: int) -> None:
    """Count a change in an order's open quantity, and what of it was a fill."""
    exposure = exposure_of(order.trader, order.terms.account)
    if exposure is not None:
        units, side = order.listing.iftl.units, order.side * order.listing.iftl.side
        exposure.live[side] += live * units
        exposure.position += traded * side * units


def exposure_of(trader: Trader, account: str) -> Exposure | None:
    """Accounts with no limit of their own share the member's, or a new account name would escape it."""
    return trader.exposures.get(account) or trader.exposures.get("")

"""What is noted as a trade happens: an option's market price (E1), and an alert if it looks erroneous (E7)."""

from venue.engine.controls.base_price import fair_price
from venue.engine.corrections import bands
from venue.engine.events import Notice
from venue.engine.records import Trade
from venue.engine.state import Listing, State
from venue.market.units import decimal


def option_market(listing: Listing) -> tuple[int, int] | None:
    """The option's price by the firm two-sided prices in its series and nearby strikes, and the share's price.

    Each says how far the market stands from the model. The median of those is deaf to one erroneous book.
    """
    if not listing.contract.right:
        return None
    offsets = []
    for series in listing.nearby:
        bid, offer = series.bids.best_price(), series.offers.best_price()
        if bid is not None and offer is not None and bid < offer:
            offsets.append((bid + offer) // 2 - fair_price(series))
    offsets = sorted(offsets) or [0]
    median = (offsets[len(offsets) // 2] + offsets[(len(offsets) - 1) // 2]) // 2
    return max(fair_price(listing) + median, 0), listing.spot


def alert_if_outside(state: State, listing: Listing, trade: Trade) -> None:
    """Call it before the trade moves the base price. A strategy is watched through its legs."""
    theoretical = fair_price(listing)
    gap = abs(trade.price - theoretical)
    if gap > listing.least_error and listing.contract.strategy is None:
        distance = bands.error_distance(state, listing, trade, theoretical)
        if gap > distance:
            words = f"trade {trade.id}, {trade.quantity} {trade.symbol} at {decimal(trade.price)}"
            band = f"over {decimal(distance)} from the theoretical {decimal(theoretical)}"
            orders = f"buy order {trade.buy_order}, sell order {trade.sell_order}"
            state.events.append(Notice(f"SuspectTrade: {words}, is {band} ({orders})"))

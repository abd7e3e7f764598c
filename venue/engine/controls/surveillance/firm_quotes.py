"""E1: what the firm quotes in an option's series and nearby strikes say of its price, as a trade happens."""

from typing import Final

from venue.engine.controls.surveillance import error_bands
from venue.engine.state import Listing, Order
from venue.engine.state.ladder import Ladder
from venue.engine.terms.trade import Quoted, Trade

TOKEN_SHARE: Final = 20  # a price for under a twentieth of the trade's volume is only a token


def around(listing: Listing, trade: Trade, theoretical: int) -> tuple[Quoted, Quoted]:
    """For an error of the buyer, and for one of the seller: the prices of whoever erred are no evidence."""
    quoted = [
        one
        for one in listing.surveillance.nearby
        if one.book.bids.best is not None and one.book.offers.best is not None
    ]
    spread = makers_spread(listing, trade, theoretical) if quoted else 0
    least = trade.quantity // TOKEN_SHARE
    return _without(quoted, trade.buyer.trader, spread, least), _without(quoted, trade.seller.trader, spread, least)


def makers_spread(listing: Listing, trade: Trade, theoretical: int) -> int:
    """Unless the market file says, it spans the prices that would be no error."""
    required = listing.product.quote_spread
    return (
        2 * error_bands.option_distance(listing, trade, theoretical)
        if required is None
        else required.around(theoretical)
    )


def median(values: list[int]) -> int:
    """It is deaf to one erroneous book."""
    ranked = sorted(values) or [0]
    return (ranked[len(ranked) // 2] + ranked[(len(ranked) - 1) // 2]) // 2


def _without(quoted: list[Listing], trader: str, spread: int, least: int) -> Quoted:
    offsets = []
    for series in quoted:
        bid, offer, model = (
            _best_of_others(series.book.bids, trader, least),
            _best_of_others(series.book.offers, trader, least),
            series.pricing.fair_price(),
        )
        if bid is None or offer is None or bid >= offer:
            continue
        if offer - bid <= spread:
            offsets.append((bid + offer) // 2 - model)
        elif offer - bid <= 2 * spread and not bid <= model <= offer:
            # Too wide for its middle to mean anything: take the maker's quote inside it that is nearest the model.
            offsets.append((bid + spread // 2 if model < bid else offer - spread // 2) - model)
    return Quoted(median(offsets), len(offsets))


def _best_of_others(ladder: Ladder[Order], trader: str, least: int) -> int | None:
    """The best price at which other traders show that much volume."""
    volume = 0
    for level in ladder.levels():
        for order in level.orders():
            if order.trader.name != trader and (volume := volume + order.leaves) >= least:
                return level.price
    return None

"""E1: what the firm quotes in an option's series and nearby strikes say of its price, as a trade happens."""

from typing import Final

from venue.engine.book import Ladder
from venue.engine.controls.base_price import fair_price
from venue.engine.corrections import bands
from venue.engine.corrections.records import Quoted
from venue.engine.records import Trade
from venue.engine.state import Listing

TOKEN_SHARE: Final = 20  # a price for under a twentieth of the trade's volume is only a token


def around(listing: Listing, trade: Trade, theoretical: int) -> tuple[Quoted, Quoted]:
    """For an error of the buyer, and for one of the seller: the prices of whoever erred are no evidence."""
    quoted = [one for one in listing.nearby if one.bids.best is not None and one.offers.best is not None]
    spread = makers_spread(listing, trade, theoretical) if quoted else 0
    least = trade.quantity // TOKEN_SHARE
    return _without(quoted, trade.buyer.trader, spread, least), _without(quoted, trade.seller.trader, spread, least)


def makers_spread(listing: Listing, trade: Trade, theoretical: int) -> int:
    """Unless the market file says, it spans the prices that would be no error."""
    required = listing.product.quote_spread
    return 2 * bands.option_distance(listing, trade, theoretical) if required is None else required.around(theoretical)


def median(values: list[int]) -> int:
    """It is deaf to one erroneous book."""
    ranked = sorted(values) or [0]
    return (ranked[len(ranked) // 2] + ranked[(len(ranked) - 1) // 2]) // 2


def _without(quoted: list[Listing], trader: str, spread: int, least: int) -> Quoted:
    offsets = []
    for series in quoted:
        bid, offer, model = (
            _best_of_others(series.bids, trader, least),
            _best_of_others(series.offers, trader, least),
            fair_price(series),
        )
        if bid is None or offer is None or bid >= offer:
            continue
        if offer - bid <= spread:
            offsets.append((bid + offer) // 2 - model)
        elif offer - bid <= 2 * spread and not bid <= model <= offer:
            # Too wide for its middle to mean anything: take the maker's quote inside it that is nearest the model.
            offsets.append((bid + spread // 2 if model < bid else offer - spread // 2) - model)
    return Quoted(median(offsets), len(offsets))


def _best_of_others(ladder: Ladder, trader: str, least: int) -> int | None:
    """The best price at which other traders show that much volume."""
    volume = 0
    for level in ladder.levels():
        order = level.first
        while order is not None:
            if order.trader.name != trader and (volume := volume + order.leaves) >= least:
                return level.price
            order = order.behind
    return None

"""What is noted as a trade happens: the market that it will be judged by (E1, E2), and an alert (E7)."""

from msgspec.structs import replace

from venue.engine.controls.surveillance import conditions, error_bands, firm_quotes
from venue.engine.state import Listing, State
from venue.engine.terms.events import Notice
from venue.engine.terms.trade import Trade
from venue.market.units import decimal


def price_on_entry(state: State, listing: Listing) -> int:
    """E2: what an order's price will be compared with, should it be claimed."""
    return listing.base_price() if state.is_first_edition else listing.pricing.fair_price()


def with_market(state: State, listing: Listing, trade: Trade) -> Trade:
    if state.is_first_edition:
        return _with_first_editions_market(state, listing, trade)
    if listing.surveillance.conditions_version != state.conditions_version:
        _note_conditions(state, listing, trade)
    if state.ledger.fast_markets:
        trade = replace(trade, in_fast_market=listing.product.underlying in state.ledger.fast_markets)
    if trade.buy_base is None:  # off the book, both sides come in as they trade
        trade = replace(trade, buy_base=listing.pricing.fair_price(), sell_base=listing.pricing.fair_price())
    if listing.surveillance.nearby:
        theoretical = _theoretical(state, listing, trade)
        trade = replace(trade, option_market=(theoretical, listing.pricing.spot))
        trade = replace(trade, quoted=firm_quotes.around(listing, trade, theoretical))
    return trade


def alert_if_outside(state: State, listing: Listing, trade: Trade) -> None:
    """Call it before the trade moves the base price. A strategy is watched through its legs."""
    theoretical = _theoretical(state, listing, trade)
    gap = abs(trade.price - theoretical)
    if gap > listing.surveillance.least_error and not listing.is_strategy:
        distance = error_bands.error_distance(state, listing, trade, conditions.at(state, listing, trade), theoretical)
        if gap > distance:
            words = f"trade {trade.id}, {trade.quantity} {trade.symbol} at {decimal(trade.price)}"
            band = f"over {decimal(distance)} from the theoretical {decimal(theoretical)}"
            orders = f"buy order {trade.buy_order}, sell order {trade.sell_order}"
            state.events.append(Notice(f"SuspectTrade: {words}, is {band} ({orders})"))


def _theoretical(state: State, listing: Listing, trade: Trade) -> int:
    index_price = listing.surveillance.index_price
    if index_price is not None:
        return index_price
    if trade.parent and listing.surveillance.nearby and not state.is_first_edition:
        return state.listings[state.trades[trade.parent].symbol].pricing.leg_price(listing.pricing)
    return listing.pricing.fair_price()


def _note_conditions(state: State, listing: Listing, trade: Trade) -> None:
    noted = conditions.note(state, listing, trade.id)
    listing.surveillance.conditions_version, listing.surveillance.index_price = (
        state.conditions_version,
        noted.index_price,
    )
    if noted.index_price is not None:
        usual = replace(trade, in_fast_market=False)
        listing.surveillance.least_error = error_bands.error_distance(state, listing, usual, noted, noted.index_price)


def _with_first_editions_market(state: State, listing: Listing, trade: Trade) -> Trade:
    """Any two-sided price counted towards an option's reference, however wide."""
    if not (listing.surveillance.nearby or state.ledger.fast_markets):
        return trade
    offsets = []
    for series in listing.surveillance.nearby:
        bid, offer = series.book.bids.best_price(), series.book.offers.best_price()
        if bid is not None and offer is not None and bid < offer:
            offsets.append((bid + offer) // 2 - series.pricing.fair_price())
    price = max(listing.pricing.fair_price() + firm_quotes.median(offsets), 0)
    is_fast = listing.product.underlying in state.ledger.fast_markets
    return replace(
        trade,
        option_market=(price, listing.pricing.spot) if listing.surveillance.nearby else None,
        in_fast_market=is_fast,
    )

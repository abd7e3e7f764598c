"""What is noted as a trade happens: the market that it will be judged by (E1, E2), and an alert (E7)."""

from msgspec.structs import replace

from venue.engine.controls.base_price import base_price, fair_price, leg_price
from venue.engine.corrections import bands, conditions, firm_quotes, first_edition
from venue.engine.events import Notice
from venue.engine.records import Trade
from venue.engine.state import Listing, State
from venue.market.units import decimal


def price_on_entry(state: State, listing: Listing) -> int:
    """E2: what an order's price will be compared with, should it be claimed."""
    return base_price(listing) if state.is_first_edition else fair_price(listing)


def with_market(state: State, listing: Listing, trade: Trade) -> Trade:
    if state.is_first_edition:
        return first_edition.with_market(state, listing, trade)
    if listing.conditions_version != state.conditions_version:
        _note_conditions(state, listing, trade)
    if state.ledger.fast_markets:
        trade = replace(trade, in_fast_market=listing.product.underlying in state.ledger.fast_markets)
    if trade.buy_base is None:  # off the book, both sides come in as they trade
        trade = replace(trade, buy_base=fair_price(listing), sell_base=fair_price(listing))
    if listing.nearby:
        theoretical = _theoretical(state, listing, trade)
        trade = replace(trade, option_market=(theoretical, listing.spot))
        trade = replace(trade, quoted=firm_quotes.around(listing, trade, theoretical))
    return trade


def alert_if_outside(state: State, listing: Listing, trade: Trade) -> None:
    """Call it before the trade moves the base price. A strategy is watched through its legs."""
    theoretical = _theoretical(state, listing, trade)
    gap = abs(trade.price - theoretical)
    if gap > listing.least_error and not listing.is_strategy:
        distance = bands.error_distance(state, listing, trade, conditions.at(state, listing, trade), theoretical)
        if gap > distance:
            words = f"trade {trade.id}, {trade.quantity} {trade.symbol} at {decimal(trade.price)}"
            band = f"over {decimal(distance)} from the theoretical {decimal(theoretical)}"
            orders = f"buy order {trade.buy_order}, sell order {trade.sell_order}"
            state.events.append(Notice(f"SuspectTrade: {words}, is {band} ({orders})"))


def _theoretical(state: State, listing: Listing, trade: Trade) -> int:
    index_price = listing.index_price
    if index_price is not None:
        return index_price
    if trade.parent and listing.nearby and not state.is_first_edition:
        return leg_price(state.listings[state.ledger.trades[trade.parent].symbol], listing)
    return fair_price(listing)


def _note_conditions(state: State, listing: Listing, trade: Trade) -> None:
    noted = conditions.note(state, listing, trade.id)
    listing.conditions_version, listing.index_price = state.conditions_version, noted.index_price
    if noted.index_price is not None:
        usual = replace(trade, in_fast_market=False)
        listing.least_error = bands.error_distance(state, listing, usual, noted, noted.index_price)

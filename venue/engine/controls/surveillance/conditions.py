"""The filter, the index and the exchange rate at each trade. They are noted when they change, not with every trade."""

from bisect import bisect_right
from typing import Final

from msgspec.structs import replace

from venue.engine.controls import limits
from venue.engine.state import Listing, State
from venue.engine.terms.claims_and_reviews import Conditions
from venue.engine.terms.trade import Trade
from venue.market.model import Family
from venue.market.units import ONE

EURO: Final = "EUR"
_DAYS_A_YEAR: Final = 365


def note(state: State, listing: Listing, trade_id: int) -> Conditions:
    history, present = state.ledger.conditions.setdefault(listing.symbol, []), _present(state, listing, trade_id)
    if not history or replace(history[-1], first_trade=trade_id) != present:
        history.append(present)
    return present


def at(state: State, listing: Listing, trade: Trade) -> Conditions:
    """For a trade of today. The first edition noted none, so its trades are judged by the present ones."""
    history = state.ledger.conditions.get(listing.symbol, [])
    index = bisect_right(history, trade.id, key=lambda conditions: conditions.first_trade)
    return history[index - 1] if index else _present(state, listing, trade.id)


def _present(state: State, listing: Listing, trade_id: int) -> Conditions:
    product, pair = listing.product, EURO + listing.product.currency
    is_index = product.family is Family.INDEX_FUTURE and not listing.legs
    return Conditions(
        trade_id,
        limits.value(state, limits.MARKET, "", product, "price"),
        product.price_filter_minimum,
        _index_price(state, listing) if is_index else None,
        state.inputs(pair).price if pair in state.market.underlyings else None,
    )


def _index_price(state: State, future: Listing) -> int:
    """The index, plus simple interest to the expiry, less the dividends until then."""
    index, day, expiry = state.inputs(future.product.underlying), state.ledger.day, future.last_trading_day()
    interest = index.price * index.rate * (expiry - day).days // (ONE * _DAYS_A_YEAR)
    return index.price + interest - sum(paid.amount for paid in index.dividends if day < paid.date <= expiry)

"""Whose limit applies to a trader: the market's, the clearer's, the member's or the trader's own."""

from venue.engine.state import Filters, State, Trader
from venue.market.model import Product
from venue.market.values import Distance


def filters_for(state: State, trader: Trader, product: Product) -> Filters:
    filters = trader.filters.get(product.code)
    if filters is None:
        filters = trader.filters[product.code] = _resolve(state, trader, product)
    return filters


def _resolve(state: State, trader: Trader, product: Product) -> Filters:
    price = product.price_filter
    if product.underlying in state.ledger.fast_markets:
        price = Distance(2 * price.amount, price.relative)
    return Filters(price, product.fluctuation_limit)

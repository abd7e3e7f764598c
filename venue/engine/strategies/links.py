"""Ties a strategy to its legs and its hedge."""

from venue.engine.state import Listing, State
from venue.engine.terms.order import BUY, SELL
from venue.market.units import ONE


def link(state: State, strategy: Listing) -> None:
    hedge, pricing = strategy.hedge, strategy.pricing
    pricing.legs = [(leg.pricing, ratio) for leg, ratio in strategy.legs]
    if hedge is None or state.is_first_edition:
        return
    pricing.hedge_price = hedge.price
    if not hedge.is_shares:
        future = strategy.hedge_future = state.listings[hedge.symbol]
        followed = state.by_product[strategy.product.future]
        pricing.like_hedge = next(
            (one for one in followed if one.contract.expiry == future.contract.expiry), future
        ).pricing
        # P6: an order in the strategy counts as its hedge.
        strategy.iftl.units = abs(hedge.per_unit) * future.iftl.units // ONE
        strategy.iftl.side = BUY if hedge.per_unit > 0 else SELL

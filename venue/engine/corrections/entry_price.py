"""E2: whether an order's price was favourable, or at least reasonable, when it came in or was last changed."""

from venue.engine.controls.surveillance import conditions, error_bands
from venue.engine.corrections import lookup
from venue.engine.state import State
from venue.engine.terms.order import BUY
from venue.engine.terms.trade import Trade, TradeType


def was_reasonable(state: State, trade: Trade, order_id: int) -> bool:
    """It was favourable, or it waited at a price that was no error."""
    whole, side, limit, base = _entry(state, trade, order_id)
    if base is not None and whole.aggressor != side and (limit - base) * side <= _distance(state, trade, base):
        return True
    return not state.is_first_edition and was_favourable(state, trade, order_id)


def was_favourable(state: State, trade: Trade, order_id: int) -> bool:
    """No worse than the theoretical price. An index future's last trade counts as that while the index bears it out."""
    whole, side, limit, base = _entry(state, trade, order_id)
    if base is None:
        return False
    index = conditions.at(state, state.listings[whole.symbol], whole).index_price
    if index is None:
        return (limit - base) * side <= 0
    is_borne_out = (base - index) * side <= _distance(state, whole, index)
    return (limit - index) * side <= 0 or (is_borne_out and (limit - base) * side <= 0)


def _entry(state: State, trade: Trade, order_id: int) -> tuple[Trade, int, int, int | None]:
    """The trade in the contract that was ordered, and the order's side, its price and the theoretical one then."""
    whole = state.trades[trade.parent] if trade.type is TradeType.LEG else trade
    side = lookup.side_of(whole, order_id)
    limit = lookup.party(whole, side)[1].price
    return whole, side, whole.price if limit is None else limit, whole.buy_base if side == BUY else whole.sell_base


def _distance(state: State, trade: Trade, price: int) -> int:
    listing = state.listings[trade.symbol]
    return error_bands.error_distance(state, listing, trade, conditions.at(state, listing, trade), price)

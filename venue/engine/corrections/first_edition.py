"""Erroneous trades as the first edition of the rules had them. Only the replay of its journals comes here."""

from venue.engine.controls.surveillance import conditions, error_bands
from venue.engine.corrections import lookup
from venue.engine.state import Listing, State
from venue.engine.terms.claims_and_reviews import Claim, Exhibit
from venue.engine.terms.events import Notice
from venue.engine.terms.order import Terms
from venue.engine.terms.trade import Trade
from venue.engine.trading import trades
from venue.market.model import Family


def exhibits(state: State, claim: Claim) -> list[Exhibit]:
    """An error was one order, with one reference in each contract."""
    by_symbol: dict[str, list[Trade]] = {}
    for trade in lookup.left_to_correct(state, claim.order_id):
        by_symbol.setdefault(trade.symbol, []).append(trade)
    found = []
    for symbol, own in by_symbol.items():
        listing = state.listings[symbol]
        reference = own[0].option_market[0] if own[0].option_market else _mean(state, listing, claim.order_id, own)
        origin = "the price has not come back" if reference is None else "from the market"
        for trade in own:
            side = lookup.side_of(trade, claim.order_id)
            found.append(Exhibit(trade.id, side, conditions.at(state, listing, trade), reference, origin))
    return found


def _mean(state: State, listing: Listing, order_id: int, own: list[Trade]) -> int | None:
    today = [trade for trade in trades.standing_in(state, listing) if lookup.is_of_today(state, trade)]
    others = [trade for trade in today if trade.sets_last and order_id not in (trade.buy_order, trade.sell_order)]
    earlier = [trade.price for trade in others if lookup.first_id(trade) < own[0].id]
    before = earlier[-1] if earlier else listing.day.previous_close
    normal = error_bands.error_distance(state, listing, own[0], conditions.at(state, listing, own[0]), before)
    later = [trade.price for trade in others if lookup.first_id(trade) > own[-1].id]
    return next(((before + price) // 2 for price in later if abs(price - before) <= normal), None)


def reviewable(state: State, named: list[Trade]) -> list[Trade]:
    """Only those that stood, and not xRolling on stocks."""
    taken = {trade_id for review in state.ledger.reviews.values() for trade_id in review.keep_requests}
    wholes = {whole.id: whole for whole in [state.trades.get(trade.parent) or trade for trade in named]}
    free = [trade for trade in wholes.values() if trade.id not in taken and lookup.stands(state, trade)]
    listed = [trade for trade in free if trade.symbol in state.listings]
    return [trade for trade in listed if state.listings[trade.symbol].product.family is not Family.XROLLING_STOCK]


def end_cases(state: State) -> None:
    """Claims and reviews ended with their day."""
    ledger = state.ledger
    for name in [*ledger.claims, *ledger.reviews]:
        state.events.append(Notice(f"Undecided: {name} ended with the day, and its trades stand"))
    for table in (ledger.claims, ledger.reviews, ledger.reversed, ledger.value_changes):
        table.clear()


def figures(state: State, order_id: int, terms: Terms, trade: Trade) -> tuple[int, int, int]:
    """An order's open quantity, filled quantity and filled value, as a correction told them."""
    trader = state.traders[terms.trader]
    order = trader.live.get(order_id) or state.order_named(trader, terms.client_id)
    if order is None or order.id != order_id:  # after midnight its ClOrdID may name another order
        return 0, trade.quantity, trade.quantity * trade.price
    return order.leaves, order.filled, order.value

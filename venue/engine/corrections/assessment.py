"""E1 to E5: what would become of each trade of a claimed order, and why. It changes nothing."""

from typing import Final

from msgspec import Struct

from venue.engine.corrections import bands, entries
from venue.engine.corrections.records import Claim
from venue.engine.records import Trade, TradeType
from venue.engine.state import Listing, State
from venue.engine.terms import BUY, SELL
from venue.market.model import FRONT_MONTH_FAMILIES
from venue.market.units import ONE, decimal

STANDS: Final = "stands"
REPRICED: Final = "repriced"
CANCELLED: Final = "cancelled"


class Verdict(Struct, frozen=True):
    trade: Trade
    side: int  # of the claimed order
    outcome: str
    why: str
    reference: int | None = None
    limit: int | None = None


def trades_of(state: State, order_id: int) -> list[Trade]:
    """A time spread is judged as a whole, and a strategy leg by leg. A hedge has its stated price."""
    found = []
    for trade in state.ledger.trades.values():
        listing = state.listings.get(trade.symbol)
        if order_id in (trade.buy_order, trade.sell_order) and listing and entries.stands(state, trade):
            terms = trade.buyer if trade.buy_order == order_id else trade.seller
            ordered = state.listings.get(terms.symbol)
            is_strategy = ordered is not None and ordered.contract.strategy is not None
            if not trade.corrects and (trade.type is TradeType.LEG if is_strategy else terms.symbol == trade.symbol):
                found.append(trade)
    return found


def assess(state: State, claim: Claim, waives_minimum: bool = False) -> list[Verdict]:
    by_symbol: dict[str, list[Trade]] = {}
    for trade in trades_of(state, claim.order_id):
        by_symbol.setdefault(trade.symbol, []).append(trade)
    verdicts = []
    for symbol, own in by_symbol.items():
        listing = state.listings[symbol]
        reference, source = _reference(state, listing, claim, own)
        for trade in own:
            side = BUY if trade.buy_order == claim.order_id else SELL
            if reference is None:
                verdicts.append(Verdict(trade, side, STANDS, source))
            else:
                limit = bands.limit_price(state, listing, trade, reference, side)
                outcome, why = _judge(state, listing, trade, side, reference, limit, waives_minimum)
                verdicts.append(Verdict(trade, side, outcome, f"{why}; {source}", reference, limit))
    return verdicts


def was_reasonable(state: State, order_id: int, trade: Trade) -> bool:
    """E2: the order rested, at a price that was no error against the base price when it came in."""
    whole = state.ledger.trades[trade.parent] if trade.type is TradeType.LEG else trade
    side = BUY if whole.buy_order == order_id else SELL
    base = whole.buy_base if side == BUY else whole.sell_base
    if base is None or whole.aggressor == side:
        return False
    limit = (whole.buyer if side == BUY else whole.seller).price
    distance = bands.error_distance(state, state.listings[trade.symbol], trade, base)
    return ((whole.price if limit is None else limit) - base) * side <= distance


def _reference(state: State, listing: Listing, claim: Claim, own: list[Trade]) -> tuple[int | None, str]:
    if listing.symbol in claim.references:
        return claim.references[listing.symbol], "the supervisor's reference"
    if own[0].option_market is not None:
        return own[0].option_market[0], "reference from the firm prices at that moment"
    today = [t for t in listing.trades if (t.first_id or t.id) in state.ledger.trades]
    others = [t for t in today if t.sets_last and claim.order_id not in (t.buy_order, t.sell_order)]
    before = next((t.price for t in reversed(others) if (t.first_id or t.id) < own[0].id), listing.day.previous_close)
    normal = bands.error_distance(state, listing, own[0], before)
    after = next(
        (t.price for t in others if (t.first_id or t.id) > own[-1].id and abs(t.price - before) <= normal), None
    )
    if after is None:
        return None, f"the price has not come back to {decimal(before)} (E2); wait, or set the reference"
    return (before + after) // 2, f"reference is the mean of {decimal(before)} before and {decimal(after)} after"


def _judge(
    state: State, listing: Listing, trade: Trade, side: int, reference: int, limit: int, waives: bool
) -> tuple[str, str]:
    distance = bands.error_distance(state, listing, trade, reference)
    if (trade.price - reference) * side <= distance:
        return STANDS, f"within {decimal(distance)} of the reference (E2)"
    if (trade.price - limit) * side <= 0:
        return STANDS, "within the limit price (E3)"
    difference = abs(trade.price - limit) * trade.quantity * listing.product.multiplier // ONE
    minimum = state.market.supervision.correction_minimum
    if difference < minimum and not waives:
        return STANDS, f"a difference of {decimal(difference)} is under {decimal(minimum)} (E5)"
    if (listing.legs[0][0] if listing.legs else listing).product.family in FRONT_MONTH_FAMILIES:
        return REPRICED, f"beyond the limit by {decimal(difference)} in money (E4)"
    return CANCELLED, f"beyond the limit by {decimal(difference)} in money; the other side may restore it there (E4)"

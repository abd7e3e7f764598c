"""Changes of phase. The contracts of one auction share a number, and end together."""

from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import CONTINUOUS, Phase
from venue.engine.terms.events import Notice, PhaseChanged
from venue.market.model import Family
from venue.market.units import decimal


def set_phase(state: State, listing: Listing, phase: Phase, reason: str = "", auction: int = 0) -> None:
    listing.day.auction = auction
    if listing.phase is not phase:
        listing.phase = phase
        state.touch(listing)
        state.events.append(PhaseChanged(listing.symbol, phase, reason))


def start_auction(state: State, listings: list[Listing], phase: Phase, reason: str, length: int | None) -> None:
    """With no length, it lasts until the supervisor ends it."""
    number = state.next_number()
    for listing in listings:
        set_phase(state, listing, phase, reason, number)
    if length is not None:
        state.schedule(state.now + length, "auction end", str(number))


def start_volatility_auction(state: State, listing: Listing, price: int, bounds: tuple[int, int]) -> None:
    """A9: a currency pair alone; otherwise every expiry of the product, with its time spreads."""
    product = listing.product
    scope = [listing] if product.family is Family.XROLLING_FX else with_spreads(state, product.code)
    if product.family is Family.TIME_SPREAD:
        scope = with_spreads(state, product.future)
    reason = (
        f"{listing.symbol} would have traded at {decimal(price)}, outside {decimal(bounds[0])} to {decimal(bounds[1])}"
    )
    length = state.market.supervision.end_volatility_auction_after
    start_auction(state, [one for one in scope if one.phase is CONTINUOUS], Phase.VOLATILITY_AUCTION, reason, length)
    state.events.append(Notice(f"VolatilityAuction: {reason}"))


def with_spreads(state: State, code: str) -> list[Listing]:
    """A product's contracts, then the time spreads between them."""
    spreads = (p.code for p in state.market.products.values() if p.family is Family.TIME_SPREAD and p.future == code)
    return [listing for product in (code, *spreads) for listing in state.by_product[product]]

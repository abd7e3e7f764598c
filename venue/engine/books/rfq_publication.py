"""R5: what the market sees of a request and its responses."""

from venue.engine.books import indications, sizes
from venue.engine.state import Listing, State
from venue.engine.terms.off_book import Rfq
from venue.engine.terms.order import BUY, SELL, Terms
from venue.market.units import divide

_EACH, _AVERAGE, _HIDDEN = range(3)


def publish(state: State, rfq: Rfq) -> None:
    terms = rfq.request.terms
    if state.market.publication.rfq_pre_trade:
        indications.publish(state, state.listings[terms.symbol], terms.side, terms.quantity, terms.price, "RfqRequest")
    publish_responses(state, rfq, _all_sides(rfq))


def publish_responses(state: State, rfq: Rfq, new: list[Terms]) -> None:
    if not state.market.publication.rfq_pre_trade:
        return
    listing = state.listings[rfq.request.terms.symbol]
    for terms in new:
        if _tier(state, listing, terms) == _EACH:
            indications.publish(state, listing, terms.side, terms.quantity, terms.price, "RfqResponse")
    for side in (BUY, SELL):
        middle = [terms for terms in _all_sides(rfq) if terms.side == side and _tier(state, listing, terms) == _AVERAGE]
        if any(terms in middle for terms in new):
            value, volume = (
                sum((terms.price or 0) * terms.quantity for terms in middle),
                sum(t.quantity for t in middle),
            )
            indications.publish(state, listing, side, 0, divide(value, volume), "RfqAverage")


def _tier(state: State, listing: Listing, terms: Terms) -> int:
    size, thresholds = (
        sizes.largest_notional(state, listing, terms.quantity, terms.price or 0),
        listing.product.thresholds,
    )
    if size > thresholds.lis_pre:
        return _HIDDEN
    return _AVERAGE if size >= thresholds.ssti_pre and state.market.publication.ssti_waiver else _EACH


def _all_sides(rfq: Rfq) -> list[Terms]:
    return [terms for response in rfq.responses.values() for terms in response.sides]

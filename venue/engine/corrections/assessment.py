"""E2 to E5: what would become of each trade of a claim, and why. It changes nothing."""

from typing import Final

from msgspec import Struct

from venue.engine.controls.surveillance import error_bands
from venue.engine.controls.surveillance.conditions import EURO
from venue.engine.corrections import evidence, lookup
from venue.engine.state import Listing, State
from venue.engine.terms.claims_and_reviews import Claim, Exhibit
from venue.engine.terms.trade import Trade
from venue.market.model import FRONT_MONTH_FAMILIES, Family
from venue.market.units import ONE, decimal

STANDS: Final = "stands"
REPRICED: Final = "repriced"
CANCELLED: Final = "cancelled"
CORRECTED: Final = "corrected"
_CENT: Final = ONE // 100


class Verdict(Struct, frozen=True):
    trade: Trade
    outcome: str
    why: str
    reference: int | None = None
    limit: int | None = None


def assess(state: State, claim: Claim, waives_minimum: bool = False) -> list[Verdict]:
    return [_verdict(state, claim, one, waives_minimum) for one in evidence.exhibits(evidence.Tape(state), claim)]


def _verdict(state: State, claim: Claim, exhibit: Exhibit, waives_minimum: bool) -> Verdict:
    trade = lookup.kept_trade(state, exhibit.trade_id)
    listing, side = lookup.listing(state, trade.symbol), exhibit.side
    if not lookup.stands(state, trade):
        return Verdict(trade, CORRECTED, "it was corrected already")
    if trade.id in state.ledger.reviewed:
        return Verdict(trade, STANDS, "a review kept it, and that is final (E8)")
    if exhibit.was_reasonable:
        return Verdict(trade, STANDS, "the price was reasonable when entered, so only your own claim reaches it (E2)")
    reference = claim.references.get(trade.symbol, exhibit.reference)
    if reference is None:
        return Verdict(trade, STANDS, exhibit.origin)
    to_error = error_bands.error_distance(state, listing, trade, exhibit.conditions, reference)
    to_limit = error_bands.limit_distance(state, listing, trade, exhibit.conditions, reference)
    limit = error_bands.limit_price(listing, reference, to_limit, side)
    if (trade.price - reference) * side <= to_error:
        outcome, why = STANDS, f"within {decimal(to_error)} of the reference (E2)"
    elif (trade.price - limit) * side <= 0:
        outcome, why = STANDS, "within the limit price (E3)"
    else:
        outcome, why = _beyond_limit(state, listing, trade, exhibit, limit, waives_minimum)
    origins = [
        why,
        exhibit.cause,
        f"reference: {'the supervisor set it' if trade.symbol in claim.references else exhibit.origin}",
        f"limit: {decimal(to_limit)} from it, by {error_bands.origin(listing, trade, exhibit.conditions)}",
    ]
    return Verdict(trade, outcome, "; ".join([words for words in origins if words]), reference, limit)


def _beyond_limit(
    state: State, listing: Listing, trade: Trade, exhibit: Exhibit, limit: int, waives_minimum: bool
) -> tuple[str, str]:
    product, gap = listing.product, abs(trade.price - limit)
    money = gap * trade.quantity * product.multiplier // ONE
    rate = None if state.is_first_edition else exhibit.conditions.euro
    euros = money if rate is None else money * ONE // rate
    words = f"{decimal(gap)} beyond the limit x {trade.quantity} x {decimal(product.multiplier)}"
    words += f" is {decimal(money)} {product.currency}"
    if rate is not None:
        words += f", or {decimal(euros // _CENT * _CENT)} {EURO} at the trade's rate of {decimal(rate)}"
    elif product.currency != EURO:
        words += f", taken as euros for want of an underlying {EURO}{product.currency}"
    minimum = state.market.supervision.correction_minimum
    if euros < minimum:
        words += f", under the minimum of {decimal(minimum)}"
        if not waives_minimum:
            return STANDS, f"{words} (E5)"
        words += ", which is waived"
    outright = state.market.products[product.future] if product.family is Family.TIME_SPREAD else product
    if outright.family in FRONT_MONTH_FAMILIES:
        return REPRICED, f"{words} (E4)"
    return CANCELLED, f"{words}, and the other side may restore it there (E4)"

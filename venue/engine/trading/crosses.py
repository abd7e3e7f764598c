"""B10: a pre-agreed cross below LIS is first shown to the market, and then goes through the book."""

from typing import Final

from venue.engine.books import indications, sizes
from venue.engine.controls import gate, validation
from venue.engine.state import Listing, State
from venue.engine.terms.commands import Cross, Indicate
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.order import Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading import admission, entry
from venue.market.units import duration

MAX_INDICATIONS: Final = 100


def indicate(state: State, command: Indicate) -> None:
    trader, listing = state.traders[command.trader], state.listing(command.symbol)
    gate.check_trader(state, gate.CROSS, trader)
    validation.check_quantity(listing, command.quantity)
    _check_trading(listing)
    window = listing.product.cross
    if window is None:
        raise Refusal("BadOrder", f"a cross in {listing.product.code} needs no indication of interest")
    standing = [one for one in state.ledger.indications.get(trader.member, []) if one[3] > state.now]
    if len(standing) >= MAX_INDICATIONS:
        raise Refusal("TooMany", f"a member can have {MAX_INDICATIONS} indications of interest standing")
    lapses = state.now + window.lapse
    state.ledger.indications[trader.member] = [
        *standing,
        (listing.symbol, command.quantity, state.now + window.wait, lapses),
    ]
    indications.publish(
        state, listing, 0, command.quantity, None, "Cross: a member intends to cross this volume", lapses
    )


def cross(state: State, command: Cross) -> None:
    """Both orders are accepted or neither is."""
    sides = (command.buy, command.sell)
    trader = state.traders[command.buy.trader]
    try:
        for terms in sides:
            admission.spend_id(state, trader, terms.client_id)
        listing = state.listing(command.buy.symbol)
        prices = [admission.admit(state, gate.CROSS, trader, listing, terms, terms.quantity, None) for terms in sides]
        _check_trading(listing)
        _use_indication(state, listing, command.buy, prices[0])
    except Refusal as refusal:
        for terms in sides:
            entry.reject(state, terms, refusal)
        return
    accepted = [entry.accept(state, trader, listing, terms, prices[0]) for terms in sides]
    for order in accepted:
        trader.client_ids.recent[order.terms.client_id] = order.id
        if order.leaves:
            entry.place(state, order)


def _check_trading(listing: Listing) -> None:
    if listing.phase is not CONTINUOUS:
        raise Refusal("Phase", f"{listing.symbol} is {listing.phase.value}, and a cross needs continuous trading")


def _use_indication(state: State, listing: Listing, terms: Terms, price: int) -> None:
    window = listing.product.cross
    if window is None or sizes.notional(listing, terms.quantity, price) >= listing.product.thresholds.lis_pre:
        return
    standing = state.ledger.indications.get(terms.member, [])
    own = [one for one in standing if one[:2] == (listing.symbol, terms.quantity) and one[3] > state.now]
    if not own:
        words = f"first send an IOI for {terms.quantity} {listing.symbol}, then cross within {duration(window.lapse)}"
        raise Refusal("NoIndication", words)
    if own[0][2] > state.now:
        raise Refusal(
            "TooEarly", f"the IOI must stand for {duration(window.wait)}; {duration(own[0][2] - state.now)} remain"
        )
    standing.remove(own[0])

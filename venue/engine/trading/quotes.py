"""B8: a quote is a bid and an offer that replace the trader's previous ones in that contract."""

from msgspec.structs import replace

from venue.engine.books import orders, removals, venue_names
from venue.engine.books.selection import chooser
from venue.engine.controls import gate, kills
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.terms.commands import CancelQuotes, Quote, Quotes
from venue.engine.terms.order import BUY, SELL, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading import admission, cascade, entry
from venue.market.units import decimal


def enter(state: State, command: Quotes) -> None:
    """Each quote stands or falls alone. A refused one leaves the previous quote as it was."""
    trader = state.traders[command.trader]
    venue_names.check_not_reserved(state, command.quote_id)
    admission.spend_id(state, trader, command.quote_id)
    for quote in command.quotes:
        try:
            listing = state.listing(quote.symbol)
            bid, offer = _live(trader, listing, BUY), _live(trader, listing, SELL)
            _check(state, trader, listing, quote, bid, offer)
        except Refusal as refusal:
            for terms in quote.sides or [Terms(trader.name, command.quote_id, quote.symbol, BUY, 0, is_quote=True)]:
                entry.reject(state, terms, refusal)
        else:
            _replace(state, trader, listing, quote, bid, offer)
            if state.triggered or listing.is_fx:  # settling visits every contract quoted so far
                cascade.settle(state)


def cancel(state: State, command: CancelQuotes) -> None:
    kills.check_may_pull(state, state.traders[command.trader])
    is_selected = chooser(command.selection)
    removals.pull(
        state,
        removals.CANCEL_QUOTES,
        state.traders[command.trader],
        "QuoteCancel: the trader cancelled the quote",
        lambda listing, terms: command.quote_id in ("", terms.client_id) and is_selected(listing, terms),
    )


def _check(
    state: State, trader: Trader, listing: Listing, quote: Quote, bid: Order | None, offer: Order | None
) -> None:
    prices = [
        admission.admit(state, gate.BOOK, trader, listing, terms, terms.quantity, bid if terms.side == BUY else offer)
        for terms in quote.sides
    ]
    if len(prices) == 2 and prices[0] >= prices[1]:
        raise Refusal("BadQuote", f"the bid, {decimal(prices[0])}, is not below the offer, {decimal(prices[1])}")


def _replace(
    state: State, trader: Trader, listing: Listing, quote: Quote, bid: Order | None, offer: Order | None
) -> None:
    """Both old sides are out of the way before either new one enters, so a quote never meets its predecessor."""
    entering = []
    for side in (BUY, SELL):
        old, terms = bid if side == BUY else offer, quote.side(side)
        price = 0 if terms is None else terms.price or 0
        if (
            old is not None
            and terms is not None
            and (old.filled == 0 or (price == old.price and terms.quantity <= old.leaves))
        ):
            total = replace(terms, quantity=old.filled + terms.quantity) if old.filled else terms
            if not entry.restate(state, old, total, price):
                entering.append(old)
            continue
        if old is not None:
            orders.cancel(state, old, "Replaced: a new quote took its place")
        if terms is not None:
            entering.append(entry.accept(state, trader, listing, terms, price))
            trader.quotes[listing.symbol, side] = entering[-1]
    for order in entering:
        if order.leaves:
            entry.place(state, order)


def _live(trader: Trader, listing: Listing, side: int) -> Order | None:
    order = trader.quotes.get((listing.symbol, side))
    return order if order is not None and order.leaves else None

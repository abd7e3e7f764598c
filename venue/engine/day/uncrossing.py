"""The end of an auction: allocation (A5), leftovers (A4), stops (A6), and implied prices coming back (A13)."""

from venue.engine.books import orders, phases
from venue.engine.books.auction_price import auction_price
from venue.engine.controls import gate, protections
from venue.engine.state import Listing, Order, State
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.order import BUY, SELL
from venue.engine.trading import fills, stops
from venue.engine.trading.crossed_spreads import uncross_implied
from venue.market.units import decimal


def reopen(state: State, listings: list[Listing]) -> None:
    """Each book forms its price alone, and then all go to continuous trading."""
    for listing in listings:
        price = _uncross(state, listing)
        phases.set_phase(state, listing, CONTINUOUS, "" if price is None else f"the auction price was {decimal(price)}")
    protections.enforce(state)
    for listing in listings:
        stops.trigger(state, listing)
    for listing in listings:
        uncross_implied(state, listing)


def _uncross(state: State, listing: Listing) -> int | None:
    result = auction_price(listing)
    if result is not None:
        price = result[0]
        while (buy := _next_in_line(listing, BUY, price)) and (sell := _next_in_line(listing, SELL, price)):
            fills.trade(state, gate.UNCROSSING, buy, sell, price, 0)
        listing.volatility.reset(price)
    for order in listing.book.at_auction.orders():
        orders.cancel(state, order, f"Auc: the auction left {order.leaves} of this at-auction-price order unfilled")
    return None if result is None else result[0]


def _next_in_line(listing: Listing, side: int, price: int) -> Order | None:
    level = listing.book.at_auction.level_at(side)
    if level is None and listing.book.side(side).reaches(price):
        level = listing.book.side(side).best
    return None if level is None else level.head()

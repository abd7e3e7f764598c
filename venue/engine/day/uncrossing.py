"""The end of an auction: allocation (A5), leftovers (A4), stops (A6), and implied prices coming back (A13)."""

from venue.engine import orders
from venue.engine.book import Order
from venue.engine.controls import gate, protections
from venue.engine.day import phases, volatility
from venue.engine.day.auction_price import auction_price
from venue.engine.records import CONTINUOUS
from venue.engine.state import Listing, State
from venue.engine.terms import BUY, SELL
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
        volatility.reset(listing, price)
    for order in listing.at_auction.orders():
        orders.cancel(state, order, f"Auc: the auction left {order.leaves} of this at-auction-price order unfilled")
    return None if result is None else result[0]


def _next_in_line(listing: Listing, side: int, price: int) -> Order | None:
    level = listing.at_auction.level_at(side)
    if level is None and listing.ladder(side).reaches(price):
        level = listing.ladder(side).best
    return None if level is None else level.head()

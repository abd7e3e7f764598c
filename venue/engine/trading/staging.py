"""Orders and fills that a test stages. No rule of the market is here."""

from venue.engine.books import orders
from venue.engine.controls import gate, protections
from venue.engine.state import State, Trader
from venue.engine.terms.commands import StageBook, StageFill
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.order import ACTIVE, BUY, IOC, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading import admission, cascade, entry, fills, stops
from venue.market import house
from venue.market.connections import trader_name
from venue.market.units import decimal


def book(state: State, command: StageBook) -> None:
    """They meet every check, and if one fails nothing changes."""
    listing = state.listing(command.symbol)
    staged = []
    for index, (side, quantity, price) in enumerate(command.orders, state.last_order_id + 1):
        trader = _house(state, side)
        terms = Terms(trader.name, f"staged-{index}", listing.symbol, side, quantity, price)
        try:
            staged.append((trader, terms, admission.admit(state, gate.BOOK, trader, listing, terms, quantity, None)))
        except Refusal as refusal:
            code, _, words = str(refusal).partition(": ")
            raise Refusal(code, f"cannot stage {quantity} {listing.symbol} at {decimal(price)}: {words}") from None
    for order in listing.orders() if command.replaces else []:
        if order.trader.member in (house.BUYER, house.SELLER):
            orders.cancel(state, order, "Replaced: a new staged book took its place")
    for trader, terms, price in staged:
        entry.place(state, entry.accept(state, trader, listing, terms, price))
        cascade.settle(state)


def fill(state: State, command: StageFill) -> None:
    """At the order's own price, wherever it stands in the book. Nothing happens unless it could trade now."""
    order = state.traders[command.trader].live.get(command.order_id)
    if order is None or order.status is not ACTIVE:
        return
    listing, trader = order.listing, _house(state, -order.side)
    if all(one.phase is CONTINUOUS for one in (listing, *listing.legs_and_hedge())):
        quantity, name = min(command.quantity, order.leaves), f"staged-{state.last_order_id + 1}"
        terms = Terms(trader.name, name, listing.symbol, -order.side, quantity, order.price, IOC)
        taker = entry.accept(state, trader, listing, terms, order.price)
        fills.trade(state, gate.LEG if listing.legs else gate.BOOK, taker, order, order.price, taker.side)
        protections.enforce(state)
        stops.trigger(state, listing)


def _house(state: State, side: int) -> Trader:
    return state.traders[trader_name(house.BUYER if side == BUY else house.SELLER, "1")]

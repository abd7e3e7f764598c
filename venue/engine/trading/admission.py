"""Whether an order may come in. The checks run in the order in which their failures are reported (F2)."""

from typing import Final

from venue.engine.controls import filters, gate, iftl
from venue.engine.controls.gate import Way
from venue.engine.controls.limits import filters_in
from venue.engine.controls.validation import check_price_range, check_quantity, check_tick
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.order import AT_AUCTION, FOK, GTD, IOC, Reference, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading import packages
from venue.market.units import MAX_PRICE, decimal

MAX_GTD_DAYS: Final = 90
MAX_IDS_A_DAY: Final = 20_000_000
MAX_VALUE: Final = 900_000 * MAX_PRICE
_ALWAYS_FITS: Final = MAX_VALUE // MAX_PRICE


def spend_id(state: State, trader: Trader, client_id: str) -> None:
    """An identifier is spent by its first use, whatever came of it, so a repeated message can never act twice."""
    if trader.client_id_count >= MAX_IDS_A_DAY:
        raise Refusal("TooMany", f"{trader.name} has made {MAX_IDS_A_DAY} requests today; mass cancel still works")
    if state.order_id(trader, client_id) is not None:
        raise Refusal("DuplicateId", f"{client_id} was already used today")
    trader.client_ids.recent[client_id] = 0
    trader.client_id_count += 1


def admit(
    state: State, way: Way, trader: Trader, listing: Listing, terms: Terms, leaves: int, replaced: Order | None
) -> int:
    """Check the terms and return the order's limit price, which an at-auction-price order does not use."""
    if listing.phase is not CONTINUOUS:
        way = gate.UNCROSSING
    gate.check_trader(state, way, trader)
    gate.check_protection(way, trader, listing, terms)
    if not listing.is_ordinary:
        _check_has_book(state, listing, terms)
    price, quantity, is_at_auction = terms.price, terms.quantity, terms.validity is AT_AUCTION
    if is_at_auction or listing.phase is not CONTINUOUS:
        gate.check_halt(way, listing)
        _check_phase(listing, terms)
    _check_form(state, listing, terms, quantity, price)
    own, base, stop = filters_in(state, trader, listing), listing.base_price(), terms.stop
    if is_at_auction:
        limit = 0
    else:
        limit = filters.market_order_limit(own, listing, terms.side) if price is None else price
        gate.check_price(state, way, own, listing, terms.side, limit, base if stop is None else stop.trigger)
    filters.check_volume(own, listing, quantity)
    filters.check_notional(own, listing, quantity, base if price is None else price)
    if not is_at_auction:
        check_price_range(listing, limit)
        if quantity > _ALWAYS_FITS and abs(limit) * quantity > MAX_VALUE:
            raise Refusal("BadQuantity", f"price times quantity is above {decimal(MAX_VALUE)}, the most for any order")
    if trader.exposures and way.iftl:
        iftl.check(trader, listing, terms, leaves, replaced)
    return limit


def _check_has_book(state: State, listing: Listing, terms: Terms) -> None:
    if listing.contract.strategy is None:
        raise Refusal("NoBook", "xRolling on stocks trades only by RFQ")
    if listing.is_private():
        raise Refusal("NoBook", f"{listing.symbol} was made for prearranged trades; create it for the book")
    gate.check_legs_trading(state, listing)
    if listing.hedge is not None and listing.hedge.is_shares and not packages.book_broker(state, terms):
        raise Refusal("CashBroker", f"{terms.member} has no cash broker for the share hedge")


def _check_phase(listing: Listing, terms: Terms) -> None:
    phase = listing.phase
    where = f"{listing.symbol} is {phase.value}"
    if phase is CONTINUOUS:
        raise Refusal("Phase", f"{where}, and at-auction-price orders need an auction")
    if not listing.is_in_auction():
        raise Refusal("MarketClosed", where)
    if terms.validity in (IOC, FOK) or (terms.price is None and terms.validity is not AT_AUCTION):
        raise Refusal("Phase", f"{where}, which takes no market, IOC or FOK orders")
    if terms.is_quote and (listing.legs or listing.contract.right):
        raise Refusal("Phase", f"{where}, which takes quotes on futures only")


def _check_form(state: State, listing: Listing, terms: Terms, quantity: int, price: int | None) -> None:
    check_quantity(listing, quantity)
    stop = terms.stop
    if price is not None:
        check_tick(listing, price)
    if stop is not None:
        check_tick(listing, stop.trigger)
        check_price_range(listing, stop.trigger)
        if stop.reference is not Reference.LAST and not listing.is_fx:
            raise Refusal("BadOrder", f"only xRolling FX stops can watch the {stop.reference.value}")
    if terms.validity is GTD:
        today = state.ledger.day
        if terms.expires is None or not 0 <= (terms.expires - today).days <= MAX_GTD_DAYS:
            raise Refusal("BadExpiry", f"{terms.expires} is not within {MAX_GTD_DAYS} days from {today}")

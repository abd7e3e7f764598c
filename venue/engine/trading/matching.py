"""An incoming order against the book (B1-B5, B7, A8, A13)."""

from venue.engine.books import implied, orders, phases
from venue.engine.controls import gate, protections, self_match
from venue.engine.controls.volatility import Ranges
from venue.engine.state import Listing, Order, State
from venue.engine.state.ladder import Level
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.order import FOK, IOC, signed
from venue.engine.trading import fill_or_kill, fills, stops
from venue.market.units import decimal


def enter(state: State, order: Order) -> None:
    """Trade what can be traded now, then rest or cancel what is left."""
    if would_trade(order):
        ranges = Ranges(state.now)
        obstacle = fill_or_kill.obstacle(order, ranges) if order.terms.validity is FOK else ""
        if obstacle:
            orders.cancel(state, order, obstacle)
        else:
            _sweep(state, order, ranges)
            protections.enforce(state)
    if order.leaves:
        _finish(state, order)


def would_trade(order: Order) -> bool:
    listing = order.listing
    price = best_price(listing, -order.side) if listing.phase is CONTINUOUS else None
    return price is not None and signed(order.price - price, order.side) >= 0


def best_price(listing: Listing, side: int) -> int | None:
    """The best bid or offer, real or implied."""
    price = listing.book.side(side).best_price()
    match = implied.best(listing, -side) if listing.implied.combinations else None
    return match.price if match is not None and (price is None or match.price * side > price * side) else price


def queue(order: Order) -> None:
    if orders.limit_of(order) is None:
        order.listing.book.at_auction.add(order, order.side)
    else:
        order.listing.book.side(order.side).add(order, order.price)


def _finish(state: State, order: Order) -> None:
    terms, listing = order.terms, order.listing
    is_trading, validity = listing.phase is CONTINUOUS, terms.validity
    if validity is IOC or validity is FOK:
        words = f"{order.leaves} could not be filled at once at {decimal(order.price)} or better"
        code = terms.validity.value.title() if is_trading else "Auc"
        orders.cancel(
            state, order, f"{code}: {words}{'' if is_trading else f'; {listing.symbol} is {listing.phase.value}'}"
        )
    elif terms.price is None and order.filled == 0 and is_trading:
        orders.cancel(state, order, f"NoCounterpart: nothing to trade with at {decimal(order.price)} or better")
    else:
        order.priority = state.next_number()
        queue(order)
        state.touch(listing)


def _sweep(state: State, order: Order, ranges: Ranges) -> None:
    listing, side = order.listing, order.side
    resting_stops: list[Order] = []
    while order.leaves and would_trade(order):
        level = listing.book.side(-side).best
        match = implied.best(listing, side) if listing.implied.combinations else None
        if match is not None and (level is None or match.price * side < level.price * side):
            _take_implied(state, order, match, ranges)
        elif level is not None:
            _take(state, order, level, ranges)
        if order.terms.validity is not FOK:
            protections.enforce(state)
        for source in () if match is None else match.combination.sources:
            if source.listing.phase is CONTINUOUS:
                stops.trigger(state, source.listing)
        if listing.book.stops and listing.phase is CONTINUOUS:
            resting_stops += _rest_opposite_stops(order, stops.trigger(state, listing))
    for stop in resting_stops:
        stop.unqueue()


def _take(state: State, order: Order, level: Level[Order], ranges: Ranges) -> None:
    """A self-match is no potential trade, so it starts no auction."""
    resting = level.head()
    way = gate.LEG if order.listing.legs else gate.BOOK if order.terms.stop is None else gate.STOP
    if way.self_match and self_match.prevent(state, order, resting):
        return
    if _is_in_range(state, order.listing, level.price, ranges):
        fills.trade(state, way, order, resting, level.price, order.side)


def _take_implied(state: State, order: Order, match: implied.Match, ranges: Ranges) -> None:
    if fills.prevent_implied(state, order, match):
        return
    if all(_is_in_range(state, listing, price, ranges) for listing, price in match.prices(order.listing)):
        fills.trade_implied(state, order, match)


def _is_in_range(state: State, listing: Listing, price: int, ranges: Ranges) -> bool:
    """If not, the fill does not happen and an auction starts."""
    if ranges.allow(listing, price):
        return True
    phases.start_volatility_auction(state, listing, price, ranges.of(listing))
    return False


def _rest_opposite_stops(incoming: Order, triggered: list[Order]) -> list[Order]:
    """B7: opposite stops rest in the book while the order that triggered them is still trading."""
    listing, side = incoming.listing, incoming.side
    if not triggered or incoming.terms.validity is FOK or listing.product.latency_protection:
        return []
    resting_stops = [stop for stop in triggered if stop.side != side and stop.terms.validity is not FOK]
    own_best = best_price(listing, side)
    for stop in resting_stops:
        price = stop.price if own_best is None else max(stop.price * side, own_best * side) * side
        listing.book.side(-side).add(stop, price)
    return resting_stops

"""Changing a limit while the market runs (F6), and what that does to GTD orders the next day (F7)."""

from typing import Final

from venue.engine.books import orders
from venue.engine.controls import filters, fluctuation, kills, limits
from venue.engine.controls.limits import CLEARER, MARKET, MEASURES, NONE
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.terms.commands import SetLimit
from venue.engine.terms.events import Notice
from venue.engine.terms.order import STOPPED
from venue.engine.terms.refusal import Refusal
from venue.market.connections import Connection
from venue.market.model import ALL_PRODUCTS

MAX_CHANGES_KEPT: Final = 1000


def checked_owner(state: State, command: SetLimit) -> str:
    level, measure = command.level, command.measure
    if command.is_checked:
        return kills.target_name(command.member, command.trader)
    _check_permission(state, command)
    owner = "" if level == MARKET else kills.find_target(state, command.member, command.trader)
    if command.product != ALL_PRODUCTS and command.product not in state.market.products:
        raise Refusal("UnknownSymbol", f"{command.product} is neither a product nor {ALL_PRODUCTS}")
    if measure not in MEASURES[level]:
        raise Refusal("BadCommand", f"a {level}'s limits are {', '.join(MEASURES[level])}")
    product = state.market.products.get(command.product)
    if measure == "hft" and product is not None and not limits.has_hft_filter(state, product):
        raise Refusal("BadCommand", f"the HFT filter is for IBEX 35 and Mini futures, and {product.code} is neither")
    try:
        if command.value != NONE:
            limits.PARSERS[measure](command.value)
    except ValueError as error:
        raise Refusal("BadCommand", f"{measure}: {error}") from None
    return owner


def set_limit(state: State, command: SetLimit) -> None:
    level, measure, owner = command.level, command.measure, checked_owner(state, command)
    traders = [trader for trader in state.traders.values() if command.member in ("", trader.member)]
    before = in_force(state, traders)
    state.ledger.limits[limits.key(level, owner, command.product, measure)] = command.value
    limits.forget_filters(state)
    if measure == "fluctuation":
        limits.set_fluctuation_limits(state)
        fluctuation.cancel_what_could_trade_outside(state)
    note_changes(state, before, in_force(state, traders))
    subject = f"{level} {owner}".strip()
    announce(state, command.by, command.member, f"{subject} {measure} limit for {command.product} to {command.value}")


def announce(state: State, by: Connection, member: str, change: str) -> None:
    """Tell those concerned who set what, and keep it for `limit-changes`."""
    log = state.ledger.limit_changes
    log.append((state.now, member, f"{by.comp_id} set {change}"))
    del log[:-MAX_CHANGES_KEPT]
    state.events.append(Notice(f"LimitChanged: {log[-1][2]}", (member,) if member else None))


def in_force(state: State, traders: list[Trader]) -> dict[str, object]:
    """Each of F2 to F5, for each trader and product in which it has orders."""
    found: dict[str, object] = {}
    for trader in traders:
        for code in dict.fromkeys([order.listing.product.code for order in trader.live.values()]):
            own = limits.filters_for(state, trader, state.market.products[code])
            price = (own.price.distance, own.price_minimum, [width.distance for width, _ in own.own_prices])
            band = limits.fluctuation_limit(state, state.market.products[code])
            measures = {"price": price, "fluctuation": band, "volume": own.volume, "notional": own.notional}
            found.update({f"{code} {trader.name} {measure}": value for measure, value in measures.items()})
    return found


def note_changes(state: State, before: dict[str, object], after: dict[str, object]) -> None:
    for key, value in after.items():
        if before.get(key) != value:
            state.ledger.changed_today[key] = state.last_order_id


def review_orders(state: State, listings: list[Listing]) -> None:
    """F7, as a product's day starts. Only the filters that changed are applied, to the orders that came before."""
    ledger, codes = state.ledger, {listing.code for listing in listings}
    # The day changes at midnight, so a change in the small hours or at the weekend is filed under today.
    overnight = [key for key in ledger.changed_today if key.partition(" ")[0] in codes]
    changed = ledger.changed_yesterday | {key: ledger.changed_today.pop(key) for key in overnight}
    for order in [order for listing in listings for order in listing.orders()] if changed else []:
        try:
            for measure in ("price", "fluctuation", "volume", "notional"):
                if order.id <= changed.get(f"{order.listing.product.code} {order.trader.name} {measure}", 0):
                    _check_again(state, order, measure)
        except Refusal as refusal:
            orders.cancel(state, order, f"{refusal}, which changed after the order came in")


def _check_again(state: State, order: Order, measure: str) -> None:
    listing, stop = order.listing, order.terms.stop
    own = limits.filters_for(state, order.trader, listing.product)
    if measure == "price":
        base = stop.trigger if stop is not None and order.status is STOPPED else listing.day.previous_close
        filters.check_price(own, order.side, order.price, base)
    elif measure == "fluctuation":
        filters.check_fluctuation(listing, order.price)
    elif measure == "volume":
        filters.check_volume(own, listing, order.leaves)
    else:
        filters.check_notional(own, listing, order.leaves, order.price)


def _check_permission(state: State, command: SetLimit) -> None:
    by = command.by
    if by.is_supervisor:
        return
    if command.level == MARKET or command.measure == "hft":
        raise Refusal("NotAllowed", "only the supervisor sets the market's limits and the HFT filter")
    if command.level == CLEARER:
        kills.check_clears(state, by, command.member, "set its clearer's limits")
    elif not (by.manages_member and by.member == command.member):
        raise Refusal("NotAllowed", f"{by.comp_id} lacks the member permission for {command.member}")

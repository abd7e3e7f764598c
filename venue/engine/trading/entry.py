"""A trader's requests: new order, cancel, amend (B9) and mass cancel."""

from msgspec.structs import replace

from venue.engine.books import exposures, orders, removals
from venue.engine.books.selection import chooser
from venue.engine.controls import gate, kills
from venue.engine.controls.surveillance import monitor
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.terms.commands import Amend, Cancel, Disconnect, MassCancel
from venue.engine.terms.events import Accepted, Amended, ChangeRefused, Rejected
from venue.engine.terms.order import AT_AUCTION, CLIENT, CUSTOMER_ACCOUNT, FOK, IOC, STOPPED, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading import admission, latency, stops


def new_order(state: State, terms: Terms) -> None:
    trader = state.traders[terms.trader]
    try:
        admission.spend_id(state, trader, terms.client_id)
        listing = state.listing(terms.symbol)
        if terms.stop is not None:
            terms = _without_passed_stop(listing, terms)
        price = admission.admit(state, gate.BOOK, trader, listing, terms, terms.quantity, None)
    except Refusal as refusal:
        reject(state, terms, refusal)
        return
    order = accept(state, trader, listing, terms, price)
    trader.client_ids.recent[terms.client_id] = order.id
    place(state, order)


def reject(state: State, terms: Terms, refusal: Refusal) -> None:
    state.events.append(Rejected(state.next_order_id(), terms, terms.price, 0, 0, 0, str(refusal)))


def accept(state: State, trader: Trader, listing: Listing, terms: Terms, price: int) -> Order:
    order = Order(state.next_order_id(), terms, trader, listing, price)
    order.base = monitor.price_on_entry(state, listing)
    trader.live[order.id] = order
    if trader.exposures:
        exposures.adjust(order, order.leaves, 0)
    state.note(price + order.leaves)
    state.events.append(Accepted(order.id, terms, orders.limit_of(order), order.leaves, 0, 0))
    return order


def place(state: State, order: Order) -> None:
    stop = order.terms.stop
    if stop is None:
        latency.submit(state, order)
    else:
        order.priority = state.next_number()
        stops.park(order, stop)
        state.touch(order.listing)


def cancel(state: State, command: Cancel) -> None:
    trader = state.traders[command.trader]
    try:
        admission.spend_id(state, trader, command.client_id)
        order = _live_order(state, trader, command.previous_id)
    except Refusal as refusal:
        state.events.append(ChangeRefused(trader.name, command.client_id, command.previous_id, False, str(refusal)))
        return
    trader.client_ids.recent[command.client_id] = order.id
    orders.cancel(state, order, "", command.client_id)


def mass_cancel(state: State, command: MassCancel) -> None:
    trader = state.traders[command.trader]
    kills.check_may_pull(state, trader)
    removals.pull(state, removals.MASS_CANCEL, trader, command.reason, chooser(command.selection))


def disconnect(state: State, command: Disconnect) -> None:
    def goes(_: Listing, terms: Terms) -> bool:
        return command.cancels if terms.cancels_on_disconnect is None else terms.cancels_on_disconnect

    reason = f"Disconnected: {command.connection} asked to cancel on disconnect"
    removals.pull(state, removals.DISCONNECTION, state.traders[command.trader], reason, goes)


def amend(state: State, command: Amend) -> None:
    terms = command.terms
    trader = state.traders[terms.trader]
    try:
        admission.spend_id(state, trader, terms.client_id)
        order = _live_order(state, trader, command.previous_id)
        terms = _amended_terms(order, terms)
        leaves = terms.quantity - order.filled
        price = admission.admit(state, gate.BOOK, trader, order.listing, terms, leaves, order)
    except Refusal as refusal:
        state.events.append(ChangeRefused(trader.name, terms.client_id, command.previous_id, True, str(refusal)))
        return
    trader.client_ids.recent[terms.client_id] = order.id
    if not restate(state, order, terms, price):
        place(state, order)


def restate(state: State, order: Order, terms: Terms, price: int) -> bool:
    """Give an order new terms. Unless it keeps its priority, which is the result, the caller must place it again."""
    old = order.terms
    leaves = terms.quantity - order.filled
    keeps_priority = (
        price == order.price
        and leaves <= order.leaves
        and terms.account == old.account
        and (terms.identity == old.identity or _beneficiary(terms) == _beneficiary(old) or state.is_first_edition)
        and terms.stop == (old.stop if order.status is STOPPED else None)
    )
    if not keeps_priority:
        order.unqueue()
    if order.trader.exposures:
        exposures.adjust(order, -order.leaves, 0)
    order.reduce(order.leaves - leaves)
    if price != order.price:
        order.base = monitor.price_on_entry(state, order.listing)
    order.terms, order.price = terms, price
    if order.trader.exposures:
        exposures.adjust(order, leaves, 0)
    state.note(price + leaves)
    state.touch(order.listing)
    limit = orders.limit_of(order)
    state.events.append(
        Amended(order.id, terms, limit, leaves, order.filled, order.value, old.client_id, keeps_priority)
    )
    return keeps_priority


def _beneficiary(terms: Terms) -> tuple[str, str, str]:
    """A place in the queue cannot be handed to another client (B9)."""
    return terms.party(CLIENT), terms.party(CUSTOMER_ACCOUNT), terms.identity.capacity if terms.identity else ""


def _live_order(state: State, trader: Trader, client_id: str) -> Order:
    order = state.order_named(trader, client_id)
    if order is None:
        raise Refusal("UnknownOrder", f"{trader.name} has no order {client_id}")
    if order.leaves == 0:
        raise Refusal("TooLate", f"order {client_id} is already {order.status.value}")
    if order.terms.client_id != client_id:
        raise Refusal("UnknownOrder", f"order {client_id} was amended and is now {order.terms.client_id}")
    return order


def _amended_terms(order: Order, terms: Terms) -> Terms:
    old = order.terms
    if (terms.symbol, terms.side) != (old.symbol, old.side):
        raise Refusal("BadAmendment", "the symbol and the side cannot change")
    if terms.validity in (IOC, FOK) and terms.validity is not old.validity:
        raise Refusal("BadAmendment", f"a waiting order cannot become {terms.validity.value}")
    if (terms.validity is AT_AUCTION) != (old.validity is AT_AUCTION):
        raise Refusal("BadAmendment", "an order cannot change to or from at-auction-price")
    if terms.quantity <= order.filled:
        raise Refusal("BadQuantity", f"a total of {terms.quantity} is not above the {order.filled} already filled")
    if terms.stop is not None and order.status is not STOPPED:
        if old.stop is None and not stops.is_reached(order.listing, terms.stop, terms.side):
            raise Refusal("BadAmendment", "a limit order cannot become a stop")
        terms = replace(terms, stop=None)
    if terms.price is None and terms.validity is not AT_AUCTION:
        if old.price is not None:
            raise Refusal("BadAmendment", "a limit order cannot become a market order")
        terms = replace(terms, price=order.price)
    return _without_passed_stop(order.listing, terms)


def _without_passed_stop(listing: Listing, terms: Terms) -> Terms:
    """B6: a stop that arrives already triggered is a limit order."""
    is_passed = terms.stop is not None and stops.is_reached(listing, terms.stop, terms.side)
    return replace(terms, stop=None) if is_passed else terms

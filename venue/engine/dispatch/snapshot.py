"""The state as plain data, and back. This is what carries a market from one release to the next."""

from msgspec import Struct

from venue.engine.controls import iftl
from venue.engine.corrections import carry_over, lookup
from venue.engine.day import listings
from venue.engine.state import Order, State, Trader
from venue.engine.state.listing import id_table
from venue.engine.terms.contract_day import Day, Phase
from venue.engine.terms.ledger import Ledger
from venue.engine.terms.order import HELD, STOPPED, Status, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading import latency, matching, stops, trades
from venue.market.contracts import Contract
from venue.market.model import Market


class SavedOrder(Struct, frozen=True, gc=False, array_like=True):
    id: int
    terms: Terms
    price: int
    leaves: int
    filled: int
    value: int
    status: Status
    priority: int
    base: int


class SavedListing(Struct, frozen=True):
    contract: Contract
    day: Day
    phase: Phase


class Snapshot(Struct, frozen=True):
    now: int
    last_order_id: int
    last_trade_id: int
    last_number: int
    digest: int
    ledger: Ledger
    listings: list[SavedListing]
    orders: list[SavedOrder]
    client_ids: dict[str, dict[str, int]]  # by trader, to an order's id or 0
    quotes: dict[str, list[int]] = {}  # by trader, its latest sides: a status request finds ended ones too


def save(state: State) -> Snapshot:
    """The result shares the ledger with the state, so encode it before the next command."""
    known = {order.id: order for order in state.live_orders()}
    client_ids, quotes = {}, {}
    for name, trader in state.traders.items():
        known.update({order.id: order for order in trader.client_ids.values() if order is not None})
        client_ids[name] = {key: 0 if order is None else order.id for key, order in trader.client_ids.items()}
        known.update({side.id: side for side in trader.quotes.values()})
        quotes[name] = [side.id for side in trader.quotes.values()]
    saved = [
        SavedOrder(o.id, o.terms, o.price, o.leaves, o.filled, o.value, o.status, o.priority, o.base)
        for _, o in sorted(known.items())
    ]
    contracts = [SavedListing(listing.contract, listing.day, listing.phase) for listing in state.listings.values()]
    counters = state.now, state.last_order_id, state.last_trade_id, state.last_number, state.digest
    return Snapshot(*counters, state.ledger, contracts, saved, client_ids, quotes)


def restore(snapshot: Snapshot, market: Market, traders: list[tuple[str, str]]) -> State:
    """The market and traders may have changed since the snapshot, but no live order may be orphaned."""
    state = State(market, snapshot.ledger, snapshot.now)
    state.last_order_id, state.last_trade_id = snapshot.last_order_id, snapshot.last_trade_id
    for member, code in traders:
        trader = Trader(member, code)
        state.traders[trader.name] = trader
        trader.protections = state.ledger.protections.setdefault(trader.name, {})
    for saved in snapshot.listings:
        if saved.contract.product in market.products:
            state.add_listing(saved.contract, saved.day).phase = saved.phase
    _check_pending(state)
    listings.link(state)
    for trade in trades.standing(state, list(state.ledger.trades.values())):
        if trade.symbol in state.listings:
            state.listings[trade.symbol].trades.append(trade)
    orders = {order.id: order for saved in snapshot.orders if (order := _restore_order(state, saved)) is not None}
    for name, trader in state.traders.items():
        trader.client_ids = id_table(
            {key: orders.get(number) for key, number in snapshot.client_ids.get(name, {}).items()}
        )
        if name in snapshot.quotes:  # an older snapshot has only the live sides
            sides = [orders[number] for number in snapshot.quotes[name] if number in orders]
            trader.quotes = {(side.listing.symbol, side.side): side for side in sides}
    for _, order in sorted((order.priority, order) for order in state.live_orders()):
        _requeue(order)
    iftl.recount(state)
    state.last_number, state.digest = snapshot.last_number, snapshot.digest
    return state


def _check_pending(state: State) -> None:
    ledger = state.ledger
    xrolling = list(state.open_xrolling.values())
    requests = [rfq.request for rfq in ledger.rfqs.values()] + [rfq.request for rfq in xrolling]
    needs = [(request.terms.symbol, (request.terms.member, *request.members)) for request in requests]
    needs += [(deal.symbol, (deal.buy.member, deal.sell.member)) for deal in ledger.deals.values()]
    needs += [(symbol, ()) for symbol in ledger.unapproved]
    needs += [
        (listing.hedge.symbol, ())
        for listing in state.listings.values()
        if listing.hedge and not listing.hedge.is_shares
    ]
    for symbol, members in needs:
        if symbol not in state.listings or any(member not in state.market.members for member in members):
            raise _orphaned(symbol, "its product or a member")
    for name, symbol in carry_over.contracts_in_question(state):
        if not lookup.is_known(state, symbol):
            words = f"{name} is about a trade in {symbol}, which would lose its product"
            raise Refusal("LiveOrders", f"{words}; run with the old files until it is decided")
    # These can still be filled, and a fill is reported through its trader.
    sides = [side.terms for deal in ledger.deals.values() for side in (deal.buy, deal.sell) if side.terms]
    sides += [rfq.request.terms for rfq in xrolling]
    sides += [response.sides[0] for rfq in xrolling for response in rfq.accepted.values()]
    for terms in sides:
        if terms.trader not in state.traders:
            raise _orphaned(terms.symbol, f"its trader, {terms.trader}")


def _orphaned(symbol: str, loss: str) -> Refusal:
    advice = "run with the old files until it has ended, at the latest with the day"
    return Refusal("LiveOrders", f"something pending in {symbol} would lose {loss}; {advice}")


def _restore_order(state: State, saved: SavedOrder) -> Order | None:
    trader, listing = state.traders.get(saved.terms.trader), state.listings.get(saved.terms.symbol)
    if saved.leaves and (trader is None or listing is None or saved.price % listing.tick):
        words = f"{saved.terms.trader} has a live order in {saved.terms.symbol}"
        raise Refusal("LiveOrders", f"{words} that would lose its trader, its product or its tick; cancel it first")
    if trader is None or listing is None:
        return None
    order = Order(saved.id, saved.terms, trader, listing, saved.price)
    order.leaves, order.filled, order.value = saved.leaves, saved.filled, saved.value
    order.status, order.priority, order.base = saved.status, saved.priority, saved.base
    if order.leaves:
        trader.live[order.id] = order
        if order.terms.is_quote:
            trader.quotes[listing.symbol, order.side] = order
    return order


def _requeue(order: Order) -> None:
    if order.status is STOPPED and order.terms.stop is not None:
        stops.park(order, order.terms.stop)
    elif order.status is HELD:
        latency.hold(order)
    else:
        matching.queue(order)

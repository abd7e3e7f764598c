"""The state as plain data, and back. This is what carries a market from one release to the next."""

from msgspec import Struct
from msgspec.structs import replace

from venue.engine.controls import iftl
from venue.engine.corrections import carry_over, lookup
from venue.engine.day import listings
from venue.engine.state import Listing, Order, State, Trader
from venue.engine.state.finished import Stored, Table, TradeLog
from venue.engine.state.listing import restored
from venue.engine.terms.contract_day import Day, Phase
from venue.engine.terms.ledger import Ledger
from venue.engine.terms.order import HELD, STOPPED
from venue.engine.terms.refusal import Refusal
from venue.engine.terms.saved_order import SavedOrder
from venue.engine.terms.trade import Trade
from venue.engine.trading import latency, matching, stops, trades
from venue.market import house
from venue.market.connections import trader_name
from venue.market.contracts import Contract
from venue.market.model import Market


class SavedListing(Struct, frozen=True):
    contract: Contract
    day: Day
    phase: Phase
    last_trade: Trade | None = None
    traded: list[tuple[str, str, int, int]] | None = None  # trader, account, in all and in the book; None in format 1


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
    client_id_counts: dict[str, int] = {}  # with those on disk
    stored_trades: tuple[int, int] | None = None  # a range of numbers, if any of the day is on disk
    joined: dict[str, tuple[int, int]] = {}


def save(state: State) -> Snapshot:
    """What is in memory. The result shares the ledger's parts with the state, so encode it before the next command."""
    traders, log = state.traders, state.trades
    known = state.ended_orders.whole() | {order.id: order for order in state.live_orders()}
    known |= {side.id: side for trader in traders.values() for side in trader.quotes.values()}
    return Snapshot(
        state.now,
        state.last_order_id,
        state.last_trade_id,
        state.last_number,
        state.digest,
        replace(state.ledger, trades=log.table.whole()),
        [_save_listing(listing) for listing in state.listings.values()],
        [known[order_id].saved() for order_id in sorted(known)],
        {name: trader.client_ids.whole() for name, trader in traders.items()},
        {name: [side.id for side in trader.quotes.values()] for name, trader in traders.items()},
        {name: trader.client_id_count for name, trader in traders.items()},
        None if state.stored is None else (log.stored_ids.start, log.stored_ids.stop),
        {name: trader.joined for name, trader in traders.items()},
    )


def _save_listing(listing: Listing) -> SavedListing:
    traded = [(*key, bought, listing.traded.in_book.get(key, 0)) for key, bought in listing.traded.in_all.items()]
    return SavedListing(listing.contract, listing.day, listing.phase, listing.last_trade, traded)


def restore(snapshot: Snapshot, market: Market, traders: list[tuple[str, str]], stored: Stored | None = None) -> State:
    """The market and traders may have changed since the snapshot, but no live order may be orphaned."""
    state = State(market, replace(snapshot.ledger), snapshot.now)
    state.last_order_id, state.last_trade_id = snapshot.last_order_id, snapshot.last_trade_id
    for member, code in traders:
        name = trader_name(member, code)
        now = (state.ledger.reconfigurations, snapshot.last_order_id) if name not in snapshot.client_ids else (0, 0)
        trader = Trader(member, code, snapshot.joined.get(name, now))
        state.traders[trader.name] = trader
        trader.protections = state.ledger.protections.setdefault(trader.name, {})
    state.trades, state.ledger.trades = TradeLog(state.ledger.trades), {}
    if snapshot.stored_trades is not None:
        assert stored is not None, "a snapshot that leaves things on disk is kept with them"
        state.stored = state.trades.stored = stored
        state.trades.stored_ids = range(*snapshot.stored_trades)
    _restore_listings(state, snapshot.listings)
    _check_pending(state)
    listings.link(state)
    orders = {order.id: order for saved in snapshot.orders if (order := _restore_order(state, saved)) is not None}
    for name, trader in state.traders.items():
        trader.client_ids = Table(snapshot.client_ids.get(name, {}))
        trader.client_id_count = snapshot.client_id_counts.get(name, len(trader.client_ids.recent))
        if name in snapshot.quotes:  # an older snapshot has only the live sides
            sides = [orders[number] for number in snapshot.quotes[name] if number in orders]
            trader.quotes = {(side.listing.symbol, side.side): side for side in sides}
    for _, order in sorted((order.priority, order) for order in state.live_orders()):
        requeue(order)
    iftl.recount(state)
    state.last_number, state.digest = snapshot.last_number, snapshot.digest
    return state


def _restore_listings(state: State, saved_listings: list[SavedListing]) -> None:
    for saved in saved_listings:
        if saved.contract.product in state.market.products:
            listing = state.add_listing(saved.contract, saved.day)
            listing.phase, listing.last_trade = saved.phase, saved.last_trade
            for trader, account, in_all, in_book in saved.traded or ():
                listing.traded.in_all[trader, account], listing.traded.in_book[trader, account] = in_all, in_book
    if any(saved.traded is None for saved in saved_listings):
        for trade in state.trades.select():
            trades.count_positions(state, trade)
        for trade in trades.standing(state, state.trades.select()):
            if trade.sets_last and trade.symbol in state.listings and lookup.is_of_today(state, trade):
                state.listings[trade.symbol].last_trade = trade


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
        if saved.terms.member in (house.BUYER, house.SELLER) and trader is None:
            raise Refusal("LiveOrders", f"{words} that a test staged; start with --faults, or with a new data folder")
        raise Refusal("LiveOrders", f"{words} that would lose its trader, its product or its tick; cancel it first")
    if trader is None or listing is None:
        return None
    order = restored(saved, trader, listing)
    if order.leaves:
        trader.live[order.id] = order
        if order.terms.is_quote:
            trader.quotes[listing.symbol, order.side] = order
    elif order.filled or not order.terms.is_quote:
        state.ended_orders.recent[order.id] = order
    return order


def requeue(order: Order) -> None:
    if order.status is STOPPED and order.terms.stop is not None:
        stops.park(order, order.terms.stop)
    elif order.status is HELD:
        latency.hold(order)
    else:
        matching.queue(order)

"""What the API reads from the market. Prices are decimal text, so that none is rounded on its way."""

from itertools import islice
from typing import Literal

from msgspec import Struct

from venue.console.protocol import ListRequest
from venue.engine.books import orders
from venue.engine.books.depth import public_book
from venue.engine.state import Order, State
from venue.engine.terms.order import BUY, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading.trades import standing
from venue.gateway.engine_adapter import EngineAdapter
from venue.market.calendar import format_time
from venue.market.units import decimal

MOST_ROWS = 5000


class Level(Struct):
    price: str
    quantity: int
    orders: int


class Book(Struct):
    """As the market sees it, best first."""

    symbol: str
    phase: str
    bids: list[Level]
    offers: list[Level]
    last: str | None


class LiveOrder(Struct):
    order_id: int
    cl_ord_id: str
    trader: str
    symbol: str
    side: Literal["buy", "sell"]
    price: str | None
    quantity: int
    filled: int
    leaves: int
    status: str


class TradeSide(Struct):
    order_id: int
    cl_ord_id: str
    trader: str


class Trade(Struct):
    """A correction is a further trade, whose `corrects` names the first."""

    trade_id: int
    time: str
    symbol: str
    price: str
    quantity: int
    type: str
    buyer: TradeSide
    seller: TradeSide
    corrects: int | None
    stands: bool


class Contract(Struct):
    symbol: str
    product: str
    phase: str
    tick: str
    base_price: str
    expiry: str | None
    right: str | None
    strike: str | None


class Connection(Struct):
    """`name` is what the other routes call it. It is the CompID, unless several sessions share that."""

    name: str
    version: str
    role: str
    member: str
    trader: str
    is_logged_on: bool


def build(adapter: EngineAdapter, request: ListRequest) -> object:
    state = adapter.state
    if request.what == "book":
        return _book(state, request.scope)
    if request.what == "connections":
        peers = [(peer.connection, peer.logon_state is not None) for peer in adapter.peers.by_comp_id.values()]
        return [Connection(c.comp_id, c.version, c.role.value, c.member, c.trader, is_on) for c, is_on in peers]
    state.check_scope(request.scope)
    if request.member and request.member not in state.market.members:
        raise Refusal("UnknownMember", f"there is no member {request.member}")
    return {"orders": _orders, "trades": _trades, "contracts": _contracts}[request.what](state, request)


def _book(state: State, symbol: str) -> Book:
    listing = state.listing(symbol)
    bids, offers = (
        [Level(decimal(at), *rest) for at, rest in side.items()] for side in public_book(listing, MOST_ROWS)
    )
    return Book(symbol, listing.phase.name.lower(), bids, offers, _price(listing.day.last))


def _orders(state: State, request: ListRequest) -> object:
    live = [
        order
        for order in state.live_orders()
        if order.id > request.after
        and order.listing.is_in(request.scope)
        and request.member in ("", order.trader.member)
    ]
    return [_order(order) for order in sorted(live, key=lambda order: order.id)[:MOST_ROWS]]


def _order(order: Order) -> LiveOrder:
    names = order.id, order.terms.client_id, order.trader.name, order.listing.symbol
    figures = _price(orders.limit_of(order)), order.terms.quantity, order.filled, order.leaves
    return LiveOrder(*names, "buy" if order.side == BUY else "sell", *figures, order.status.name.lower())


def _trades(state: State, request: ListRequest) -> object:
    symbols = {listing.symbol for listing in state.select(request.scope)}
    found = state.trades.select(request.scope if request.scope in symbols else "", request.member, request.after)
    return [
        Trade(
            one.id, format_time(one.time), one.symbol, decimal(one.price), one.quantity, one.type.value,
            _side(one.buy_order, one.buyer), _side(one.sell_order, one.seller), one.corrects or None,
            bool(standing(state, [one])),
        )
        for one in islice((one for one in found if not request.scope or one.symbol in symbols), MOST_ROWS)
    ]  # fmt: skip


def _side(order_id: int, terms: Terms) -> TradeSide:
    return TradeSide(order_id, terms.client_id, terms.trader)


def _contracts(state: State, request: ListRequest) -> object:
    listings = state.select(request.scope)
    if len(listings) > MOST_ROWS:
        raise Refusal("TooMany", f"{len(listings)} contracts match, and the most is {MOST_ROWS}; name a product")
    return [
        Contract(
            one.symbol, one.code, one.phase.name.lower(), decimal(one.tick), decimal(one.base_price()),
            str(one.contract.expiry.date) if one.contract.expiry else None, one.contract.right or None,
            _price(one.strike or None),
        )
        for one in listings
    ]  # fmt: skip


def _price(millionths: int | None) -> str | None:
    return None if millionths is None else decimal(millionths)

"""The engine's whole state. The other modules are functions on it."""

from __future__ import annotations

import heapq
from collections import deque

from venue.engine.state.finished import Stored, Table, TradeLog
from venue.engine.state.listing import Listing, Order, Trader, restored
from venue.engine.terms.contract_day import Day, Stage
from venue.engine.terms.editions import FIRST_EDITION
from venue.engine.terms.events import Event
from venue.engine.terms.ledger import Ledger, Timer
from venue.engine.terms.lifecycles import XROLLING
from venue.engine.terms.refusal import Refusal
from venue.market.contracts import Contract
from venue.market.model import PARTITION_NUMBERS, Family, Market, Product, Underlying


class State:
    def __init__(self, market: Market, ledger: Ledger, now: int) -> None:
        self.market = market
        self.ledger = ledger
        self.is_first_edition = ledger.edition == FIRST_EDITION
        self.now = now
        self.step = 1 if ledger.placement is None else PARTITION_NUMBERS  # so that a number ends in its partition's
        self.elsewhere: dict[str, str] = {}  # other partitions' contracts, products and underlyings, to the partition
        self.listings: dict[str, Listing] = {}
        self.by_product: dict[str, list[Listing]] = {}
        self.by_isin: dict[str, str] = {}  # to the symbol of a contract, or the code of an underlying
        self.strategies: list[Listing] = []  # in `listings`, but not in `by_product`
        self.traders: dict[str, Trader] = {}
        self.open_xrolling = {name: rfq for name, rfq in ledger.xrolling.items() if XROLLING.is_open(rfq.state)}
        self.ended_orders: Table[int, Order] = Table({})
        self.trades = TradeLog({})
        self.stored: Stored | None = None  # once any of today is on disk
        self.last_order_id = 0
        self.last_trade_id = 0
        self.last_number = 0
        self.digest = 0
        self.conditions_version = 1  # rises whenever a filter, an underlying's inputs or the day may have changed
        # These last for one command:
        self.events: list[Event] = []
        self.touched: list[Listing] = []
        self.triggered: deque[Order] = deque()
        self.unchecked: list[Order] = []  # filled since the protections were last enforced

    def add_listing(self, contract: Contract, day: Day) -> Listing:
        listing = self.listings[contract.symbol] = Listing(contract, self.market.products[contract.product], day)
        return listing

    def listing(self, symbol: str) -> Listing:
        listing = self.listings.get(symbol)
        if listing is None or (not listing.is_ordinary and listing.day.is_withdrawn):
            self.check_here(symbol)
            raise self.not_listed(symbol)
        return listing

    def holds(self, underlying: str) -> bool:
        placement = self.ledger.placement
        return placement is None or placement.owners.get(underlying) == placement.name

    def check_here(self, name: str) -> None:
        """Of a contract, a product or an underlying. A strategy is known by the underlying in its symbol."""
        if self.elsewhere and name not in self.listings:
            head, dash, _ = name.partition("-")
            if partition := self.elsewhere.get(name) or self.elsewhere.get(head + dash):
                raise Refusal("WrongPartition", f"{name} trades on partition {partition}")

    def not_listed(self, symbol: str) -> Refusal:
        return Refusal("UnknownSymbol", f"{symbol} is not listed on {self.ledger.day}")

    def select(self, scope: str) -> list[Listing]:
        """The public contracts of a symbol, product or underlying; all of them for an empty scope."""
        if scope in self.listings and self.listings[scope].is_public():
            return [self.listings[scope]]
        self.check_scope(scope)
        return [listing for listing in self.listings.values() if listing.is_in(scope) and listing.is_public()]

    def check_scope(self, scope: str) -> None:
        self.check_here(scope)
        is_listed = scope in self.listings and self.listings[scope].is_public()
        if scope and not (is_listed or scope in self.by_product or scope in self.market.underlyings):
            raise Refusal("UnknownSymbol", f"{scope} is not a listed contract, a product or an underlying")

    def on_underlying(self, code: str) -> list[Listing]:
        products = [product.code for product in self.market.products.values() if product.underlying == code]
        return [listing for product in products for listing in self.by_product[product]]

    def stage(self, product: Product) -> Stage:
        """How far a product is through today's timetable. Time spreads move with their futures."""
        code = product.future if product.family is Family.TIME_SPREAD else product.code
        return Stage(self.ledger.stages.get(code, 0))

    def is_book_open(self, product: Product) -> bool:
        return self.stage(product) in (Stage.IN_AUCTION, Stage.OPEN)

    def inputs(self, code: str) -> Underlying:
        return self.ledger.inputs.get(code) or self.market.underlyings[code]

    def order_id(self, trader: Trader, client_id: str) -> int | None:
        """0 if the ClOrdID was spent today and names no order; None if it is free."""
        found = trader.client_ids.get(client_id)
        return (
            self.stored.order_id(trader.stored_name, client_id) if found is None and self.stored is not None else found
        )

    def order_named(self, trader: Trader, client_id: str) -> Order | None:
        order_id = self.order_id(trader, client_id)
        return self.order(trader, order_id) if order_id else None

    def order(self, trader: Trader, order_id: int) -> Order | None:
        """One of the trader's that is live, or that ended today."""
        order = trader.live.get(order_id)
        if order is None:
            order = self.ended_orders.get(order_id) or self._stored_order(trader, order_id)
            if order is None or order.trader is not trader:
                return None
            self.ended_orders.recent[order_id] = order  # a correction may change it, and then it must be stored again
        return order

    def _stored_order(self, trader: Trader, order_id: int) -> Order | None:
        saved = None if self.stored is None or order_id <= trader.joined[1] else self.stored.order(order_id)
        if saved is None or saved.terms.trader != trader.name or saved.terms.symbol not in self.listings:
            return None
        side = trader.quotes.get((saved.terms.symbol, saved.terms.side))
        return (
            side
            if side is not None and side.id == order_id
            else restored(saved, trader, self.listings[saved.terms.symbol])
        )

    def live_orders(self) -> list[Order]:
        return [order for trader in self.traders.values() for order in trader.live.values()]

    def next_number(self) -> int:
        """One sequence orders everything that has a place in a queue."""
        self.last_number += 1
        return self.last_number

    def next_order_id(self) -> int:
        self.last_order_id += self.step
        return self.last_order_id

    def next_name(self) -> int:
        self.ledger.last_name += self.step
        return self.ledger.last_name

    def schedule(self, due: int, kind: str, key: str) -> None:
        """Timers are never withdrawn: each checks, when due, that it is still wanted."""
        heapq.heappush(self.ledger.timers, Timer(due, self.next_number(), kind, key))

    def touch(self, listing: Listing) -> None:
        """Note that a contract's market data may have changed."""
        if not listing.is_touched:
            listing.is_touched = True
            self.touched.append(listing)

    def note(self, fact: int) -> None:
        """Fold a fact into the digest that replay is checked against. What is folded in is part of the format."""
        self.digest = ((self.digest << 13) - self.digest + fact) % 4_294_967_291

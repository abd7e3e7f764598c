"""The engine's whole state. The other modules are functions on it."""

from __future__ import annotations

import heapq
from collections import deque
from datetime import date
from typing import Any

from venue.engine.book import Ladder, Order
from venue.engine.editions import FIRST_EDITION
from venue.engine.events import Event
from venue.engine.offbook.lifecycles import XROLLING
from venue.engine.records import AUCTIONS, Day, Ledger, Phase, Protection, Stage, Theoretical, Timer, Trade
from venue.engine.refusal import Refusal
from venue.engine.terms import BUY, SELL, Reference
from venue.market.connections import trader_name
from venue.market.contracts import Contract
from venue.market.model import OPTION_FAMILIES, Family, Market, Product, Underlying
from venue.market.values import Distance


class Source:
    """One of the two books behind an implied price: the side that is taken, and the sign of its price in the sum."""

    def __init__(self, listing: Listing, side: int, weight: int) -> None:
        self.listing, self.side, self.weight = listing, side, weight


class Route:
    """How an incoming order on one side can trade through two other books (A13)."""

    def __init__(self, side: int, one: Source, other: Source, obeys_limits: bool) -> None:
        self.side, self.obeys_limits = side, obeys_limits
        self.sources = (one, other)


class Listing:
    """A contract that is listed today, with its book."""

    def __init__(self, contract: Contract, product: Product, day: Day) -> None:
        self.contract = contract
        self.symbol = contract.symbol
        self.product = product
        self.code = product.code
        self.tick = product.tick
        self.strike = contract.strike
        self.is_strategy = contract.strategy is not None
        self.lot = contract.strategy.lot if contract.strategy else 1
        self.hedge = contract.strategy.hedge if contract.strategy else None
        self.iftl_units = 0 if contract.legs else product.iftl_units
        # Whether a price of zero or less makes sense: only if something is sold against what is bought.
        self.is_net = any(ratio < 0 for _, ratio in contract.legs)
        self.is_ordinary = contract.strategy is None and product.family is not Family.XROLLING_STOCK
        self.day = day
        self.phase = Phase.CLOSED
        self.bids = Ladder(BUY)
        self.offers = Ladder(SELL)
        self.stops: dict[tuple[Reference, bool, int], Ladder] = {}  # by what they watch, whether rising, and side
        self.at_auction = Ladder(1)  # a level for each side
        self.held = Ladder(1)  # one level
        self.latency = product.latency_protection
        self.is_fx = product.family is Family.XROLLING_FX
        kind = "options" if product.family in OPTION_FAMILIES else "futures"
        self.group = "xRolling FX" if self.is_fx else f"{product.underlying} {kind}"  # for Delta Protection
        self.trades: list[Trade] = []  # today's that stand
        # No smaller gap from the base price can be an error, which spares most trades the full check.
        self.least_error = 0 if contract.right or contract.legs else product.price_filter_minimum
        self.index_price: int | None = None  # E7: what the index makes an index future worth
        self.conditions_version = 0  # the state's, when those two were last set
        self.is_touched = False
        # The latest theoretical price and what it came from: orders ask for it far more often than it moves.
        self.latest_model: Theoretical | None = None
        self.latest_level = self.latest_price = 0
        # Set by listings.link:
        self.front: Listing | None = None  # the first expiry, if this is a later one that follows it (F1)
        self.front_spread: Listing | None = None
        self.future: Listing | None = None  # what an index option follows
        self.spot = 0
        self.has_range = True
        self.nearby: list[Listing] = []  # an option, and those of its expiry and kind up to two strikes away
        self.legs: list[tuple[Listing, int]] = []
        self.hedge_future: Listing | None = None
        self.like_hedge: Listing | None = None  # of the futures that the legs follow, the one of the hedge's month
        self.is_valued_at_hedge = False
        self.iftl_side = BUY  # what a buy does to the position: a hedge may be sold
        self.fluctuation: Width | None = None
        self.routes: list[Route] = []
        self.neighbours: list[Listing] = []  # those whose implied prices depend on this book
        rules = () if contract.strategy else product.volatility_ranges
        self.ranges = [(rule.look_back, Width(rule.range)) for rule in rules]
        self.longest_look_back = max([rule.look_back for rule in rules], default=0)

    def orders(self) -> list[Order]:
        """Every live order, oldest first."""
        ladders = [self.bids, self.offers, self.at_auction, self.held, *self.stops.values()]
        return sorted([order for ladder in ladders for order in ladder.orders()], key=lambda order: order.id)

    def description(self) -> str:
        return self.contract.strategy.description if self.contract.strategy else self.product.name

    def is_private(self) -> bool:
        """N3: a strategy made for prearranged trades is not public."""
        return self.contract.strategy is not None and bool(self.contract.strategy.prearranged_by)

    def is_public(self) -> bool:
        return not (self.is_private() or self.day.is_withdrawn)

    def price_limits(self) -> tuple[int, int] | None:
        """F3: the lowest and the highest price of the day."""
        if self.fluctuation is None:
            return None
        close = self.day.previous_close
        distance = self.fluctuation.around(close)
        return close - distance, close + distance

    def is_within_limits(self, price: int) -> bool:
        close = self.day.previous_close
        return self.fluctuation is None or abs(price - close) <= self.fluctuation.around(close)

    def parts(self) -> list[Listing]:
        """The other contracts in which a trade of this one registers."""
        legs = [leg for leg, _ in self.legs]
        return legs if self.hedge_future is None else [*legs, self.hedge_future]

    def is_in_auction(self) -> bool:
        return self.phase in AUCTIONS

    def ladder(self, side: int) -> Ladder:
        return self.bids if side == BUY else self.offers

    def last_or_close(self) -> int:
        last = self.day.last
        return self.day.previous_close if last is None else last

    def last_trading_day(self) -> date:
        return self.contract.expiry.last_trading_day if self.contract.expiry else date.max

    def is_in(self, scope: str) -> bool:
        return scope in ("", self.symbol, self.product.code, self.product.underlying)


class Width:
    """A Distance that remembers its latest answer, since the base price changes far less often than it is asked."""

    def __init__(self, distance: Distance) -> None:
        self.distance = distance
        self._base = 0
        self._width = distance.around(0)

    def around(self, base: int) -> int:
        if base != self._base:
            self._base, self._width = base, self.distance.around(base)
        return self._width

    def __str__(self) -> str:
        return str(self.distance)


class Filters:
    """The limits in force for one trader in one product, each with whose it is."""

    def __init__(self, price: Width, price_minimum: int) -> None:
        self.price = price
        self.price_minimum = price_minimum
        self.own_prices: list[tuple[Width, str]] = []
        self.volume = 0
        self.volume_owner = ""
        self.notional = 0
        self.notional_owner = ""
        self.safe_value = 0  # price times quantity up to which the notional cannot be too large
        self.hft = 0


class Exposure:
    """What IFTL counts for one account, in millionths of a Mini."""

    def __init__(self, name: str, limit: int) -> None:
        self.name = name
        self.limit = limit
        self.position = 0
        self.live = {BUY: 0, SELL: 0}


def id_table(entries: dict[str, Order | None]) -> dict[str, Order | None]:
    """A dict that has only ever had text keys does not keep their hashes, so each probe and each resize must fetch the
    keys from memory. One key of another type switches it for good, which is much quicker once it outgrows the cache.
    """
    table: dict[Any, Order | None] = {0: None}
    for key, order in entries.items():
        table[key] = order
    del table[0]
    return table


class Trader:
    def __init__(self, member: str, code: str) -> None:
        self.member = member
        self.name = trader_name(member, code)
        self.live: dict[int, Order] = {}
        self.client_ids = id_table({})  # all that were used today
        self.filters: dict[str, Filters] = {}  # by product; dropped whenever a limit changes
        self.quotes: dict[tuple[str, int], Order] = {}  # the latest, by symbol and side
        self.protections: dict[str, dict[str, Protection]] = {}  # its part of the ledger's
        self.exposures: dict[str, Exposure] = {}  # shared by the member's traders


class State:
    def __init__(self, market: Market, ledger: Ledger, now: int) -> None:
        self.market = market
        self.ledger = ledger
        self.is_first_edition = ledger.edition == FIRST_EDITION
        self.now = now
        self.listings: dict[str, Listing] = {}
        self.by_product: dict[str, list[Listing]] = {}
        self.strategies: list[Listing] = []  # in `listings`, but not in `by_product`
        self.traders: dict[str, Trader] = {}
        self.open_xrolling = {name: rfq for name, rfq in ledger.xrolling.items() if XROLLING.is_open(rfq.state)}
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

    def listing(self, symbol: str) -> Listing:
        listing = self.listings.get(symbol)
        if listing is None or (not listing.is_ordinary and listing.day.is_withdrawn):
            raise self.not_listed(symbol)
        return listing

    def not_listed(self, symbol: str) -> Refusal:
        return Refusal("UnknownSymbol", f"{symbol} is not listed on {self.ledger.day}")

    def select(self, scope: str) -> list[Listing]:
        """The public contracts of a symbol, product or underlying; all of them for an empty scope."""
        if scope in self.listings and self.listings[scope].is_public():
            return [self.listings[scope]]
        self.check_scope(scope)
        return [listing for listing in self.listings.values() if listing.is_in(scope) and listing.is_public()]

    def check_scope(self, scope: str) -> None:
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

    def live_orders(self) -> list[Order]:
        return [order for trader in self.traders.values() for order in trader.live.values()]

    def next_number(self) -> int:
        """One sequence orders everything that has a place in a queue."""
        self.last_number += 1
        return self.last_number

    def next_order_id(self) -> int:
        self.last_order_id += 1
        return self.last_order_id

    def next_name(self) -> int:
        self.ledger.last_name += 1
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

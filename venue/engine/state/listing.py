"""A listed contract, a trader, and the order that joins them. Each refers to the others, so they share a file."""

from __future__ import annotations

from venue.engine.state.book import Book
from venue.engine.state.contract_terms import ContractTerms
from venue.engine.state.filters import Filters
from venue.engine.state.finished import Table
from venue.engine.state.fluctuation import FluctuationLimit
from venue.engine.state.iftl import Exposure, IftlWeight
from venue.engine.state.implied import ImpliedLinks
from venue.engine.state.ladder import QueueEntry
from venue.engine.state.positions import NetTraded
from venue.engine.state.pricing import Pricing
from venue.engine.state.surveillance import Surveillance
from venue.engine.state.volatility import VolatilityRanges
from venue.engine.terms.contract_day import AUCTIONS, OPENING_AUCTION, Day, Phase
from venue.engine.terms.ledger import Protection
from venue.engine.terms.order import ACTIVE, Terms
from venue.engine.terms.saved_order import SavedOrder
from venue.engine.terms.trade import Trade
from venue.market.connections import trader_name
from venue.market.contracts import Contract
from venue.market.model import OPTION_FAMILIES, Product


class Listing(ContractTerms):
    """A contract that is listed today. Each rule has its own part, and `day/listings` links contracts together."""

    def __init__(self, contract: Contract, product: Product, day: Day) -> None:
        super().__init__(contract, product)
        self.day = day
        self.phase = Phase.CLOSED
        self.last_trade: Trade | None = None  # the one that gave today's last price
        self.traded = NetTraded()
        self.is_touched = False
        self.legs: list[tuple[Listing, int]] = []
        self.hedge_future: Listing | None = None
        self.book: Book[Order] = Book()
        self.pricing = Pricing(day, contract.right)
        self.fluctuation = FluctuationLimit(day)
        self.volatility = VolatilityRanges(day, () if contract.strategy else product.volatility_ranges)
        self.implied: ImpliedLinks[Listing] = ImpliedLinks()
        self.iftl = IftlWeight(0 if contract.legs else product.iftl_units)
        kind = "options" if product.family in OPTION_FAMILIES else "futures"
        self.protection_group = "xRolling FX" if self.is_fx else f"{product.underlying} {kind}"
        least_error = 0 if contract.right or contract.legs else product.price_filter_minimum
        self.surveillance: Surveillance[Listing] = Surveillance(least_error)

    def start_day(self, day: Day) -> None:
        self.day = self.pricing.day = self.fluctuation.day = self.volatility.day = day
        self.last_trade, self.traded = None, NetTraded()

    def base_price(self) -> int:
        """F1."""
        return self.day.previous_close if self.phase is OPENING_AUCTION else self.pricing.fair_price()

    def orders(self) -> list[Order]:
        """Every live order, oldest first."""
        return sorted(self.book.orders(), key=lambda order: order.id)

    def legs_and_hedge(self) -> list[Listing]:
        """The other contracts in which a trade of this one registers."""
        legs = [leg for leg, _ in self.legs]
        return legs if self.hedge_future is None else [*legs, self.hedge_future]

    def is_public(self) -> bool:
        return not (self.is_private() or self.day.is_withdrawn)

    def is_in_auction(self) -> bool:
        return self.phase in AUCTIONS


class Order(QueueEntry):
    __slots__ = ("base", "filled", "id", "listing", "price", "priority", "side", "status", "terms", "trader", "value")

    def __init__(self, order_id: int, terms: Terms, trader: Trader, listing: Listing, price: int) -> None:
        super().__init__(terms.quantity)
        self.id = order_id
        self.terms = terms
        self.trader = trader
        self.listing = listing
        self.side = terms.side
        self.price = price
        self.filled = 0
        self.value = 0
        self.status = ACTIVE
        self.priority = 0
        self.base = 0  # the theoretical price when it came in or was last amended, for E2

    def saved(self) -> SavedOrder:
        figures = self.price, self.leaves, self.filled, self.value
        return SavedOrder(self.id, self.terms, *figures, self.status, self.priority, self.base)


class Trader:
    def __init__(self, member: str, code: str, joined: tuple[int, int]) -> None:
        self.member = member
        self.name = trader_name(member, code)
        # One that is removed and added again starts afresh, so what is on disk goes by when it joined.
        self.joined = joined  # how many changes of configuration, and how many orders, came before
        self.stored_name = f"{self.name} {joined[0]}"
        self.live: dict[int, Order] = {}
        self.client_ids: Table[str, int] = Table({})  # those used today, each to its order's number or 0
        self.client_id_count = 0
        self.filters: dict[str, Filters] = {}  # by product; dropped whenever a limit changes
        self.quotes: dict[tuple[str, int], Order] = {}  # the latest, by symbol and side
        self.protections: dict[str, dict[str, Protection]] = {}  # its part of the ledger's
        self.exposures: dict[str, Exposure] = {}  # shared by the member's traders


def restored(saved: SavedOrder, trader: Trader, listing: Listing) -> Order:
    order = Order(saved.id, saved.terms, trader, listing, saved.price)
    order.leaves, order.filled, order.value = saved.leaves, saved.filled, saved.value
    order.status, order.priority, order.base = saved.status, saved.priority, saved.base
    return order

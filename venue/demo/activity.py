"""The simulated members together, one step at a time."""

from decimal import Decimal
from random import Random

from venue.client import Client, Refused, Side
from venue.demo.catalogue import Catalogue
from venue.demo.dealer import Dealer
from venue.demo.members import Maker, Taker
from venue.demo.prices import Contract, Prices, Walk, read_prices

_RELIST_EVERY_STEPS, _HIT_A_QUOTE_EVERY_STEPS = 200, 3


class SimulatedMembers:
    def __init__(self, port: int, seed: int) -> None:
        self._random = random = Random(seed)
        self.makers = [Dealer(comp_id, port, random) for comp_id in ("SIMA1", "SIMB1")]
        self.takers = [Taker(comp_id, port, random) for comp_id in ("SIMC1", "SIMD1")]
        self.members = [*self.takers, *self.makers]
        self._walks: dict[str, Walk] = {}  # by underlying
        self._catalogue = Catalogue({}, {})
        self._prices: dict[str, Prices] = {}  # as last read
        self._steps = self._logons = 0

    def step(self) -> None:
        """Move the prices, mend one book and one product's quotes, and trade. The first step fills every book.

        Raises Disconnected once the venue has gone.
        """
        for member in self.members:
            member.catch_up()  # all before any logs on again, so that each answers a closing venue's Logout
        for member in self.members:
            member.wake()
        for walk in self._walks.values():
            walk.step(self._random)
        if observer := next((member for member in self.members if member.client.connected), None):
            with observer.forgiving():
                self._act(observer.client)
            if not observer.client.connected:  # it may have asked about a contract that has expired
                self._steps = 0

    def _act(self, observer: Client) -> None:
        logons = sum(maker.logons for maker in self.makers)
        if self._steps % _RELIST_EVERY_STEPS == 0 or logons != self._logons:  # a reset shows as new Logons
            self._fill_every_book(observer)
            self._logons = logons
        self._steps += 1
        ladders, quoted = self._catalogue
        taker = self._random.choice(self.takers)
        if quoted:
            self._quote(list(quoted)[self._steps % len(quoted)], observer)
        if ladders:
            contract = self._random.choices(list(ladders), list(ladders.values()))[0]
            self._make_market(contract, observer)
            book = observer.book(contract.symbol, depth=1)
            if taker.active:
                with taker.forgiving():
                    taker.take(contract, book)
        if self._steps % _HIT_A_QUOTE_EVERY_STEPS == 0 and taker.active:
            with taker.forgiving():
                self._hit_a_quote(taker)

    def _fill_every_book(self, observer: Client) -> None:
        self._catalogue = Catalogue.of(observer.securities())
        self._prices.clear()
        ladders, quoted = self._catalogue
        for contract in ladders:
            self._make_market(contract, observer)
        for product in quoted:
            self._quote(product, observer)
        listed = {contract.symbol for contracts in quoted.values() for contract in contracts}
        for maker in self.makers:
            maker.quotes = {symbol: quote for symbol, quote in maker.quotes.items() if symbol in listed}
            maker.catch_up()

    def _quote(self, product: str, observer: Client) -> None:
        """One maker has the puts and the other the rest, so neither meets the other's stale quotes."""
        contracts = self._catalogue.quoted[product]
        try:
            prices = read_prices(observer, product)
        except Refused:  # members' strategies are listed under their type, which is no product
            return
        self._prices |= prices
        for spread in contracts:
            legs = [(sign, self._prices[symbol].base) for sign, symbol in spread.legs if symbol in self._prices]
            if spread.symbol in prices and spread.kind == "MLEG":
                # Its own base price is its last trade, which would let the takers walk it away.
                own = prices[spread.symbol]
                worth = sum((sign * base for sign, base in legs), Decimal()) if len(legs) == 2 else own.close
                prices[spread.symbol] = own._replace(base=worth)
        for maker, has_puts in zip(self.makers, (False, True), strict=True):
            if maker.active:
                with maker.forgiving():
                    maker.quote([contract for contract in contracts if contract.is_put == has_puts], prices)

    def _hit_a_quote(self, taker: Taker) -> None:
        """Not in a far future, where the best price may be implied from a spread that is not keen."""
        standing = (quote for maker in self.makers for quote in maker.quotes.values())
        if quotes := [quote for quote in standing if quote.is_keen and quote.contract.kind != "FUT"]:
            quote = self._random.choice(quotes)
            taker.hit(quote.contract, *self._random.choice([(Side.BUY, quote.offer), (Side.SELL, quote.bid)]))

    def _make_market(self, contract: Contract, observer: Client) -> None:
        book = observer.book(contract.symbol, depth=1)
        if not (last := book.reference):
            return
        walk = self._walks.setdefault(contract.underlying, Walk.around(last, contract.tick))
        bid = walk.best_bid(book.statistics.get("previous close", last), last, contract.tick)
        # Both makers withdraw before either replenishes, or they would trade with each other's stale orders.
        for move in (Maker.withdraw, Maker.replenish):
            for maker in self.makers:
                if maker.active:
                    with maker.forgiving():
                        move(maker, contract, bid)

"""The simulated members together, one step at a time."""

from decimal import Decimal
from random import Random

from venue.client import Client, Message, Refused
from venue.demo.dealer import Dealer
from venue.demo.members import Maker, Taker
from venue.demo.prices import Contract, Walk, base_prices

# Each product's underlying, and the contracts in one lot.
PRODUCTS = {"FIBX": ("IBEX", 1), "FMIX": ("IBEX", 3), "FTEF": ("TEF", 5)}
# The most that an underlying moves in one step, in millionths.
STRIDES = {"IBEX": 60, "TEF": 400}
# How busy the first expiry is, and the second.
ACTIVITY = (4, 1)
OPTIONS, STRIKES_QUOTED = "OIBX", 21
_RELIST_EVERY_STEPS, _REQUOTE_EVERY_STEPS = 100, 10


class SimulatedMembers:
    def __init__(self, port: int, seed: int) -> None:
        self._random = random = Random(seed)
        self.makers = [Dealer(comp_id, port, random) for comp_id in ("SIMA1", "SIMB1")]
        self.takers = [Taker(comp_id, port, random) for comp_id in ("SIMC1", "SIMD1")]
        self.members = [*self.takers, *self.makers]
        self._walks = {underlying: Walk(stride) for underlying, stride in STRIDES.items()}
        self._contracts: list[Contract] = []
        self._weights: list[int] = []
        self._options: list[Message] = []
        self._steps = 0

    def step(self) -> None:
        """Move the prices, mend one book and trade in it. Raises Disconnected once the venue has gone."""
        for member in self.members:
            member.catch_up()
        for walk in self._walks.values():
            walk.step(self._random)
        if observer := next((member for member in self.members if member.client.connected), None):
            with observer.forgiving():
                self._act(observer.client)

    def _act(self, observer: Client) -> None:
        if self._steps % _RELIST_EVERY_STEPS == 0:
            self._list_contracts(observer)
            self._list_options(observer)
            for contract in self._contracts:
                self._make_market(contract, observer)
        if self._steps % _REQUOTE_EVERY_STEPS == 0 and self._options and self._contracts:
            self._quote_options(observer)
        self._steps += 1
        if not self._contracts:
            return
        contract = self._random.choices(self._contracts, self._weights)[0]
        self._make_market(contract, observer)
        book, taker = observer.book(contract.symbol, depth=1), self._random.choice(self.takers)
        if taker.active:
            with taker.forgiving():
                taker.take(contract, book)

    def _list_contracts(self, observer: Client) -> None:
        listed = []
        for product, (underlying, lot) in PRODUCTS.items():
            futures = sorted(_securities(observer, product), key=lambda future: future[541])
            for weight, future in zip(ACTIVITY, futures, strict=False):
                listed.append((weight, Contract(future[55], Decimal(future[969]), self._walks[underlying], lot)))
        listed.sort(key=lambda entry: -entry[0])
        self._weights, self._contracts = [weight for weight, _ in listed], [contract for _, contract in listed]

    def _list_options(self, observer: Client) -> None:
        """Those of the first monthly expiry. A weekly one has its week after the month."""
        monthly = [option for option in _securities(observer, OPTIONS) if len(option[200]) == len("YYYYMM")]
        first = min((option[200] for option in monthly), default="")
        self._options = [option for option in monthly if option[200] == first and 202 in option]

    def _quote_options(self, observer: Client) -> None:
        """One maker has the calls and the other the puts, so neither meets the other's stale quotes."""
        prices = base_prices(observer, OPTIONS)
        level = observer.book(self._contracts[0].symbol, depth=1).reference or 0
        listed = [option for option in self._options if option[55] in prices]
        listed.sort(key=lambda option: abs(Decimal(option[202]) - level))
        for maker, put_or_call in zip(self.makers, "10", strict=True):
            if maker.active:
                with maker.forgiving():
                    maker.quote_options([one for one in listed if one[201] == put_or_call][:STRIKES_QUOTED], prices)

    def _make_market(self, contract: Contract, observer: Client) -> None:
        book = observer.book(contract.symbol, depth=1)
        if (last := book.reference) is None:
            return
        bid = contract.best_bid(book.statistics.get("previous close", last), last)
        # Both makers withdraw before either replenishes, or they would trade with each other's stale orders.
        for move in (Maker.withdraw, Maker.replenish):
            for maker in self.makers:
                maker.catch_up()
                if maker.active:
                    with maker.forgiving():
                        move(maker, contract, bid)


def _securities(observer: Client, product: str) -> list[Message]:
    """None once all those of a contracts table have expired."""
    try:
        return observer.securities(product)
    except Refused:
        return []

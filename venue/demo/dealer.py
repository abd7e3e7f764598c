"""Makers that also quote, answer requests for quote and provide liquidity in xRolling."""

from decimal import Decimal
from random import Random
from typing import NamedTuple

from venue.client import Message, Side
from venue.client.orders import Pairs
from venue.demo.catalogue import contract_of
from venue.demo.members import Maker
from venue.demo.prices import Contract, Prices, base_prices, two_way

_QUOTE_SIZES = (10, 15, 20, 25)
_QUOTES_A_MESSAGE = 100
_PROTECTION = {20010: 1, 20013: 10_000}  # quoting needs one; this one lets a newcomer sweep a book
_MAX_AWAITED = 100
_TAKEN, _REFUSED = "0", "5"


class Quote(NamedTuple):
    contract: Contract
    bid: Decimal
    offer: Decimal
    size: int
    is_keen: bool = False  # both its prices are fit to trade at

    def suits(self, fair: Decimal) -> bool:
        """Leaving such a quote alone keeps the venue's work, and its journal, small."""
        room = (self.offer - self.bid) / 4 if self.is_keen else 0
        return self.bid + room <= fair <= self.offer - room

    def sides(self) -> Pairs:
        bid: Pairs = [(132, self.bid), (134, self.size)] if self.bid > 0 or self.contract.kind == "MLEG" else []
        return [*bid, (133, self.offer), (135, self.size)]


class Dealer(Maker):
    def __init__(self, comp_id: str, port: int, random: Random) -> None:
        super().__init__(comp_id, port, random)
        self.quotes: dict[str, Quote] = {}  # those that stand untouched, by symbol
        self._awaited: dict[str, Message] = {}  # accepted xRolling requests that are not yet awarded
        self._has_shrunk = False

    def quote(self, contracts: list[Contract], prices: dict[str, Prices]) -> None:
        """Mend the quotes in one product. Setting the protection up each time lifts a trip."""
        fresh = []
        for contract in contracts:
            known, standing = prices.get(contract.symbol), self.quotes.get(contract.symbol)
            if known and known.is_open and not (standing and standing.suits(known.base)):
                fresh.append(self._new_quote(contract, known))
        if not fresh:
            return
        self._has_shrunk = False
        if self.client.ask("UD", {55: fresh[0].contract.symbol} | _PROTECTION)[20001] != "Y":
            return
        for start in range(0, len(fresh), _QUOTES_A_MESSAGE):
            self._send_quotes(fresh[start : start + _QUOTES_A_MESSAGE])
        if self._has_shrunk and self.active:
            self.quote(contracts, prices)

    def _new_quote(self, contract: Contract, prices: Prices) -> Quote:
        size = self._size(contract, self.random.choice(_QUOTE_SIZES))
        quote = self._price(contract, prices.base, self.random.randint(2, 3), size)
        if contract.kind == "MLEG" and abs(prices.base - prices.close) > 2 * contract.tick:
            # The filters measure from its close, and implied prices from its legs, so the quote spans both.
            bid, offer = two_way(prices.close, contract.tick, 2, is_wide=False)
            return quote._replace(bid=min(bid, quote.bid), offer=max(offer, quote.offer), is_keen=False)
        return quote._replace(is_keen=quote.bid > 0)

    def _send_quotes(self, quotes: list[Quote]) -> None:
        fields: Pairs = [(296, 1), (302, 1), (295, len(quotes))]
        for number, quote in enumerate(quotes):
            self.quotes[quote.contract.symbol] = quote
            fields += [(299, number), (55, quote.contract.symbol), *quote.sides()]
        self.client.ask("i", fields)
        self.catch_up()

    def _start_afresh(self) -> None:
        self.quotes.clear()
        self._awaited.clear()
        super()._start_afresh()

    def _note(self, message: Message) -> None:
        if message.type == "R":
            self._answer(message)
        elif message.type == "AI" and message[297] == _REFUSED and 131 not in message:
            if quote := self.quotes.pop(message.get(55, ""), None):
                self._has_shrunk |= self._shrinks(quote.contract, quote.size, message.text)
        elif message.type == "AI" and message[297] != _TAKEN:
            request = self._awaited.pop(message.get(131, ""), None)
            if request and message.text.startswith("Awarded"):
                self._execute(request)
        else:
            if message.type == "8" and not message.text.startswith("Replaced"):  # filled, cancelled or expired
                self.quotes.pop(message.get(55, ""), None)
            super()._note(message)

    def _answer(self, request: Message) -> None:
        symbol, is_firm = request[55], request.get(537) == "1"
        contract = contract_of(self.client.securities(symbol)[0])
        if is_firm:
            if contract.kind == "FUT" and not contract.expiry:  # of the futures, only xRolling never expires
                self._provide(request)
        elif (fair := base_prices(self.client, symbol).get(symbol)) is not None:
            quote = self._price(contract, fair, self.random.randint(1, 2), int(request[38]))
            self.client.ask("S", [(131, request[131]), (55, symbol), *quote.sides()])

    def _price(self, contract: Contract, fair: Decimal, ticks_away: int, size: int) -> Quote:
        return Quote(contract, *two_way(fair, contract.tick, ticks_away, is_wide=contract.kind != "FUT"), size)

    def _provide(self, request: Message) -> None:
        if self.client.ask("S", {131: request[131]})[297] != _TAKEN:
            self.client.ask("AG", {131: request[131]})
            return
        if len(self._awaited) >= _MAX_AWAITED:
            del self._awaited[next(iter(self._awaited))]
        self._awaited[request[131]] = request

    def _execute(self, request: Message) -> None:
        """There is no cash market, so the whole order trades at once: at the base price, or the limit if better."""
        better = min if request[54] == Side.BUY else max
        price = better(Decimal(request[44]), base_prices(self.client, request[55])[request[55]])
        self.client.send("AI", {131: request[131], 20020: self.client.new_id()})
        self.client.send("AI", {131: request[131], 20021: self.client.new_id(), 32: request[38], 31: price})

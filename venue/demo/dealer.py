"""Makers that also quote options, answer requests for quote and provide liquidity in xRolling."""

from decimal import Decimal
from random import Random

from venue.client import Message, Side
from venue.client.orders import Pairs
from venue.demo.members import Maker
from venue.demo.prices import base_prices, two_way

_OPTION_SIZE = 20
_PROTECTION = {20010: 5, 20013: 200}  # at most 200 contracts in 5 s
_MAX_AWAITED = 100
_TAKEN = "0"


class Dealer(Maker):
    def __init__(self, comp_id: str, port: int, random: Random) -> None:
        super().__init__(comp_id, port, random)
        self._quoted: set[str] = set()
        self._awaited: dict[str, Message] = {}  # accepted xRolling requests that are not yet awarded

    def quote_options(self, options: list[Message], prices: dict[str, Decimal]) -> None:
        """Quote these, and withdraw from any other. Setting the protection up each time lifts a trip."""
        entries: list[Pairs] = []
        for option in options:
            sides = self._sides(option, prices[option[55]], _OPTION_SIZE)
            entries.append([(299, option[55]), (55, option[55]), *sides])
        symbols = {option[55] for option in options}
        entries += [[(299, symbol), (55, symbol)] for symbol in sorted(self._quoted - symbols)]
        self._quoted = symbols
        if options:
            self.client.ask("UD", {55: options[0][55]} | _PROTECTION)
            fields = [field for entry in entries for field in entry]
            self.client.ask("i", [(296, 1), (302, 1), (295, len(entries)), *fields])

    def _note(self, message: Message) -> None:
        if message.type == "R":
            self._answer(message)
        elif message.type == "AI" and message[297] != _TAKEN:
            request = self._awaited.pop(message.get(131, ""), None)
            if request and message.text.startswith("Awarded"):
                self._execute(request)
        else:
            super()._note(message)

    def _answer(self, request: Message) -> None:
        symbol, is_firm = request[55], request.get(537) == "1"
        contract = next(iter(self.client.securities(symbol)))
        if not is_firm:
            sides = self._sides(contract, base_prices(self.client, symbol)[symbol], int(request[38]))
            self.client.ask("S", [(131, request[131]), (55, symbol), *sides])
        elif contract.get(167) == "FUT" and 541 not in contract:  # of the futures, only xRolling never expires
            self._provide(request)

    def _sides(self, contract: Message, fair: Decimal, size: int) -> Pairs:
        bid, offer = two_way(fair, Decimal(contract[969]), self.random.randint(1, 2), is_wide=contract[167] != "FUT")
        can_bid = bid > 0 or contract[167] == "MLEG"
        return [(132, bid if can_bid else None), (133, offer), (134, size if can_bid else None), (135, size)]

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

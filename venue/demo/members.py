"""The two kinds of simulated member: makers rest orders, and takers trade against the book."""

from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from random import Random

from venue.client import Book, Client, Disconnected, LogonRefused, Message, NoAnswer, Refused, Side, TimeInForce
from venue.client.options import EXAMPLE_PASSWORD
from venue.demo.prices import Contract

LEVELS = 5
_REST_STEPS = 6  # not seconds, so that a seed always gives the same run
_TOO_LARGE = ("VolumeFilter", "NotionalFilter")
_LIVE_STATUSES = ("0", "1")
_FURTHEST_FILL = Decimal("0.005")

Slot = tuple[Side, Decimal]


class Member:
    def __init__(self, comp_id: str, port: int, random: Random) -> None:
        self.client, self.random = (
            Client(comp_id, EXAMPLE_PASSWORD, port=port, logon_fields={20003: "Y"}, inbox_size=5000),
            random,
        )
        self.live: dict[str, Message] = {}  # each resting order's latest report, by OrderID
        self.logons = 0
        self._rest = 0
        self._largest: dict[str, int] = {}  # by product, learnt from refusals

    @property
    def active(self) -> bool:
        return self.client.connected and not self._rest

    @contextmanager
    def forgiving(self) -> Iterator[None]:
        """After a setback, start afresh: the market may have been reset, or this member killed."""
        try:
            yield
        except Disconnected:
            self.client.drop()
        except (NoAnswer, Refused):
            self.client.drop()
            self._rest = _REST_STEPS

    def wake(self) -> None:
        """Begin a step, logging on if need be. Raises Disconnected only if the venue has gone."""
        self._rest = max(0, self._rest - 1)
        if not self.client.connected and not self._rest:
            self._start_afresh()

    def catch_up(self) -> None:
        if self.client.connected:
            with self.forgiving():
                for message in self._news():
                    self._note(message)
        if self.client.dropped:  # it no longer knows what it has in the market
            self.client.dropped = 0
            self.client.drop()

    def _news(self) -> list[Message]:
        return self.client.poll()

    def _start_afresh(self) -> None:
        try:
            self.client.connect()
        except (LogonRefused, NoAnswer):
            self._rest = _REST_STEPS
            return
        self.logons += 1
        self._largest.clear()
        with self.forgiving():
            self.client.inbox.clear()
            self.live = {report[37]: report for report in self.client.orders()}

    def _note(self, message: Message) -> None:
        if message.type in ("8", "9") and message[39] not in _LIVE_STATUSES:
            self.live.pop(message[37], None)
        # Quotes and off-book trades have fills too, but only an order starts with a report of its acceptance.
        elif message.type == "8" and (message[150] == "0" or message[37] in self.live):
            self.live[message[37]] = message

    def _size(self, contract: Contract, wanted: int) -> int:
        return min(wanted, self._largest.get(contract.product, wanted))

    def _shrinks(self, contract: Contract, size: int, refusal: str) -> bool:
        """Whether a smaller size is worth trying, as it then will be in the whole product."""
        if size == 1 or not refusal.startswith(_TOO_LARGE):
            return False
        self._largest[contract.product] = self._size(contract, size // 2)
        return True

    def _enter(self, side: Side, wanted: int, contract: Contract, price: Decimal, lasting: TimeInForce) -> bool:
        enter, size = self.client.buy if side is Side.BUY else self.client.sell, self._size(contract, wanted)
        report = enter(size, contract.symbol, price, time_in_force=lasting)
        if self._shrinks(contract, size, report.text):
            return self._enter(side, wanted, contract, price, lasting)
        if report.text.startswith("Killed"):
            self._rest = _REST_STEPS
        return report[150] != "8"


class Maker(Member):
    def _news(self) -> list[Message]:
        """All that has happened so far, or what a maker does next would depend on the network's timing."""
        self.client.sync()
        return super()._news()

    def withdraw(self, contract: Contract, bid: Decimal) -> None:
        """Cancel the orders that have no place in a ladder around this bid."""
        wanted = _ladder(contract, bid)
        for slot, report in self._resting(contract).items():
            if slot not in wanted:
                self.client.cancel(report)

    def replenish(self, contract: Contract, bid: Decimal) -> None:
        resting = self._resting(contract)
        for side, price in _ladder(contract, bid):
            if (side, price) in resting:
                continue
            if not self._enter(side, self.random.randint(3, 12), contract, price, TimeInForce.DAY):
                return

    def _resting(self, contract: Contract) -> dict[Slot, Message]:
        reports = (report for report in self.live.values() if report[55] == contract.symbol)
        return {(Side(report[54]), Decimal(report[44])): report for report in reports}


class Taker(Member):
    def take(self, contract: Contract, book: Book) -> None:
        side, levels = self.random.choice([(Side.BUY, book.offers), (Side.SELL, book.bids)])
        last = book.reference
        if levels and last and abs(levels[0].price - last) < last * _FURTHEST_FILL:
            self.hit(contract, side, levels[0].price)

    def hit(self, contract: Contract, side: Side, price: Decimal) -> None:
        self._enter(side, self.random.choice([1, 1, 1, 2, 2, 3, 5]), contract, price, TimeInForce.IOC)


def _ladder(contract: Contract, bid: Decimal) -> list[Slot]:
    """Both sides, from the best prices outwards."""
    steps = [level * contract.tick for level in range(LEVELS)]
    return [slot for step in steps for slot in ((Side.BUY, bid - step), (Side.SELL, bid + contract.tick + step))]

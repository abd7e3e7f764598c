"""The two kinds of simulated member: makers rest orders, and takers trade against the book."""

import time
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from random import Random

from venue.client import Book, Client, Disconnected, LogonRefused, Message, NoAnswer, Refused, Side, TimeInForce
from venue.client.options import EXAMPLE_PASSWORD
from venue.demo.prices import Contract

LEVELS = 5
_REST_S = 2
_LIVE_STATUSES = ("0", "1")
_FURTHEST_FILL = Decimal("0.005")

Slot = tuple[Side, Decimal]


class Member:
    def __init__(self, comp_id: str, port: int, random: Random) -> None:
        self.client, self.random = (
            Client(comp_id, EXAMPLE_PASSWORD, port=port, logon_fields={20003: "Y"}, inbox_size=1000),
            random,
        )
        self.live: dict[str, Message] = {}  # each resting order's latest report, by OrderID
        self._rests_until_s = 0.0

    @property
    def active(self) -> bool:
        return self.client.connected and time.monotonic() >= self._rests_until_s

    @contextmanager
    def forgiving(self) -> Iterator[None]:
        """After a setback, rest and then start afresh: the supervisor may have killed this member."""
        try:
            yield
        except (Disconnected, NoAnswer, Refused):
            self.client.drop()
            self._rests_until_s = time.monotonic() + _REST_S

    def catch_up(self) -> None:
        """Log on if need be, and read the reports. Raises Disconnected only if the venue has gone."""
        if not self.client.connected and time.monotonic() >= self._rests_until_s:
            self._start_afresh()
        if self.client.connected:
            with self.forgiving():
                for message in self.client.poll():
                    self._note(message)

    def _start_afresh(self) -> None:
        try:
            self.client.connect()
        except (LogonRefused, NoAnswer):
            self._rests_until_s = time.monotonic() + _REST_S
            return
        with self.forgiving():
            self.client.inbox.clear()
            self.live = {report[37]: report for report in self.client.orders()}

    def _note(self, message: Message) -> None:
        if message.type in ("8", "9") and message[39] not in _LIVE_STATUSES:
            self.live.pop(message[37], None)
        # Quotes and off-book trades have fills too, but only an order starts with a report of its acceptance.
        elif message.type == "8" and (message[150] == "0" or message[37] in self.live):
            self.live[message[37]] = message

    def _enter(self, side: Side, lots: int, contract: Contract, price: Decimal, lasting: TimeInForce) -> bool:
        enter = self.client.buy if side is Side.BUY else self.client.sell
        report = enter(lots * contract.lot, contract.symbol, price, time_in_force=lasting)
        if report.text.startswith("Killed"):
            self._rests_until_s = time.monotonic() + _REST_S
        return report[150] != "8"


class Maker(Member):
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
            self._enter(side, self.random.choice([1, 1, 1, 2, 2, 3, 5]), contract, levels[0].price, TimeInForce.IOC)


def _ladder(contract: Contract, bid: Decimal) -> list[Slot]:
    """Both sides, from the best prices outwards."""
    steps = [level * contract.tick for level in range(LEVELS)]
    return [slot for step in steps for slot in ((Side.BUY, bid - step), (Side.SELL, bid + contract.tick + step))]

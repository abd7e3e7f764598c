"""One market data subscription's view of one contract."""

import re

from scripts.simulation.readers.fields import Contradiction, Fields
from venue.market.units import parse_decimal

Book = dict[tuple[str, int], tuple[int, int]]
"""MDEntryType and price, to volume and number of orders."""
Trades = dict[int, tuple[int, int]]
"""A trade's number, to its price and volume."""

_SIDES, _TRADE = ("0", "1"), "2"
_NEW, _CHANGE, _DELETE = "012"
_CANCELLATION, _AMENDMENT = "CANC", "AMND"
_NUMBERS_IN_TEXT = re.compile(r"trade (\d+)(?: corrects (\d+))?$")  # a full refresh has no fields for both


class Screen:
    def __init__(self) -> None:
        self.book: Book = {}
        self.trades: Trades = {}
        """Those that it was told of, less those that it was told are cancelled or replaced."""
        self.named_trades: set[int] = set()
        """By any entry since this was last cleared."""

    def refresh(self, entries: list[Fields]) -> None:
        """A full refresh replaces the book. Its trades add to those that are known."""
        self.book = {}
        for entry in entries:
            if entry["269"] in _SIDES:
                self._update_book(_NEW, entry)
            elif entry["269"] == _TRADE:
                numbers = _NUMBERS_IN_TEXT.search(entry.get("58", ""))
                if numbers is None or entry.get("278", numbers[1]) != numbers[1]:
                    raise Contradiction(f"a trade has no number, or two: {entry}")
                self._note_trade(int(numbers[1]), numbers[2], entry)

    def update(self, entry: Fields) -> None:
        if entry["269"] in _SIDES:
            self._update_book(entry["279"], entry)
        elif entry["269"] == _TRADE:
            if entry["279"] != _NEW or int(entry["278"]) in self.trades:
                raise Contradiction(f"a trade is not new: {entry}")
            self._note_trade(int(entry["278"]), entry.get("280"), entry)

    def _update_book(self, action: str, entry: Fields) -> None:
        level = entry["269"], parse_decimal(entry["270"])
        if (level in self.book) == (action == _NEW):
            raise Contradiction(f"action {action} cannot be applied at {entry['270']}")
        if action == _DELETE:
            del self.book[level]
        else:
            self.book[level] = int(entry["271"]), int(entry["346"])

    def _note_trade(self, number: int, corrects: str | None, entry: Fields) -> None:
        flags = entry["58"].split()
        if corrects is None and (_CANCELLATION in flags or _AMENDMENT in flags):
            raise Contradiction(f"a correction names no trade: {entry}")
        if corrects is not None and _CANCELLATION in flags:
            self.trades.pop(int(corrects), None)  # it may be from before the subscription
            self.named_trades.add(int(corrects))
        else:
            self.trades[number] = parse_decimal(entry["270"]), int(entry["271"])
            self.named_trades.add(number)

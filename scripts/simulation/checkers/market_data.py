"""Every subscriber's book, rebuilt from the FIX text that it was sent."""

import re

from scripts.simulation.checkers.base import Checker, Outgoing
from venue.engine.events import Event
from venue.engine.records import CONTINUOUS
from venue.engine.state import Listing
from venue.engine.trading.depth import public_book
from venue.gateway.market_data.entries import MAX_LEVELS
from venue.gateway.presence import Watch
from venue.journal.records import Record
from venue.market.units import parse_decimal

Book = dict[tuple[str, int], tuple[int, int]]
"""MDEntryType and price, to volume and number of orders."""

_SNAPSHOT_HEAD = re.compile("\x0155=([^\x01]+)")
_SNAPSHOT_LEVEL = re.compile("269=([01])\x01270=([^\x01]+)\x01271=(\\d+)\x01346=(\\d+)")
_UPDATE = re.compile("279=(.)\x01269=([01])\x0155=([^\x01]+)\x01270=([^\x01]+)(?:\x01271=(\\d+)\x01346=(\\d+))?")
_NEW, _DELETE = "0", "2"


class MarketDataRebuildsBook(Checker):
    def __init__(self) -> None:
        self._books: dict[str, dict[tuple[str, str], Book]] = {}  # by symbol, then CompID and MDReqID
        self._changed: list[Listing] = []

    def after_command(self, events: list[Event]) -> None:
        self._changed += self.hub.engine.changed

    def after_record(self, record: Record, sent: Outgoing) -> None:
        for comp_id, texts in sent.items():
            for text in texts:
                if text[3] in "WX":
                    self._read((comp_id, text[9 : text.index("\x01", 9)]), text)
        for symbol in self._books.keys() & {listing.symbol for listing in self._changed}:
            self._compare(symbol)
        self._changed.clear()

    def audit(self) -> None:
        for symbol in list(self._books):
            self._compare(symbol)

    def _read(self, subscription: tuple[str, str], text: str) -> None:
        if text[3] == "W":
            self._books.setdefault(_SNAPSHOT_HEAD.findall(text)[0], {})[subscription] = {
                (side, parse_decimal(price)): (int(volume), int(count))
                for side, price, volume, count in _SNAPSHOT_LEVEL.findall(text)
            }
            return
        for action, side, symbol, price, volume, count in _UPDATE.findall(text):
            book, level = self._books[symbol][subscription], (side, parse_decimal(price))
            if (level in book) == (action == _NEW):
                self.fail(f"{subscription} cannot apply action {action} at {price} in {symbol}")
            if action == _DELETE:
                del book[level]
            else:
                book[level] = int(volume), int(count)

    def _compare(self, symbol: str) -> None:
        books, listing = self._books[symbol], self.state.listings.get(symbol)
        for (comp_id, request_id), book in list(books.items()):
            presence = self.hub.peers.by_comp_id[comp_id].presence
            watch = presence.watches.get(request_id) if presence else None
            if listing is None or watch is None or symbol not in watch.symbols:
                del books[comp_id, request_id]
            elif book != (expected := _engines_book(listing, watch)):
                self.fail(f"{comp_id} sees {book} in {symbol}, and the engine has {expected}")
        if not books:
            del self._books[symbol]


def _engines_book(listing: Listing, watch: Watch) -> Book:
    """Straight from the queues, unless there are implied or indicative prices to show."""
    depth = watch.depth or MAX_LEVELS
    if listing.phase is CONTINUOUS and not listing.routes:
        ladders = listing.bids, listing.offers
        sides = [{one.price: (one.volume, one.count) for one in list(side.levels())[:depth]} for side in ladders]
    else:
        sides = list(public_book(listing, depth))
    shown = [(kind, side) for kind, side in zip("01", sides, strict=True) if kind in watch.entry_types]
    return {(kind, price): level for kind, side in shown for price, level in side.items()}

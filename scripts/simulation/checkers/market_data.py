"""Every subscriber, incremental or full-refresh, agrees with the engine from the FIX text that it was sent."""

from scripts.simulation.checkers.base import Checker, Outgoing
from scripts.simulation.readers.fields import Contradiction, message_type, read_entries, read_fields
from scripts.simulation.readers.screen import Book, Screen
from venue.engine.books.depth import public_book
from venue.engine.state import Listing
from venue.engine.terms.contract_day import CONTINUOUS
from venue.engine.terms.events import Event, Published
from venue.engine.terms.trade import Trade, TradeType
from venue.gateway.logon_state import Subscription
from venue.gateway.market_data.entries import MAX_LEVELS
from venue.journal.records import LoggedOff, Messages, Record

SubscriptionKey = tuple[str, str]
"""CompID and MDReqID."""


class _Subscribers(Checker):
    def __init__(self) -> None:
        self._screens: dict[str, dict[SubscriptionKey, Screen]] = {}  # by symbol

    def _read(self, sent: Outgoing) -> set[str]:
        """Returns the symbols that the messages were about."""
        symbols = set()
        for comp_id, texts in sent.items():
            for text in texts:
                if (kind := message_type(text)) in ("W", "X"):
                    try:
                        symbols |= self._read_message(comp_id, kind, text)
                    except Contradiction as contradiction:
                        self.fail(f"{comp_id}: {contradiction}, in {text!r}")
        return symbols

    def _read_message(self, comp_id: str, kind: str, text: str) -> set[str]:
        head = read_fields(text.partition("\x01268=")[0])
        subscription = comp_id, head["262"]
        if kind == "W":
            screen = self._screens.setdefault(head["55"], {}).setdefault(subscription, Screen())
            screen.refresh(read_entries(text, "269"))
            return {head["55"]}
        entries = read_entries(text, "279")
        for entry in entries:
            self._screens[entry["55"]][subscription].update(entry)
        return {entry["55"] for entry in entries}

    def _forget_ended(self, record: Record) -> None:
        """At once, since the next subscription may have the same MDReqID."""
        entry = record.entry
        if isinstance(entry, LoggedOff) or (isinstance(entry, Messages) and message_type(entry.texts[0]) == "V"):
            for symbol in list(self._screens):
                self._watching(symbol)

    def _watching(self, symbol: str) -> list[tuple[SubscriptionKey, Screen, Subscription]]:
        """Forgets the subscriptions that have ended."""
        screens, watching = self._screens.get(symbol, {}), []
        for (comp_id, request_id), screen in list(screens.items()):
            logon_state = self.adapter.peers.by_comp_id[comp_id].logon_state
            watch = logon_state.subscriptions.get(request_id) if logon_state else None
            if symbol in self.state.listings and watch is not None and symbol in watch.symbols:
                watching.append(((comp_id, request_id), screen, watch))
            else:
                del screens[comp_id, request_id]
        if not screens:
            self._screens.pop(symbol, None)
        return watching


class MarketDataRebuildsBook(_Subscribers):
    def __init__(self) -> None:
        super().__init__()
        self._changed: set[str] = set()

    def after_command(self, events: list[Event]) -> None:
        self._changed.update(listing.symbol for listing in self.adapter.engine.changed)

    def after_record(self, record: Record, sent: Outgoing) -> None:
        for symbol in sorted(self._read(sent) | self._changed):
            self._compare(symbol)
        self._changed.clear()
        self._forget_ended(record)

    def audit(self) -> None:
        for symbol in list(self._screens):
            self._compare(symbol)

    def _compare(self, symbol: str) -> None:
        for (comp_id, _), screen, watch in self._watching(symbol):
            if screen.book != (expected := _engines_book(self.state.listings[symbol], watch)):
                self.fail(f"{comp_id} sees {screen.book} in {symbol}, and the engine has {expected}")


class MarketDataRebuildsTrades(_Subscribers):
    """A subscriber has each standing trade that was published while it listened, and no trade that does not stand."""

    def __init__(self) -> None:
        super().__init__()
        self._standing: dict[int, Trade] = {}  # as far as the market may know
        self._changed: dict[str, set[int]] = {}  # in this record, by symbol

    def after_command(self, events: list[Event]) -> None:
        for trade in (event.trade for event in events if type(event) is Published):
            if trade.type is TradeType.REVERSAL:
                self._standing.pop(trade.corrects, None)
            else:
                self._standing[trade.id] = trade
            number = trade.corrects if trade.type is TradeType.REVERSAL else trade.id
            self._changed.setdefault(trade.symbol, set()).add(number)

    def after_record(self, record: Record, sent: Outgoing) -> None:
        listening = {screen for symbol in self._changed for screen in self._screens.get(symbol, {}).values()}
        for symbol in sorted(self._read(sent) | self._changed.keys()):
            for subscription, screen, watch in self._watching(symbol):
                is_owed = screen in listening and "2" in watch.entry_types
                for number in screen.named_trades | (self._changed[symbol] if is_owed else set()):
                    trade, seen = self._standing.get(number), screen.trades.get(number)
                    if seen != (trade and (trade.price, trade.quantity)) or (trade and trade.symbol != symbol):
                        self.fail(f"{subscription} has {seen} as trade {number} in {symbol}; the engine has {trade}")
                screen.named_trades.clear()
        self._changed.clear()
        self._forget_ended(record)


def _engines_book(listing: Listing, watch: Subscription) -> Book:
    """Straight from the queues, unless there are implied or indicative prices to show."""
    depth = watch.depth or MAX_LEVELS
    if listing.phase is CONTINUOUS and not listing.implied.combinations:
        ladders = listing.book.bids, listing.book.offers
        sides = [{one.price: (one.volume, one.count) for one in list(side.levels())[:depth]} for side in ladders]
    else:
        sides = list(public_book(listing, depth))
    shown = [(kind, side) for kind, side in zip("01", sides, strict=True) if kind in watch.entry_types]
    return {(kind, price): level for kind, side in shown for price, level in side.items()}

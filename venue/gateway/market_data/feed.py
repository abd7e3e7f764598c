"""Market data: a snapshot, then what changed. An update is encoded once, however many subscribers share it."""

from typing import Final

from venue.engine.records import Trade
from venue.engine.state import Listing, State
from venue.engine.trades import public_flags
from venue.engine.trading.depth import Depth, public_book
from venue.fix import tag
from venue.fix.wire import Field, join, timestamp
from venue.gateway import codes
from venue.gateway.peers import Peer
from venue.gateway.presence import Watch
from venue.market.units import decimal

MAX_LEVELS: Final = 1000
ENTRY_TYPES: Final = "01245678BC"
_DEFERRAL_REASONS: Final = {"LRGS": 6, "SIZE": 8}
_TRADE: Final = "2"
_NEW: Final = 0
_CHANGE: Final = 1
_DELETE: Final = 2


class _Picture:
    """All that one kind of subscriber sees of a contract."""

    def __init__(self, listing: Listing, watch: Watch) -> None:
        types = watch.entry_types
        bids, offers = public_book(listing, watch.depth or MAX_LEVELS) if "0" in types or "1" in types else ({}, {})
        self.sides: dict[str, Depth] = {kind: side for kind, side in (("0", bids), ("1", offers)) if kind in types}
        day = listing.day
        prices = (("4", day.open), ("5", day.close), ("6", day.previous_close), ("7", day.high), ("8", day.low))
        self.figures = {
            kind: f"270={decimal(price)}\x01" for kind, price in prices if kind in types and price is not None
        }
        self.figures |= {
            kind: f"271={size}\x01" for kind, size in (("B", day.volume), ("C", day.open_interest)) if kind in types
        }


class _View:
    def __init__(self, listing: Listing, watch: Watch) -> None:
        self.watch = watch
        self.picture = _Picture(listing, watch)
        self.subscribers: dict[tuple[str, str], Peer] = {}  # by CompID and MDReqID


class Feed:
    def __init__(self, state: State) -> None:
        self._state = state
        self.views: dict[str, dict[Watch, _View]] = {}  # by symbol
        self._trades: dict[str, list[Trade]] = {}

    def subscribe(self, peer: Peer, request_id: str, watch: Watch) -> None:
        shape = _shape(watch)
        for symbol in watch.symbols:
            if symbol in self._state.listings:
                views = self.views.setdefault(symbol, {})
                if shape not in views:
                    views[shape] = _View(self._state.listings[symbol], shape)
                views[shape].subscribers[peer.comp_id, request_id] = peer

    def unsubscribe(self, peer: Peer, request_id: str, watch: Watch) -> None:
        shape = _shape(watch)
        for symbol in watch.symbols:
            views = self.views.get(symbol, {})
            if shape in views:
                views[shape].subscribers.pop((peer.comp_id, request_id), None)
                if not views[shape].subscribers:
                    del views[shape]
                if not views:
                    del self.views[symbol]

    def subscribers(self, symbol: str) -> list[Peer]:
        return [peer for view in self.views.get(symbol, {}).values() for peer in view.subscribers.values()]

    def send_snapshot(self, peer: Peer, request_id: str, listing: Listing, watch: Watch) -> None:
        self._send_full(peer, request_id, self._full(listing, watch, _Picture(listing, watch)))

    def add_trade(self, trade: Trade) -> None:
        if trade.symbol in self.views:
            self._trades.setdefault(trade.symbol, []).append(trade)

    def flush(self, changed: list[Listing]) -> None:
        for listing in changed:
            for view in self.views.get(listing.symbol, {}).values():
                self._update(
                    listing, view, self._trades.get(listing.symbol, []) if _TRADE in view.watch.entry_types else []
                )
        self._trades.clear()

    def _update(self, listing: Listing, view: _View, trades: list[Trade]) -> None:
        before, view.picture = view.picture, _Picture(listing, view.watch)
        changes = _changes(listing.symbol, before, view.picture)
        if not (changes or trades):
            return
        if view.watch.full_refresh:
            body = self._full(listing, view.watch, view.picture)
            for (_, request_id), peer in view.subscribers.items():
                self._send_full(peer, request_id, body)
            return
        bodies: dict[bool, str] = {}
        for (_, request_id), peer in view.subscribers.items():
            later_tags = bool(trades) and peer.takes_later_tags()
            if later_tags not in bodies:
                entries = [_trade_update(listing, trade, later_tags) for trade in trades] + changes
                bodies[later_tags] = f"268={len(entries)}\x01{''.join(entries)}"
            peer.send_text(f"35=X\x01262={request_id}\x01{bodies[later_tags]}")

    def _full(self, listing: Listing, watch: Watch, picture: _Picture) -> str:
        entries = [
            f"269={kind}\x01{_level(price, *level)}"
            for kind, side in picture.sides.items()
            for price, level in side.items()
        ]
        last = next((trade for trade in reversed(listing.trades) if trade.sets_last), None)
        if last is not None and _TRADE in watch.entry_types:
            entries.append(f"269=2\x01270={decimal(last.price)}\x01271={last.quantity}\x01{_when(last, 3)}")
        entries += [f"269={kind}\x01{figure}" for kind, figure in picture.figures.items()]
        return f"55={listing.symbol}\x01268={len(entries)}\x01{''.join(entries)}"

    def _send_full(self, peer: Peer, request_id: str, body: str) -> None:
        updated = f"779={timestamp(self._state.now)}\x01" if peer.is_fixt else ""
        peer.send_text(f"35=W\x01262={request_id}\x01{updated}{body}")


def _shape(watch: Watch) -> Watch:
    return Watch((), watch.depth, watch.entry_types, watch.full_refresh)


def _level(price: int, volume: int, count: int) -> str:
    return f"270={decimal(price)}\x01271={volume}\x01346={count}\x01"


def _changes(symbol: str, before: _Picture, after: _Picture) -> list[str]:
    """Deletions come first, so a subscriber's book is never crossed or too deep on the way."""
    gone: list[tuple[int, str, str]] = []
    current: list[tuple[int, str, str]] = []
    for kind, side in after.sides.items():
        old = before.sides[kind]
        if old != side:
            gone += [(_DELETE, kind, f"270={decimal(price)}\x01") for price in old if price not in side]
            for price, level in side.items():
                if old.get(price) != level:
                    current.append((_CHANGE if price in old else _NEW, kind, _level(price, *level)))
    gone += [(_DELETE, kind, "") for kind in before.figures if kind not in after.figures]
    for kind, figure in after.figures.items():
        if before.figures.get(kind) != figure:
            current.append((_CHANGE if kind in before.figures else _NEW, kind, figure))
    return [f"279={action}\x01269={kind}\x0155={symbol}\x01{rest}" for action, kind, rest in gone + current]


def _when(trade: Trade, digits: int) -> str:
    day, _, time = timestamp(trade.time, digits).partition("-")
    return f"272={day}\x01273={time}\x01"


def _trade_update(listing: Listing, trade: Trade, later_tags: bool) -> str:
    fields: list[Field] = [
        (tag.MDUpdateAction, _NEW),
        (tag.MDEntryType, _TRADE),
        (tag.MDEntryID, trade.id),
        (tag.Symbol, trade.symbol),
    ]
    fields += [
        (tag.MDEntryPx, decimal(trade.price)),
        (tag.Currency, listing.product.currency),
        (tag.MDEntrySize, trade.quantity),
    ]
    flags = public_flags(trade, bool(listing.legs))
    text = join(fields) + _when(trade, 6 if later_tags else 3)
    if later_tags:
        text += f"828={int(trade.type in codes.BLOCK_TRADE_TYPES)}\x01"
        for flag in _DEFERRAL_REASONS.keys() & flags:
            text += f"2668=1\x012669=1\x012670={_DEFERRAL_REASONS[flag]}\x01"
        text += f"1003={trade.id}\x01"
    return f"{text}58={' '.join([trade.type.value, *flags])}\x01"

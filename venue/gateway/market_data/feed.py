"""Market data: a snapshot, then what changed. An update is encoded once, however many subscribers share it."""

from typing import Final

from venue.engine.state import Listing, State
from venue.engine.terms.trade import Trade
from venue.engine.trading.trades import standing_in
from venue.fix.wire import timestamp
from venue.fix.writing import fields, group, template
from venue.gateway.logon_state import Subscription
from venue.gateway.market_data import entries
from venue.gateway.market_data.entries import TRADE, MarketImage
from venue.gateway.peers import Peer
from venue.market.model import Family

_INCREMENTAL: Final = template("MsgType=X")
_FULL: Final = template("MsgType=W")
_REQUEST_ID: Final = template("MDReqID")


class _View:
    def __init__(self, listing: Listing, subscription: Subscription) -> None:
        self.subscription = subscription
        self.image = MarketImage(listing, subscription)
        # By CompID and MDReqID, each with the fields that start its messages.
        self.subscribers: dict[tuple[str, str], tuple[Peer, str]] = {}


class Feed:
    def __init__(self, state: State) -> None:
        self._state = state
        self.views: dict[str, dict[Subscription, _View]] = {}  # by symbol
        self._changed: dict[str, Listing] = {}
        self._trades: dict[str, list[Trade]] = {}

    def subscribe(self, peer: Peer, request_id: str, subscription: Subscription) -> None:
        shape, subscriber = _shape(subscription), (peer, subscription.route + _REQUEST_ID % request_id)
        for symbol in subscription.symbols:
            if symbol in self._state.listings:
                views = self.views.setdefault(symbol, {})
                if shape not in views:
                    views[shape] = _View(self._state.listings[symbol], shape)
                views[shape].subscribers[peer.comp_id, request_id] = subscriber

    def unsubscribe(self, peer: Peer, request_id: str, subscription: Subscription) -> None:
        shape = _shape(subscription)
        for symbol in subscription.symbols:
            views = self.views.get(symbol, {})
            if shape in views:
                views[shape].subscribers.pop((peer.comp_id, request_id), None)
                if not views[shape].subscribers:
                    del views[shape]
                if not views:
                    del self.views[symbol]

    def carry_on_from(self, earlier: "Feed") -> None:
        """Subscribers have seen the earlier feed's images, so the next update must be measured from those."""
        for symbol, views in self.views.items():
            for shape, view in views.items():
                if seen := earlier.views.get(symbol, {}).get(shape):
                    view.image = seen.image
            self._state.touch(self._state.listings[symbol])

    def subscribers(self, symbol: str) -> list[Peer]:
        return [peer for view in self.views.get(symbol, {}).values() for peer, _ in view.subscribers.values()]

    def send_snapshot(self, peer: Peer, request_id: str, listing: Listing, subscription: Subscription) -> None:
        subscriber = peer, subscription.route + _REQUEST_ID % request_id
        self._send_full([subscriber], listing, subscription, MarketImage(listing, subscription), [])

    def add_trade(self, trade: Trade) -> None:
        if trade.symbol in self.views:
            self._trades.setdefault(trade.symbol, []).append(trade)

    def note_changes(self, changed: list[Listing]) -> None:
        for listing in changed:
            self._changed[listing.symbol] = listing

    def flush(self) -> None:
        for listing in self._changed.values():
            for view in self.views.get(listing.symbol, {}).values():
                trades = self._trades.get(listing.symbol, []) if TRADE in view.subscription.entry_types else []
                self._update(listing, view, trades)
        self._changed.clear()
        self._trades.clear()

    def _update(self, listing: Listing, view: _View, trades: list[Trade]) -> None:
        before, view.image = view.image, MarketImage(listing, view.subscription)
        changes = entries.changes(listing.symbol, before, view.image)
        if not (changes or trades):
            return
        if view.subscription.full_refresh:
            self._send_full(list(view.subscribers.values()), listing, view.subscription, view.image, trades)
            return
        body = _incremental(listing, trades, changes, False)
        later_body = _incremental(listing, trades, changes, True) if trades else body
        for peer, head in view.subscribers.values():
            peer.send_text(f"{_INCREMENTAL}{head}{later_body if trades and peer.takes_later_tags() else body}")

    def _send_full(
        self,
        subscribers: list[tuple[Peer, str]],
        listing: Listing,
        subscription: Subscription,
        image: MarketImage,
        new: list[Trade],
    ) -> None:
        """It has the trades that are new to the subscriber, and last of all the one that gave the last price."""
        last = self._last_trade(listing) if TRADE in subscription.entry_types else None
        trades = new if last is None else [*[trade for trade in new if trade.id != last.id], last]
        bodies: dict[bool, str] = {}
        for peer, head in subscribers:
            if peer.is_fixt not in bodies:
                told = [entries.trade_entry(listing, trade, peer.is_fixt) for trade in trades]
                updated = timestamp(self._state.now) if peer.is_fixt else None
                contract = fields(LastUpdateTime=updated, Symbol=listing.symbol)
                bodies[peer.is_fixt] = contract + group("NoMDEntries", entries.whole(image, told))
            peer.send_text(f"{_FULL}{head}{bodies[peer.is_fixt]}")

    def _last_trade(self, listing: Listing) -> Trade | None:
        """xRolling on stocks has no book to set a last price, so it shows its latest public trade."""
        state = self._state
        if listing.product.family is not Family.XROLLING_STOCK:
            return listing.last_trade
        public = [trade for trade in reversed(standing_in(state, listing)) if trade.id not in state.ledger.deferred]
        return next((trade for trade in public if (trade.first_id or trade.id) in state.trades), None)


def _incremental(listing: Listing, trades: list[Trade], changes: list[str], later_tags: bool) -> str:
    return group("NoMDEntries", [entries.trade_update(listing, trade, later_tags) for trade in trades] + changes)


def _shape(subscription: Subscription) -> Subscription:
    return Subscription((), subscription.depth, subscription.entry_types, subscription.full_refresh)

"""Requests for market data, security lists and security status."""

from venue.engine.refusal import Refusal
from venue.fix import tag
from venue.fix.wire import join
from venue.gateway import codes
from venue.gateway.hub import Hub
from venue.gateway.market_data.feed import ENTRY_TYPES, MAX_LEVELS
from venue.gateway.peers import Peer
from venue.gateway.presence import Presence, Watch
from venue.gateway.reports.contract_fields import describe, security_type
from venue.gateway.requests.fields import Fields

MAX_SUBSCRIPTIONS = 1000
MAX_WATCHED_CONTRACTS = 50_000
MAX_SUBSCRIPTIONS_A_CONTRACT = 32
LIST_FRAGMENT = 100
_SNAPSHOT, _SUBSCRIBE, _UNSUBSCRIBE = "snapshot", "subscribe", "unsubscribe"
_SUBSCRIPTION_TYPES = {"0": _SNAPSHOT, "1": _SUBSCRIBE, "2": _UNSUBSCRIBE}
_MARKET_DATA_REJECT_REASONS = {"UnknownSymbol": 0, "DuplicateId": 1, "TooMany": 2, "Throttle": 2, "BadEntryType": 8}


def market_data(hub: Hub, peer: Peer, request: Fields) -> None:
    request_id, kind = request.text(tag.MDReqID), request.choice(tag.SubscriptionRequestType, _SUBSCRIPTION_TYPES)
    watches = _presence(peer).watches
    if kind is _UNSUBSCRIBE:
        if request_id not in watches:
            raise Refusal("UnknownId", f"there is no subscription {request_id}")
        hub.feed.unsubscribe(peer, request_id, watches.pop(request_id))
        return
    watch = _read_watch(hub, request)
    if kind is _SUBSCRIBE:
        _check_room(request_id, list(watches))
        if sum(len(other.symbols) for other in [watch, *watches.values()]) > MAX_WATCHED_CONTRACTS:
            raise Refusal("TooMany", f"a connection can watch {MAX_WATCHED_CONTRACTS} contracts")
        if any(hub.feed.subscribers(symbol).count(peer) >= MAX_SUBSCRIPTIONS_A_CONTRACT for symbol in watch.symbols):
            raise Refusal("TooMany", f"a connection can subscribe to one contract {MAX_SUBSCRIPTIONS_A_CONTRACT} times")
        watches[request_id] = watch
        hub.feed.subscribe(peer, request_id, watch)
    for symbol in watch.symbols:
        hub.feed.send_snapshot(peer, request_id, hub.state.listings[symbol], watch)


def refuse_market_data(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "Y",
        (tag.MDReqID, request.get(tag.MDReqID)),
        (tag.MDReqRejReason, _MARKET_DATA_REJECT_REASONS.get(codes.code_of(reason))),
        (tag.Text, reason),
    )


def security_list(hub: Hub, peer: Peer, request: Fields) -> None:
    request_id, number = (
        request.text(tag.SecurityReqID),
        request.choice(tag.SecurityListRequestType, {"0": "55", "1": "167", "4": ""}),
    )
    listings = hub.state.select(request.text(number) if number == "55" else "")
    if number == "167":
        listings = [listing for listing in listings if security_type(listing) == request.text(number)]
    if not listings:
        raise Refusal("UnknownSymbol", "no contract matches")
    for start in range(0, len(listings), LIST_FRAGMENT):
        fragment = listings[start : start + LIST_FRAGMENT]
        is_last = "Y" if start + LIST_FRAGMENT >= len(listings) else "N"
        head = (
            (tag.SecurityReqID, request_id),
            (tag.SecurityResponseID, hub.reports.next_id()),
            (tag.SecurityRequestResult, 0),
            (tag.TotNoRelatedSym, len(listings)),
            (tag.LastFragment, is_last),
        )
        contracts = "".join(describe(peer, listing) for listing in fragment)
        peer.send_text(f"35=y\x01{join(head)}146={len(fragment)}\x01{contracts}")


def refuse_security_list(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    result = 2 if codes.code_of(reason) == "UnknownSymbol" else 1
    # FIX 4.4 has no Text outside the list's entries.
    why = (tag.NoRelatedSym, 1), (tag.Symbol, request.get(tag.Symbol) or "[N/A]"), (tag.Text, reason)
    peer.send(
        "y",
        (tag.SecurityReqID, request.get(tag.SecurityReqID)),
        (tag.SecurityResponseID, hub.reports.next_id()),
        (tag.SecurityRequestResult, result),
        (tag.TotNoRelatedSym, 0),
        (tag.LastFragment, "Y"),
        *why,
    )


def security_status(hub: Hub, peer: Peer, request: Fields) -> None:
    request_id, kind = (
        request.text(tag.SecurityStatusReqID),
        request.choice(tag.SubscriptionRequestType, _SUBSCRIPTION_TYPES),
    )
    watches = _presence(peer).status_watches
    if kind is _UNSUBSCRIBE:
        if watches.pop(request_id, None) is None:
            raise Refusal("UnknownId", f"there is no subscription {request_id}")
        return
    scope = request.optional(tag.Symbol).removeprefix("[N/A]")
    listings = hub.state.select(scope)
    if kind is _SUBSCRIBE:
        _check_room(request_id, list(watches))
        watches[request_id] = scope
        hub.peers.status_watchers[peer] = None
    for listing in listings:
        hub.send_status(peer, request_id, listing.symbol, listing.phase, asked=True)


def refuse_security_status(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "f",
        (tag.SecurityStatusReqID, request.get(tag.SecurityStatusReqID)),
        (tag.Symbol, request.get(tag.Symbol) or "[N/A]"),
        (tag.SecurityTradingStatus, 20),
        (tag.Text, reason),
    )


def _read_watch(hub: Hub, request: Fields) -> Watch:
    types = {entry.get(tag.MDEntryType) for entry in request.group(tag.NoMDEntryTypes)} or set("012")
    if unknown := types - set(ENTRY_TYPES):
        raise Refusal("BadEntryType", f"MDEntryType(269) {min(unknown)[:8]} is none of {', '.join(ENTRY_TYPES)}")
    scopes = dict.fromkeys(entry.text(tag.Symbol) for entry in request.group(tag.NoRelatedSym))
    symbols = tuple(dict.fromkeys(listing.symbol for scope in scopes for listing in hub.state.select(scope)))
    if not symbols:
        raise Refusal("UnknownSymbol", "NoRelatedSym(146) names no listed contract")
    if request.get(tag.AggregatedBook) == "N":
        raise Refusal("Unsupported", "books are aggregated by price")
    full_refresh = request.choice(tag.MDUpdateType, {"0": True, "1": False}, "1")
    return Watch(symbols, min(request.count(tag.MarketDepth, 0), MAX_LEVELS), "".join(sorted(types)), full_refresh)


def _check_room(request_id: str, subscriptions: list[str]) -> None:
    if request_id in subscriptions:
        raise Refusal("DuplicateId", f"{request_id} is already a subscription")
    if len(subscriptions) >= MAX_SUBSCRIPTIONS:
        raise Refusal("TooMany", f"a connection can hold {MAX_SUBSCRIPTIONS} subscriptions")


def _presence(peer: Peer) -> Presence:
    assert peer.presence is not None, "only a connection that is logged on can send"
    return peer.presence

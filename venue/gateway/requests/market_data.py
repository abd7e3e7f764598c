"""Requests for market data, security lists and security status."""

from venue.engine.day import directory
from venue.engine.terms.events import PhaseChanged
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.writing import NOT_APPLICABLE, fields, group
from venue.gateway import codes
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.logon_state import LogonState, Subscription
from venue.gateway.market_data import status
from venue.gateway.market_data.entries import ENTRY_TYPES, MAX_LEVELS
from venue.gateway.peers import Peer
from venue.gateway.reports.contract_fields import describe, security_type
from venue.gateway.requests import contracts
from venue.gateway.requests.fields import Fields

MAX_SUBSCRIPTIONS = 1000
MAX_WATCHED_CONTRACTS = 50_000
MAX_SUBSCRIPTIONS_A_CONTRACT = 32
LIST_FRAGMENT = 100
_SNAPSHOT, _SUBSCRIBE, _UNSUBSCRIBE = "snapshot", "subscribe", "unsubscribe"
_SUBSCRIPTION_TYPES = {"0": _SNAPSHOT, "1": _SUBSCRIBE, "2": _UNSUBSCRIBE}
_MARKET_DATA_REJECT_REASONS = {
    "UnknownSymbol": 0,
    "WrongPartition": 0,
    "DuplicateId": 1,
    "TooMany": 2,
    "Throttle": 2,
    "BadEntryType": 8,
}


def market_data(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    request_id, kind = request.text(tag.MDReqID), request.choice(tag.SubscriptionRequestType, _SUBSCRIPTION_TYPES)
    watches = _presence(peer).subscriptions
    if kind is _UNSUBSCRIBE:
        if request_id not in watches:
            raise Refusal("UnknownId", f"there is no subscription {request_id}")
        adapter.feed.unsubscribe(peer, request_id, watches.pop(request_id))
        return
    subscription, refusals = _read_watch(adapter, request)
    if kind is _SUBSCRIBE:
        _check_room(request_id, list(watches))
        if sum(len(other.symbols) for other in [subscription, *watches.values()]) > MAX_WATCHED_CONTRACTS:
            raise Refusal("TooMany", f"a connection can watch {MAX_WATCHED_CONTRACTS} contracts")
        if any(
            adapter.feed.subscribers(symbol).count(peer) >= MAX_SUBSCRIPTIONS_A_CONTRACT
            for symbol in subscription.symbols
        ):
            raise Refusal("TooMany", f"a connection can subscribe to one contract {MAX_SUBSCRIPTIONS_A_CONTRACT} times")
        watches[request_id] = subscription
        adapter.feed.subscribe(peer, request_id, subscription)
    for refusal in refusals:
        refuse_market_data(adapter, peer, request, f"{refusal}; the other entries are served")
    for symbol in subscription.symbols:
        adapter.feed.send_snapshot(peer, request_id, adapter.state.listings[symbol], subscription)


def refuse_market_data(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "Y",
        MDReqID=request.get(tag.MDReqID),
        MDReqRejReason=_MARKET_DATA_REJECT_REASONS.get(codes.code_of(reason)),
        Text=reason,
    )


def security_list(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    request_id, state = request.text(tag.SecurityReqID), adapter.state
    by = request.choice(tag.SecurityListRequestType, {"0": tag.Symbol, "1": tag.SecurityType, "4": ""})
    if by:
        listings = contracts.select_in_any_partition(state, request, request.text(by) if by == tag.Symbol else "")
    else:
        listings = state.select("") + directory.listings(state)
    here = "" if adapter.mailbox is None else adapter.mailbox.name
    if by == tag.SecurityType:
        listings = [listing for listing in listings if security_type(listing) == request.text(by)]
    if not listings:
        raise Refusal("UnknownSymbol", "no contract matches")
    for start in range(0, len(listings), LIST_FRAGMENT):
        entries = [
            describe(state.market, peer, listing, state.elsewhere.get(listing.code, here))
            for listing in listings[start : start + LIST_FRAGMENT]
        ]
        peer.send(
            "y",
            group("NoRelatedSym", entries),
            SecurityReqID=request_id,
            SecurityResponseID=adapter.reports.next_id(),
            SecurityRequestResult=0,
            TotNoRelatedSym=len(listings),
            LastFragment="Y" if start + LIST_FRAGMENT >= len(listings) else "N",
        )


def refuse_security_list(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    """FIX 4.4 has no Text outside the list's entries."""
    peer.send(
        "y",
        group("NoRelatedSym", [fields(Symbol=request.get(tag.Symbol) or NOT_APPLICABLE, Text=reason)]),
        SecurityReqID=request.get(tag.SecurityReqID),
        SecurityResponseID=adapter.reports.next_id(),
        SecurityRequestResult=2 if codes.code_of(reason) == "UnknownSymbol" else 1,
        TotNoRelatedSym=0,
        LastFragment="Y",
    )


def security_status(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    request_id, kind = (
        request.text(tag.SecurityStatusReqID),
        request.choice(tag.SubscriptionRequestType, _SUBSCRIPTION_TYPES),
    )
    watches = _presence(peer).status_subscriptions
    if kind is _UNSUBSCRIBE:
        if watches.pop(request_id, None) is None:
            raise Refusal("UnknownId", f"there is no subscription {request_id}")
        return
    scope = request.optional(tag.Symbol).removeprefix(NOT_APPLICABLE)
    listings = adapter.state.select(scope)
    if kind is _SUBSCRIBE:
        _check_room(request_id, list(watches))
        watches[request_id] = scope
        adapter.peers.status_subscribers[peer] = None
    for listing in listings:
        status.send(adapter.state, peer, request_id, PhaseChanged(listing.symbol, listing.phase), is_asked=True)


def refuse_security_status(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "f",
        SecurityStatusReqID=request.get(tag.SecurityStatusReqID),
        Symbol=request.get(tag.Symbol) or NOT_APPLICABLE,
        SecurityTradingStatus=20,
        Text=reason,
    )


def _read_watch(adapter: EngineAdapter, request: Fields) -> tuple[Subscription, list[Refusal]]:
    """With the refusals of any entries that name nothing."""
    types = {entry.get(tag.MDEntryType) for entry in request.group(tag.NoMDEntryTypes)} or set("012")
    if unknown := types - set(ENTRY_TYPES):
        raise Refusal("BadEntryType", f"MDEntryType(269) {min(unknown)[:8]} is none of {', '.join(ENTRY_TYPES)}")
    symbols: dict[str, None] = {}
    unknown_scopes = []
    entries = {tuple(entry.values.items()): entry for entry in request.group(tag.NoRelatedSym)}.values()
    contracts.check_narrowings(adapter.state, list(entries))
    for entry in entries:
        try:
            listings = contracts.select(adapter.state, entry, entry.text(tag.Symbol))
        except Refusal as refusal:
            if adapter.state.is_first_edition:
                raise
            unknown_scopes.append(refusal)
        else:
            symbols |= dict.fromkeys(listing.symbol for listing in listings)
    if not symbols:
        raise next(iter(unknown_scopes), Refusal("UnknownSymbol", "NoRelatedSym(146) names no listed contract"))
    if request.get(tag.AggregatedBook) == "N":
        raise Refusal("Unsupported", "books are aggregated by price")
    full_refresh = request.choice(tag.MDUpdateType, {"0": True, "1": False}, "1")
    depth = min(request.count(tag.MarketDepth, 0), MAX_LEVELS)
    return Subscription(tuple(symbols), depth, "".join(sorted(types)), full_refresh, request.route), unknown_scopes


def _check_room(request_id: str, subscriptions: list[str]) -> None:
    if request_id in subscriptions:
        raise Refusal("DuplicateId", f"{request_id} is already a subscription")
    if len(subscriptions) >= MAX_SUBSCRIPTIONS:
        raise Refusal("TooMany", f"a connection can hold {MAX_SUBSCRIPTIONS} subscriptions")


def _presence(peer: Peer) -> LogonState:
    assert peer.logon_state is not None, "only a connection that is logged on can send"
    return peer.logon_state

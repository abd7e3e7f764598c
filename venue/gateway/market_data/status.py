"""SecurityStatus: a contract's phase, to those who ask and at each change."""

from venue.engine.state import State
from venue.engine.terms.events import PhaseChanged
from venue.fix.wire import timestamp
from venue.gateway import codes
from venue.gateway.market_data.feed import Feed
from venue.gateway.peers import Peer, Peers


def send(state: State, peer: Peer, request_id: str, event: PhaseChanged, is_asked: bool = False) -> None:
    status, session = codes.PHASE_CODES[event.phase]
    peer.send(
        "f",
        SecurityStatusReqID=request_id,
        Symbol=event.symbol,
        UnsolicitedIndicator="N" if is_asked else "Y",
        SecurityTradingStatus=status,
        TradingSessionSubID=session,
        TransactTime=timestamp(state.now),
        Text=f"{event.symbol} is {event.phase.value}{'; ' if event.reason else ''}{event.reason}",
    )


def announce(state: State, peers: Peers, feed: Feed, event: PhaseChanged) -> None:
    """Goes to the contract's status subscribers, and to those who take its market data."""
    listing = state.listings[event.symbol]
    audience = dict.fromkeys(feed.subscribers(event.symbol), "")
    for peer in peers.status_subscribers:
        for request_id, scope in peer.logon_state.status_subscriptions.items() if peer.logon_state else ():
            if listing.is_in(scope) and not listing.is_private():
                audience[peer] = request_id
    for peer, request_id in audience.items():
        send(state, peer, request_id, event)

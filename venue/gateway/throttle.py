"""A limit on a connection's messages in any second of the wall clock."""

from bisect import bisect_right

from venue.engine.refusal import Refusal
from venue.gateway.peers import Peer
from venue.gateway.request import Fields
from venue.market.units import SECOND

# Whatever takes risk off the market always gets through.
_FREE_TYPES = frozenset(["F", "q", "Z", "DH", "j"])


def check(peer: Peer, request: Fields, wall_time: int) -> None:
    kind, line = request.get("35"), request.get("58").lower().split()
    if peer.presence is None or kind in _FREE_TYPES or (kind == "UA" and (line == ["clock"] or line[:1] == ["kill"])):
        return
    recent, limit = peer.presence.recent_messages, peer.connection.throttle_per_s
    if recent and recent[-1] > wall_time:
        recent.clear()  # the wall clock stepped back
    del recent[: bisect_right(recent, wall_time - SECOND)]
    if len(recent) >= limit:
        words = f"message {len(recent) + 1} in one second is above {limit}, the limit for {peer.comp_id}"
        raise Refusal("Throttle", f"{words}; cancels and kills still pass")
    recent.append(wall_time)

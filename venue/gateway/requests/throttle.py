"""Limits by the wall clock: on a connection's messages, and on the size of the answers that its queries draw."""

from bisect import bisect_right

from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.gateway.peers import Peer
from venue.gateway.requests.fields import Fields
from venue.market.units import SECOND

# Whatever takes risk off the market always gets through.
_FREE_TYPES = frozenset(["F", "q", "Z", "DH", "j"])

# A few bytes of these can ask for megabytes, and none of them changes the market.
QUERY_TYPES = frozenset(["V", "x", "e", "AF", "AD", "UA"])
_QUERY_COMMANDS = frozenset(["", "contracts", "help", "limits", "limit-changes", "xrolling-positions"])
ANSWER_BYTES_AT_ONCE = 8 << 20
ANSWER_BYTES_A_SECOND = 1 << 20


def check_query(peer: Peer, request: Fields, wall_time: int) -> None:
    verb = "".join(request.get(tag.Text).lower().replace("'", "").replace('"', "").replace("\\", "").split()[:1])
    if _owed(peer, wall_time) > ANSWER_BYTES_AT_ONCE and (request.get(tag.MsgType) != "UA" or verb in _QUERY_COMMANDS):
        allowed = f"{ANSWER_BYTES_A_SECOND >> 20} MB a second is allowed"
        raise Refusal("Throttle", f"queries drew over {ANSWER_BYTES_AT_ONCE >> 20} MB of answers; {allowed}")


def charge_query(peer: Peer, answers: list[str], wall_time: int) -> None:
    if peer.logon_state is not None:
        peer.logon_state.answer_bytes = (_owed(peer, wall_time) + sum(map(len, answers)), wall_time)


def _owed(peer: Peer, wall_time: int) -> int:
    size, since = peer.logon_state.answer_bytes if peer.logon_state else (0, 0)
    return max(size - abs(wall_time - since) * ANSWER_BYTES_A_SECOND // SECOND, 0)


def check(peer: Peer, request: Fields, wall_time: int) -> None:
    kind, line = request.get(tag.MsgType), request.get(tag.Text).lower().split()
    if (
        peer.logon_state is None
        or kind in _FREE_TYPES
        or (kind == "UA" and (line == ["clock"] or line[:1] == ["kill"]))
    ):
        return
    recent, limit = peer.logon_state.recent_messages, peer.connection.throttle_per_s
    if recent and recent[-1] > wall_time:
        recent.clear()  # the wall clock stepped back
    del recent[: bisect_right(recent, wall_time - SECOND)]
    if len(recent) >= limit:
        words = f"message {len(recent) + 1} in one second is above {limit}, the limit for {peer.comp_id}"
        raise Refusal("Throttle", f"{words}; cancels and kills still pass")
    recent.append(wall_time)

"""Command lines (UA), party actions (DH), and what the venue does not read."""

from venue.engine.commands import Kill, Reinstate
from venue.engine.refusal import Refusal
from venue.gateway.desk.interpreter import run_line
from venue.gateway.hub import Hub
from venue.gateway.peers import Peer
from venue.gateway.request import Fields

_ACTIONS: dict[str, type[Kill] | type[Reinstate]] = {"0": Kill, "1": Kill, "2": Reinstate}
_MEMBER, _TRADER = "1", "12"


def command(hub: Hub, peer: Peer, request: Fields) -> None:
    peer.send("UB", (11, request.text("11")), (20001, "Y"), (58, run_line(hub, peer.connection, request.get("58"))))


def refuse_command(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send("UB", (11, request.get("11")), (20001, "N"), (58, reason))


def party_action(hub: Hub, peer: Peer, request: Fields) -> None:
    parties = {party.get("452"): party.text("448") for party in request.group("453")}
    if _MEMBER not in parties or parties.keys() - {_MEMBER, _TRADER} or len(parties) < len(request.group("453")):
        raise Refusal("BadField", "Parties(453) names one member, with role 1, and at most one trader, with role 12")
    hub.run(request.choice("2329", _ACTIONS)(peer.connection, parties[_MEMBER], parties.get(_TRADER, "")))
    _party_action_report(hub, peer, request, 1, "done")


def refuse_party_action(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    _party_action_report(hub, peer, request, 2, reason)


def unsupported(hub: Hub, peer: Peer, request: Fields) -> None:
    why = request.get("58") or f"Unsupported: the venue does not take messages of type {request.get('372')}"
    peer.send("j", (45, request.get("34")), (372, request.get("372")), (380, 3), (58, why))


def refuse_message(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send("j", (45, request.get("34")), (372, request.get("35")), (379, request.get("23")), (380, 0), (58, reason))


def ignore(hub: Hub, peer: Peer, request: Fields) -> None:
    """Answering a reject with a reject could go on for ever."""


def _party_action_report(hub: Hub, peer: Peer, request: Fields, response: int, words: str) -> None:
    parties = [party for party in request.group("453") if party.get("448")]
    echoed = [(tag, party.get(str(tag))) for party in parties for tag in (448, 447, 452)]
    ids = (2328, request.get("2328")), (2331, hub.reports.next_id()), (2329, request.get("2329"))
    peer.send("DI", *ids, (2332, response), (453, len(parties) or None), *echoed, (60, hub.reports.stamp), (58, words))

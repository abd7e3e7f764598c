"""Command lines (UA), party actions (DH), and what the venue does not read."""

from venue.engine.terms.commands import Kill, Reinstate
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.writing import fields, group
from venue.gateway.command_language.interpreter import run_line
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.reload_request import ReloadAsked, ReloadRequest
from venue.gateway.requests.fields import Fields

_ACTIONS: dict[str, type[Kill] | type[Reinstate]] = {"0": Kill, "1": Kill, "2": Reinstate}
_MEMBER, _TRADER = "1", "12"


def command(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    client_id = request.text(tag.ClOrdID)
    try:
        peer.send("UB", ClOrdID=client_id, Done="Y", Text=run_line(adapter, peer.connection, request.get(tag.Text)))
    except ReloadAsked as asked:
        name = peer.comp_id
        adapter.reload_requests.append(ReloadRequest(asked.is_preview, name, name, client_id, request.route))


def refuse_command(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    peer.send("UB", ClOrdID=request.get(tag.ClOrdID), Done="N", Text=reason)


def party_action(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    parties = {party.get(tag.PartyRole): party.text(tag.PartyID) for party in request.group(tag.NoPartyIDs)}
    if (
        _MEMBER not in parties
        or parties.keys() - {_MEMBER, _TRADER}
        or len(parties) < len(request.group(tag.NoPartyIDs))
    ):
        raise Refusal("BadField", "Parties(453) names one member, with role 1, and at most one trader, with role 12")
    adapter.run(
        request.choice(tag.PartyActionType, _ACTIONS)(peer.connection, parties[_MEMBER], parties.get(_TRADER, ""))
    )
    _party_action_report(adapter, peer, request, 1, "done")


def refuse_party_action(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    _party_action_report(adapter, peer, request, 2, reason)


def unsupported(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    why = (
        request.get(tag.Text) or f"Unsupported: the venue does not take messages of type {request.get(tag.RefMsgType)}"
    )
    peer.send(
        "j",
        RefSeqNum=request.get(tag.MsgSeqNum),
        RefMsgType=request.get(tag.RefMsgType),
        BusinessRejectReason=3,
        Text=why,
        DefaultApplVerID=request.get(tag.DefaultApplVerID),
    )


def refuse_message(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "j",
        RefSeqNum=request.get(tag.MsgSeqNum),
        RefMsgType=request.get(tag.MsgType),
        BusinessRejectRefID=request.get(tag.IOIID),
        BusinessRejectReason=0,
        Text=reason,
    )


def ignore(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    """Answering a reject with a reject could go on for ever."""


def _party_action_report(adapter: EngineAdapter, peer: Peer, request: Fields, response: int, words: str) -> None:
    parties = [party for party in request.group(tag.NoPartyIDs) if party.get(tag.PartyID)]
    entries = [
        fields(PartyID=one.get(tag.PartyID), PartyIDSource=one.get(tag.PartyIDSource), PartyRole=one.get(tag.PartyRole))
        for one in parties
    ]
    peer.send(
        "DI",
        group("NoPartyIDs", entries) if entries else "",
        PartyActionRequestID=request.get(tag.PartyActionRequestID),
        PartyActionReportID=adapter.reports.next_id(),
        PartyActionType=request.get(tag.PartyActionType),
        PartyActionResponse=response,
        TransactTime=adapter.reports.stamp,
        Text=words,
    )

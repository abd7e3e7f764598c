"""Command lines (UA), party actions (DH), and what the venue does not read."""

from venue.engine.controls import kills
from venue.engine.terms.commands import Kill, Reinstate
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.writing import fields, group
from venue.gateway.command_language.interpreter import run_line
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.mailbox import Asker, ForAllPartitions
from venue.gateway.peers import Peer
from venue.gateway.reload_request import ReloadAsked, ReloadRequest
from venue.gateway.requests.fields import Fields
from venue.journal.letters import CommandLine, Outcome

_ACTIONS: dict[str, type[Kill] | type[Reinstate]] = {"0": Kill, "1": Kill, "2": Reinstate}
_MEMBER, _TRADER = "1", "12"


def command_asker(comp_id: str, client_id: str, route: str) -> Asker:
    """With no ClOrdID, it is the console."""
    return Asker(comp_id, "UB", fields(ClOrdID=client_id), route) if client_id else Asker(comp_id)


def ask_all(adapter: EngineAdapter, asker: Asker, command: CommandLine) -> None:
    assert adapter.mailbox is not None, "only a partition has others to ask"
    adapter.mailbox.ask_all(asker, adapter.state.now, command)


def answer(adapter: EngineAdapter, asker: Asker, outcome: Outcome) -> None:
    if asker.kind == "UB":
        verdict = fields(Done="Y" if outcome.is_done else "N")
    else:
        verdict = fields(
            PartyActionReportID=adapter.reports.next_id(),
            PartyActionResponse=1 if outcome.is_done else 2,
            TransactTime=adapter.reports.stamp,
        )
    adapter.peers.by_comp_id[asker.comp_id].send(asker.kind, asker.route, asker.fields, verdict, Text=outcome.text)


def command(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    client_id = request.text(tag.ClOrdID)
    line = request.get(tag.Text)
    try:
        peer.send("UB", ClOrdID=client_id, Done="Y", Text=run_line(adapter, peer.connection, line))
    except ForAllPartitions:
        ask_all(adapter, command_asker(peer.comp_id, client_id, request.route), CommandLine(peer.connection, line))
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
    action, member, trader = request.choice(tag.PartyActionType, _ACTIONS), parties[_MEMBER], parties.get(_TRADER, "")
    try:
        adapter.run_on_all(action(peer.connection, member, trader), kills.checked_target)
    except ForAllPartitions:
        line = f"{'kill' if action is Kill else 'reinstate'} {member} {trader}".strip()
        ask_all(
            adapter, Asker(peer.comp_id, "DI", _repeated(request), request.route), CommandLine(peer.connection, line)
        )
    else:
        answer(adapter, Asker(peer.comp_id, "DI", _repeated(request)), Outcome(True, "done"))


def refuse_party_action(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    answer(adapter, Asker(peer.comp_id, "DI", _repeated(request)), Outcome(False, reason))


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


def _repeated(request: Fields) -> str:
    """What a PartyActionReport repeats of its request."""
    parties = [party for party in request.group(tag.NoPartyIDs) if party.get(tag.PartyID)]
    entries = [
        fields(PartyID=one.get(tag.PartyID), PartyIDSource=one.get(tag.PartyIDSource), PartyRole=one.get(tag.PartyRole))
        for one in parties
    ]
    return (group("NoPartyIDs", entries) if entries else "") + fields(
        PartyActionRequestID=request.get(tag.PartyActionRequestID), PartyActionType=request.get(tag.PartyActionType)
    )

"""TradeCaptureReport and TradeCaptureReportRequest, inbound."""

from venue.engine.commands import AnswerDeal, DealParty, ReportDeal
from venue.engine.events import DealChanged
from venue.engine.offbook.prearranged import members_of
from venue.engine.refusal import Refusal
from venue.engine.terms import BUY, SELL
from venue.fix.wire import join
from venue.gateway import codes
from venue.gateway.hub import Hub
from venue.gateway.order_terms import read_identity, wants_deferral
from venue.gateway.peers import Peer
from venue.gateway.request import Fields

MAX_TRADES_AN_ANSWER = 20_000
_ACTIONS = {"0": "report", "2": "confirm", "3": "decline", "6": "withdraw"}
_REJECT_REASONS = {"UnknownMember": 1, "UnknownSymbol": 2, "Killed": 3, "NotAllowed": 3}
_MEMBER_ROLES = ("1", codes.CONTRA_FIRM)


def trade_report(hub: Hub, peer: Peer, request: Fields) -> None:
    action, client_id, place = request.choice("856", _ACTIONS, "0"), request.text("571"), len(peer.outgoing)
    parties = {side.choice("54", codes.SIDES): _party(peer, side) for side in request.group("552")}
    if action == "report":
        if len(request.group("552")) != 2 or len(parties) != 2:
            raise Refusal("BadTrade", "NoSides(552) has the buyer and the seller")
        terms = request.text("55"), request.price("31"), request.count("32")
        events = hub.run(
            ReportDeal(peer.trader, client_id, *terms, parties[BUY], parties[SELL], wants_deferral(request))
        )
    else:
        member = peer.connection.member
        own = next((party for party in parties.values() if party.member == member), DealParty(member))
        checks = (
            request.optional_price("31"),
            request.count("32", 0),
            own.account,
            own.identity,
            wants_deferral(request),
        )
        events = hub.run(
            AnswerDeal(peer.trader, client_id, request.optional("818") or request.text("572"), action, *checks)
        )
    deal = next(event.deal for event in events if isinstance(event, DealChanged))
    peer.insert(place, [f"35=AR\x01{join([(571, client_id), (818, deal.id), (150, 0), (939, 0), (55, deal.symbol)])}"])


def refuse_trade_report(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    why = (150, 8), (939, 1), (751, _REJECT_REASONS.get(codes.code_of(reason), 99)), (58, reason)
    peer.send("AR", (571, request.get("571")), (55, request.get("55") or "[N/A]"), *why)


def trade_request(hub: Hub, peer: Peer, request: Fields) -> None:
    """Today's trades of the sender's member; everyone's for a supervisor or the clearing house."""
    request_id, member, symbol = request.text("568"), peer.connection.member, request.get("55").removeprefix("[N/A]")
    wants_pending = request.choice("569", {"0": False, "1": False, "2": True})
    request.choice("263", {"0": "snapshot"}, "0")
    after = request.count("880", 0)
    ledger = hub.state.ledger
    deals = [d for d in ledger.deals.values() if symbol in ("", d.symbol) and member in ("", *members_of(d))]
    trades = [
        trade
        for trade in ledger.trades.values()
        if trade.id > after
        and symbol in ("", trade.symbol)
        and (not member or member in (trade.buyer.member, trade.seller.member))
    ]
    total = len(deals if wants_pending else trades)
    count = min(total, MAX_TRADES_AN_ANSWER)
    words = (
        f"TooMany: these are the first {count} of {total}; ask again with the last number in 880"
        if count < total
        else ""
    )
    peer.send(
        "AQ",
        (568, request_id),
        (569, request.get("569")),
        (748, count),
        (749, 0),
        (750, 0 if count else 1),
        (58, words),
    )
    for index in range(count):
        extra = join([(568, request_id), (748, count), (912, "Y" if index == count - 1 else "N")])
        if wants_pending:
            hub.trade_reports.send_deal(peer, deals[index], "", extra)
        else:
            hub.trade_reports.send_trade(peer, trades[index], extra)


def refuse_trade_request(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send("AQ", (568, request.get("568")), (569, request.get("569")), (749, 99), (750, 2), (58, reason))


def _party(peer: Peer, side: Fields) -> DealParty:
    """A side that names no member is the sender's."""
    parties = side.group("453")
    member = next((party.text("448") for party in parties if party.get("452") in _MEMBER_ROLES), peer.connection.member)
    side.groups["453"] = [party for party in parties if party.get("452") not in _MEMBER_ROLES]
    return DealParty(member, side.optional("1"), read_identity(side))

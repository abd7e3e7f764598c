"""TradeCaptureReport and TradeCaptureReportRequest, inbound."""

from venue.engine.commands import AnswerDeal, DealParty, ReportDeal
from venue.engine.events import DealChanged
from venue.engine.offbook.prearranged import members_of
from venue.engine.refusal import Refusal
from venue.engine.terms import BUY, SELL
from venue.fix import tag
from venue.fix.wire import join, message
from venue.gateway import codes
from venue.gateway.hub import Hub
from venue.gateway.peers import Peer
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_identity, wants_deferral

MAX_TRADES_AN_ANSWER = 20_000
_ACTIONS = {"0": "report", "2": "confirm", "3": "decline", "6": "withdraw"}
_REJECT_REASONS = {"UnknownMember": 1, "UnknownSymbol": 2, "Killed": 3, "NotAllowed": 3}
_MEMBER_ROLES = ("1", codes.CONTRA_FIRM)


def trade_report(hub: Hub, peer: Peer, request: Fields) -> None:
    action, client_id, place = (
        request.choice(tag.TradeReportType, _ACTIONS, "0"),
        request.text(tag.TradeReportID),
        len(peer.outgoing),
    )
    parties = {side.choice(tag.Side, codes.SIDES): _party(peer, side) for side in request.group(tag.NoSides)}
    if action == "report":
        if len(request.group(tag.NoSides)) != 2 or len(parties) != 2:
            raise Refusal("BadTrade", "NoSides(552) has the buyer and the seller")
        terms = request.text(tag.Symbol), request.price(tag.LastPx), request.count(tag.LastQty)
        events = hub.run(
            ReportDeal(peer.trader, client_id, *terms, parties[BUY], parties[SELL], wants_deferral(request))
        )
    else:
        member = peer.connection.member
        own = next((party for party in parties.values() if party.member == member), DealParty(member))
        checks = (
            request.optional_price(tag.LastPx),
            request.count(tag.LastQty, 0),
            own.account,
            own.identity,
            wants_deferral(request),
        )
        events = hub.run(
            AnswerDeal(
                peer.trader,
                client_id,
                request.optional(tag.SecondaryTradeReportID) or request.text(tag.TradeReportRefID),
                action,
                *checks,
            )
        )
    deal = next(event.deal for event in events if isinstance(event, DealChanged))
    ids = (tag.TradeReportID, client_id), (tag.SecondaryTradeReportID, deal.id)
    peer.insert(place, [message("AR", *ids, (tag.ExecType, 0), (tag.TrdRptStatus, 0), (tag.Symbol, deal.symbol))])


def refuse_trade_report(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    why = (
        (tag.ExecType, 8),
        (tag.TrdRptStatus, 1),
        (tag.TradeReportRejectReason, _REJECT_REASONS.get(codes.code_of(reason), 99)),
        (tag.Text, reason),
    )
    peer.send(
        "AR",
        (tag.TradeReportID, request.get(tag.TradeReportID)),
        (tag.Symbol, request.get(tag.Symbol) or "[N/A]"),
        *why,
    )


def trade_request(hub: Hub, peer: Peer, request: Fields) -> None:
    """Today's trades of the sender's member; everyone's for a supervisor or the clearing house."""
    request_id, member, symbol = (
        request.text(tag.TradeRequestID),
        peer.connection.member,
        request.get(tag.Symbol).removeprefix("[N/A]"),
    )
    wants_pending = request.choice(tag.TradeRequestType, {"0": False, "1": False, "2": True})
    request.choice(tag.SubscriptionRequestType, {"0": "snapshot"}, "0")
    after = request.count(tag.TrdMatchID, 0)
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
        (tag.TradeRequestID, request_id),
        (tag.TradeRequestType, request.get(tag.TradeRequestType)),
        (tag.TotNumTradeReports, count),
        (tag.TradeRequestResult, 0),
        (tag.TradeRequestStatus, 0 if count else 1),
        (tag.Text, words),
    )
    for index in range(count):
        extra = join(
            [
                (tag.TradeRequestID, request_id),
                (tag.TotNumTradeReports, count),
                (tag.LastRptRequested, "Y" if index == count - 1 else "N"),
            ]
        )
        if wants_pending:
            hub.trade_reports.send_deal(peer, deals[index], "", extra)
        else:
            hub.trade_reports.send_trade(peer, trades[index], extra)


def refuse_trade_request(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "AQ",
        (tag.TradeRequestID, request.get(tag.TradeRequestID)),
        (tag.TradeRequestType, request.get(tag.TradeRequestType)),
        (tag.TradeRequestResult, 99),
        (tag.TradeRequestStatus, 2),
        (tag.Text, reason),
    )


def _party(peer: Peer, side: Fields) -> DealParty:
    """A side that names no member is the sender's."""
    parties = side.group(tag.NoPartyIDs)
    member = next(
        (party.text(tag.PartyID) for party in parties if party.get(tag.PartyRole) in _MEMBER_ROLES),
        peer.connection.member,
    )
    side.groups[tag.NoPartyIDs] = [party for party in parties if party.get(tag.PartyRole) not in _MEMBER_ROLES]
    return DealParty(member, side.optional(tag.Account), read_identity(side))

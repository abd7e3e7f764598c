"""Order, cancel, amend, mass cancel, order status and mass status."""

from typing import Final

from venue.engine.books.selection import chooser
from venue.engine.state import Order
from venue.engine.terms.commands import Amend, Cancel, MassCancel, Selection
from venue.engine.terms.events import Cancelled, ChangeRefused, RfqStatus
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.writing import NOT_APPLICABLE, fields
from venue.gateway import codes
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.reports.owners import sender_fields
from venue.gateway.requests import contracts
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_amendment, read_selection, read_terms

# MassCancelRequestType(530) and MassStatusReqType(585), to the tag that names the scope.
_SCOPE_TAGS: Final = {"1": tag.Symbol, "2": tag.UnderlyingSymbol, "3": tag.Symbol, "7": ""}


def new_order(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    contracts.check(adapter.state, request)
    adapter.run(read_terms(adapter.state, peer.trader, request))


def refuse_order(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    if adapter.reports.reject_repeat(peer.trader, request.get(tag.ClOrdID), reason):
        return
    text = fields(
        ExecID=adapter.reports.next_id(),
        ExecType=8,
        OrderQty=request.get(tag.OrderQty),
        Price=request.get(tag.Price),
    ) + _subject(request, reason)
    adapter.reports.without_order(peer, text)
    for copy in adapter.peers.drop_copies[peer.trader] if peer.trader and not adapter.state.is_first_edition else []:
        adapter.reports.without_order(copy, text + sender_fields(copy, peer.trader))


def cancel(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    adapter.run(Cancel(peer.trader, request.text(tag.ClOrdID), _previous_id(adapter, peer, request)))


def amend(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    state, previous_id = adapter.state, _previous_id(adapter, peer, request)
    contracts.check(state, request)
    order = state.order_named(state.traders[peer.trader], previous_id)
    terms = read_amendment(state, order.terms, request) if order else read_terms(state, peer.trader, request)
    adapter.run(Amend(terms, previous_id))


def to_change(adapter: EngineAdapter, peer: Peer, request: Fields) -> Order | None:
    return adapter.state.order_named(adapter.state.traders[peer.trader], _previous_id(adapter, peer, request))


def refuse_change(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    previous_id, is_amendment = request.get(tag.OrigClOrdID), request.get(tag.MsgType) != "F"
    if not previous_id and not adapter.state.is_first_edition and (order := _by_order_id(adapter, peer, request)):
        previous_id = order.terms.client_id
    adapter.refuse_change(peer, ChangeRefused(peer.trader, request.get(tag.ClOrdID), previous_id, is_amendment, reason))


def answer_resend(adapter: EngineAdapter, peer: Peer, request: Fields) -> bool:
    """A PossResend of a request that was done gets its order's status, and the result is true."""
    client_id = request.get(tag.ClOrdID)
    order = adapter.reports.order_named(peer.trader, client_id)
    if order is not None:
        adapter.reports.status(peer, order, "", client_id)
    return order is not None


def mass_cancel(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    reason = f"MassCancel: asked for by {request.text(tag.ClOrdID)}"
    happened = adapter.run(MassCancel(peer.trader, reason, _selection(adapter, request, tag.MassCancelRequestType)))
    responses = [ended for event in happened if isinstance(event, RfqStatus) for ended in event.ended]
    count = sum(isinstance(event, Cancelled) and event.reason == reason for event in [*happened, *responses])
    outcome = fields(MassCancelResponse=request.get(tag.MassCancelRequestType), TotalAffectedOrders=count)
    _mass_cancel_report(adapter, peer, request, outcome)


def refuse_mass_cancel(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    why = {"UnknownSymbol": 1, "Unsupported": 0}.get(codes.code_of(reason), 99)
    _mass_cancel_report(adapter, peer, request, fields(MassCancelResponse=0, MassCancelRejectReason=why, Text=reason))


def order_status(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    found = _asked_about(adapter, peer, request)
    if not found:
        client_id = request.optional(tag.ClOrdID) or _previous_id(adapter, peer, request)
        raise Refusal("UnknownOrder", f"{peer.trader} has no accepted order {client_id} today")
    for order in found:
        adapter.reports.status(peer, order, fields(OrdStatusReqID=request.optional(tag.OrdStatusReqID)))


def mass_status(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    """A trader's own live orders; a drop copy's member's; everyone's for a supervisor."""
    request_id = request.text(tag.MassStatusReqID)
    is_selected = chooser(_selection(adapter, request, tag.MassStatusReqType))
    live = [order for order in _visible_orders(adapter, peer) if is_selected(order.listing, order.terms)]
    if not live:
        raise Refusal("NoOrders", "no live order matches")
    for number, order in enumerate(live, 1):
        last = "Y" if number == len(live) else "N"
        adapter.reports.status(
            peer, order, fields(MassStatusReqID=request_id, TotNumReports=len(live), LastRptRequested=last)
        )


def refuse_status(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    """Refusing the question must not call the order rejected."""
    mass_id, request_id = request.get(tag.MassStatusReqID), fields(OrdStatusReqID=request.get(tag.OrdStatusReqID))
    if not mass_id and not adapter.state.is_first_edition and (found := _asked_about(adapter, peer, request)):
        adapter.reports.status(peer, found[0], request_id + fields(Text=reason))
        return
    totals = fields(MassStatusReqID=mass_id, TotNumReports=0, LastRptRequested="Y") if mass_id else ""
    adapter.reports.without_order(
        peer, fields(ExecID=0, ExecType="I") + request_id + totals + _subject(request, reason)
    )


def _subject(request: Fields, reason: str) -> str:
    return fields(
        ClOrdID=request.get(tag.ClOrdID),
        Symbol=request.get(tag.Symbol) or NOT_APPLICABLE,
        Side=request.get(tag.Side) or codes.UNDISCLOSED_SIDE,
        OrdRejReason=codes.order_reject_reason(reason),
        Text=reason,
    )


def _asked_about(adapter: EngineAdapter, peer: Peer, request: Fields) -> list[Order]:
    """One order; or, for a QuoteID, the sides that still have it, in the contract named if there is one."""
    if not peer.trader:
        return []
    trader, client_id = adapter.state.traders[peer.trader], request.get(tag.ClOrdID)
    order = adapter.state.order_named(trader, client_id) if client_id else _by_order_id(adapter, peer, request)
    if order is not None and order.terms.is_quote and adapter.state.is_first_edition:
        return []
    if order is not None or adapter.state.is_first_edition:
        return [] if order is None else [order]
    symbol = request.get(tag.Symbol).removeprefix(NOT_APPLICABLE)
    return [side for side in trader.quotes.values() if side.terms.client_id == client_id and side.listing.is_in(symbol)]


def _by_order_id(adapter: EngineAdapter, peer: Peer, request: Fields) -> Order | None:
    """One of the trader's orders of today."""
    text = request.get(tag.OrderID)
    if not (peer.trader and text.isdecimal() and len(text) < 19):
        return None
    trader, order_id = adapter.state.traders[peer.trader], int(text)
    if adapter.state.is_first_edition:
        return trader.live.get(order_id)
    return adapter.state.order(trader, order_id)


def _visible_orders(adapter: EngineAdapter, peer: Peer) -> list[Order]:
    if peer.trader:
        return list(adapter.state.traders[peer.trader].live.values())
    who = peer.connection
    traders = [trader for trader in adapter.state.traders.values() if who.is_supervisor or trader.member == who.member]
    return [order for trader in traders for order in trader.live.values()]


def _previous_id(adapter: EngineAdapter, peer: Peer, request: Fields) -> str:
    """OrigClOrdID(41); or, lacking it, that of the order with this OrderID(37)."""
    if tag.OrderID not in request.values:
        return request.text(tag.OrigClOrdID)
    if tag.OrigClOrdID in request.values:
        _check_same_order(adapter, peer, request)
        return request.text(tag.OrigClOrdID)
    order_id, order = request.text(tag.OrderID), _by_order_id(adapter, peer, request)
    if order is None:
        raise Refusal("UnknownOrder", f"{peer.trader} has no live order with OrderID {order_id}")
    return order.terms.client_id


def _check_same_order(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    """Some engines fill OrderID with a placeholder, so only the number of another live order is a contradiction."""
    trader, text = adapter.state.traders[peer.trader], request.get(tag.OrderID)
    named = adapter.state.order_named(trader, request.get(tag.OrigClOrdID))
    other = trader.live.get(int(text)) if text.isdecimal() and len(text) < 20 else None
    if named is not None and other is not None and other is not named and not adapter.state.is_first_edition:
        raise Refusal("BadField", f"OrigClOrdID(41) names order {named.id}, and OrderID(37) names order {other.id}")


def _selection(adapter: EngineAdapter, request: Fields, type_tag: str) -> Selection:
    scope_tag = request.choice(type_tag, _SCOPE_TAGS)
    scope, side = scope_tag and request.text(scope_tag), request.side()
    return read_selection(adapter.state, request, contracts.narrow(adapter.state, request, scope), side)


def _mass_cancel_report(adapter: EngineAdapter, peer: Peer, request: Fields, outcome: str) -> None:
    report_id = adapter.reports.next_id()
    peer.send(
        "r",
        outcome,
        OrderID=report_id,
        MassActionReportID=report_id if peer.is_fixt else None,
        ClOrdID=request.get(tag.ClOrdID),
        MassCancelRequestType=request.get(tag.MassCancelRequestType),
        Symbol=request.get(tag.Symbol),
        UnderlyingSymbol=request.get(tag.UnderlyingSymbol),
        Side=request.get(tag.Side),
        TransactTime=adapter.reports.stamp,
    )

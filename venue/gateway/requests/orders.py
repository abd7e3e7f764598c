"""Order, cancel, amend, mass cancel, order status and mass status."""

from venue.engine.book import Order
from venue.engine.commands import Amend, Cancel, MassCancel
from venue.engine.events import Cancelled, ChangeRefused
from venue.engine.refusal import Refusal
from venue.fix import tag
from venue.fix.wire import Field, join
from venue.gateway import codes
from venue.gateway.hub import Hub
from venue.gateway.peers import Peer
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_amendment, read_terms

# MassCancelRequestType(530) and MassStatusReqType(585), to the tag that names the scope.
_SCOPE_TAGS = {"1": "55", "2": "311", "3": "55", "7": ""}


def new_order(hub: Hub, peer: Peer, request: Fields) -> None:
    hub.run(read_terms(peer.trader, request))


def refuse_order(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    echoed = [
        (number, request.get(number) or {tag.Symbol: "[N/A]", tag.Side: "7"}.get(number))
        for number in (tag.ClOrdID, tag.Symbol, tag.Side, tag.OrderQty, tag.Price)
    ]
    why = (tag.OrdRejReason, codes.order_reject_reason(reason)), (tag.Text, reason)
    hub.reports.without_order(peer, (tag.ExecID, hub.reports.next_id()), (tag.ExecType, 8), *echoed, *why)


def cancel(hub: Hub, peer: Peer, request: Fields) -> None:
    hub.run(Cancel(peer.trader, request.text(tag.ClOrdID), _previous_id(hub, peer, request)))


def amend(hub: Hub, peer: Peer, request: Fields) -> None:
    previous_id = _previous_id(hub, peer, request)
    order = hub.state.traders[peer.trader].client_ids.get(previous_id)
    hub.run(Amend(read_amendment(order.terms, request) if order else read_terms(peer.trader, request), previous_id))


def refuse_change(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    hub.refuse_change(
        peer,
        ChangeRefused(
            peer.trader, request.get(tag.ClOrdID), request.get(tag.OrigClOrdID), request.get(tag.MsgType) != "F", reason
        ),
    )


def mass_cancel(hub: Hub, peer: Peer, request: Fields) -> None:
    reason = f"MassCancel: asked for by {request.text('11')}"
    happened = hub.run(MassCancel(peer.trader, reason, _scope(request, "530"), _side(request)))
    count = sum(isinstance(event, Cancelled) and event.reason == reason for event in happened)
    _mass_cancel_report(
        hub,
        peer,
        request,
        (tag.MassCancelResponse, request.get(tag.MassCancelRequestType)),
        (tag.TotalAffectedOrders, count),
    )


def refuse_mass_cancel(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    why = {"UnknownSymbol": 1, "Unsupported": 0}.get(codes.code_of(reason), 99)
    _mass_cancel_report(
        hub, peer, request, (tag.MassCancelResponse, 0), (tag.MassCancelRejectReason, why), (tag.Text, reason)
    )


def order_status(hub: Hub, peer: Peer, request: Fields) -> None:
    client_id = request.optional(tag.ClOrdID) or _previous_id(hub, peer, request)
    order = hub.state.traders[peer.trader].client_ids.get(client_id)
    if order is None:
        raise Refusal("UnknownOrder", f"{peer.trader} has no accepted order {client_id} today")
    hub.reports.status(peer, order, join([(tag.OrdStatusReqID, request.optional(tag.OrdStatusReqID))]))


def mass_status(hub: Hub, peer: Peer, request: Fields) -> None:
    """A trader's own live orders; a drop copy's member's; everyone's for a supervisor."""
    request_id, scope, side = request.text(tag.MassStatusReqID), _scope(request, "585"), _side(request)
    hub.state.check_scope(scope)
    live = [order for order in _visible_orders(hub, peer) if order.listing.is_in(scope) and side in (0, order.side)]
    if not live:
        raise Refusal("NoOrders", "no live order matches")
    for number, order in enumerate(live, 1):
        last = "Y" if number == len(live) else "N"
        hub.reports.status(
            peer,
            order,
            join([(tag.MassStatusReqID, request_id), (tag.TotNumReports, len(live)), (tag.LastRptRequested, last)]),
        )


def refuse_status(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    echoed = [(number, request.get(number)) for number in (tag.ClOrdID, tag.OrdStatusReqID, tag.MassStatusReqID)]
    totals = [(tag.TotNumReports, 0), (tag.LastRptRequested, "Y")] if request.get(tag.MassStatusReqID) else []
    subject = (tag.Symbol, request.get(tag.Symbol) or "[N/A]"), (tag.Side, request.get(tag.Side) or 7)
    why = (tag.OrdRejReason, codes.order_reject_reason(reason)), (tag.Text, reason)
    hub.reports.without_order(peer, (tag.ExecID, 0), (tag.ExecType, "I"), *echoed, *totals, *subject, *why)


def _visible_orders(hub: Hub, peer: Peer) -> list[Order]:
    if peer.trader:
        return list(hub.state.traders[peer.trader].live.values())
    who = peer.connection
    traders = [trader for trader in hub.state.traders.values() if who.is_supervisor or trader.member == who.member]
    return [order for trader in traders for order in trader.live.values()]


def _previous_id(hub: Hub, peer: Peer, request: Fields) -> str:
    """OrigClOrdID(41); or, lacking it, that of the live order with this OrderID(37)."""
    if tag.OrigClOrdID in request.values or tag.OrderID not in request.values:
        return request.text(tag.OrigClOrdID)
    order_id = request.text(tag.OrderID)
    order = hub.state.traders[peer.trader].live.get(int(order_id) if order_id.isdecimal() else 0)
    if order is None:
        raise Refusal("UnknownOrder", f"{peer.trader} has no live order with OrderID {order_id}")
    return order.terms.client_id


def _scope(request: Fields, type_tag: str) -> str:
    number = request.choice(type_tag, _SCOPE_TAGS)
    return number and request.text(number)


def _side(request: Fields) -> int:
    return request.choice(tag.Side, codes.SIDES) if request.get(tag.Side) else 0


def _mass_cancel_report(hub: Hub, peer: Peer, request: Fields, *outcome: Field) -> None:
    report_id = hub.reports.next_id()
    echoed = [
        (number, request.get(number))
        for number in (tag.ClOrdID, tag.MassCancelRequestType, tag.Symbol, tag.UnderlyingSymbol, tag.Side)
    ]
    peer.send(
        "r",
        (tag.OrderID, report_id),
        (tag.MassActionReportID, report_id if peer.is_fixt else None),
        *echoed,
        *outcome,
        (tag.TransactTime, hub.reports.stamp),
    )

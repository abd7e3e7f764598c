"""Order, cancel, amend, mass cancel, order status and mass status."""

from venue.engine.book import Order
from venue.engine.commands import Amend, Cancel, MassCancel
from venue.engine.events import Cancelled, ChangeRefused
from venue.engine.refusal import Refusal
from venue.fix.wire import join
from venue.gateway import codes
from venue.gateway.hub import Hub
from venue.gateway.order_terms import read_amendment, read_terms
from venue.gateway.peers import Peer
from venue.gateway.request import Fields

# MassCancelRequestType(530) and MassStatusReqType(585), to the tag that names the scope.
_SCOPE_TAGS = {"1": "55", "2": "311", "3": "55", "7": ""}


def new_order(hub: Hub, peer: Peer, request: Fields) -> None:
    hub.run(read_terms(peer.trader, request))


def refuse_order(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    echoed = [(tag, request.get(str(tag)) or {55: "[N/A]", 54: "7"}.get(tag)) for tag in (11, 55, 54, 38, 44)]
    why = (103, codes.order_reject_reason(reason)), (58, reason)
    hub.reports.without_order(peer, (17, hub.reports.next_id()), (150, 8), *echoed, *why)


def cancel(hub: Hub, peer: Peer, request: Fields) -> None:
    hub.run(Cancel(peer.trader, request.text("11"), _previous_id(hub, peer, request)))


def amend(hub: Hub, peer: Peer, request: Fields) -> None:
    previous_id = _previous_id(hub, peer, request)
    order = hub.state.traders[peer.trader].client_ids.get(previous_id)
    hub.run(Amend(read_amendment(order.terms, request) if order else read_terms(peer.trader, request), previous_id))


def refuse_change(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    hub.refuse_change(
        peer, ChangeRefused(peer.trader, request.get("11"), request.get("41"), request.get("35") != "F", reason)
    )


def mass_cancel(hub: Hub, peer: Peer, request: Fields) -> None:
    reason = f"MassCancel: asked for by {request.text('11')}"
    happened = hub.run(MassCancel(peer.trader, reason, _scope(request, "530"), _side(request)))
    count = sum(isinstance(event, Cancelled) and event.reason == reason for event in happened)
    _mass_cancel_report(hub, peer, request, (531, request.get("530")), (533, count))


def refuse_mass_cancel(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    why = {"UnknownSymbol": 1, "Unsupported": 0}.get(codes.code_of(reason), 99)
    _mass_cancel_report(hub, peer, request, (531, 0), (532, why), (58, reason))


def order_status(hub: Hub, peer: Peer, request: Fields) -> None:
    client_id = request.optional("11") or _previous_id(hub, peer, request)
    order = hub.state.traders[peer.trader].client_ids.get(client_id)
    if order is None:
        raise Refusal("UnknownOrder", f"{peer.trader} has no accepted order {client_id} today")
    hub.reports.status(peer, order, join([(790, request.optional("790"))]))


def mass_status(hub: Hub, peer: Peer, request: Fields) -> None:
    """A trader's own live orders; a drop copy's member's; everyone's for a supervisor."""
    request_id, scope, side = request.text("584"), _scope(request, "585"), _side(request)
    hub.state.check_scope(scope)
    live = [order for order in _visible_orders(hub, peer) if order.listing.is_in(scope) and side in (0, order.side)]
    if not live:
        raise Refusal("NoOrders", "no live order matches")
    for number, order in enumerate(live, 1):
        last = "Y" if number == len(live) else "N"
        hub.reports.status(peer, order, join([(584, request_id), (911, len(live)), (912, last)]))


def refuse_status(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    echoed = [(tag, request.get(str(tag))) for tag in (11, 790, 584)]
    totals = [(911, 0), (912, "Y")] if request.get("584") else []
    subject = (55, request.get("55") or "[N/A]"), (54, request.get("54") or 7)
    why = (103, codes.order_reject_reason(reason)), (58, reason)
    hub.reports.without_order(peer, (17, 0), (150, "I"), *echoed, *totals, *subject, *why)


def _visible_orders(hub: Hub, peer: Peer) -> list[Order]:
    if peer.trader:
        return list(hub.state.traders[peer.trader].live.values())
    who = peer.connection
    traders = [trader for trader in hub.state.traders.values() if who.is_supervisor or trader.member == who.member]
    return [order for trader in traders for order in trader.live.values()]


def _previous_id(hub: Hub, peer: Peer, request: Fields) -> str:
    """OrigClOrdID(41); or, lacking it, that of the live order with this OrderID(37)."""
    if "41" in request.values or "37" not in request.values:
        return request.text("41")
    order_id = request.text("37")
    order = hub.state.traders[peer.trader].live.get(int(order_id) if order_id.isdecimal() else 0)
    if order is None:
        raise Refusal("UnknownOrder", f"{peer.trader} has no live order with OrderID {order_id}")
    return order.terms.client_id


def _scope(request: Fields, type_tag: str) -> str:
    tag = request.choice(type_tag, _SCOPE_TAGS)
    return tag and request.text(tag)


def _side(request: Fields) -> int:
    return request.choice("54", codes.SIDES) if request.get("54") else 0


def _mass_cancel_report(hub: Hub, peer: Peer, request: Fields, *outcome: tuple[int, object]) -> None:
    report_id = hub.reports.next_id()
    echoed = [(tag, request.get(str(tag))) for tag in (11, 530, 55, 311, 54)]
    peer.send(
        "r", (37, report_id), (1369, report_id if peer.is_fixt else None), *echoed, *outcome, (60, hub.reports.stamp)
    )

"""What is done with each type of message, and how each is refused."""

from collections.abc import Callable
from typing import Final

from venue.engine.refusal import Refusal
from venue.fix import tag
from venue.fix.messages import UNSUPPORTED
from venue.gateway.hub import Hub
from venue.gateway.peers import Peer
from venue.gateway.requests import admin, orders, quotes, rfqs, strategies, throttle, trades
from venue.gateway.requests import market_data as data
from venue.gateway.requests.fields import Fields, parse


class Handler:
    def __init__(
        self,
        run: Callable[[Hub, Peer, Fields], None],
        refuse: Callable[[Hub, Peer, Fields, str], None],
        traders_only: bool = False,
    ) -> None:
        self.run, self.refuse, self.traders_only = run, refuse, traders_only


HANDLERS: Final = {
    "D": Handler(orders.new_order, orders.refuse_order, traders_only=True),
    "F": Handler(orders.cancel, orders.refuse_change, traders_only=True),
    "G": Handler(orders.amend, orders.refuse_change, traders_only=True),
    "q": Handler(orders.mass_cancel, orders.refuse_mass_cancel, traders_only=True),
    "H": Handler(orders.order_status, orders.refuse_status, traders_only=True),
    "AF": Handler(orders.mass_status, orders.refuse_status),
    "S": Handler(rfqs.quote, quotes.refuse_quote, traders_only=True),
    "i": Handler(quotes.mass_quote, quotes.refuse_quote, traders_only=True),
    "Z": Handler(rfqs.cancel, quotes.refuse_quote, traders_only=True),
    "UD": Handler(quotes.protect, quotes.refuse_protection, traders_only=True),
    "c": Handler(strategies.define, strategies.refuse_definition, traders_only=True),
    "AB": Handler(strategies.multileg_order, orders.refuse_order, traders_only=True),
    "AC": Handler(strategies.multileg_order, orders.refuse_change, traders_only=True),
    "6": Handler(strategies.indicate, admin.refuse_message, traders_only=True),
    "s": Handler(strategies.cross, strategies.refuse_cross, traders_only=True),
    "R": Handler(rfqs.quote_request, rfqs.refuse_request, traders_only=True),
    "AJ": Handler(rfqs.accept, quotes.refuse_quote, traders_only=True),
    "AG": Handler(rfqs.decline, quotes.refuse_quote, traders_only=True),
    "AI": Handler(rfqs.cash_report, quotes.refuse_quote, traders_only=True),
    "AE": Handler(trades.trade_report, trades.refuse_trade_report, traders_only=True),
    "AD": Handler(trades.trade_request, trades.refuse_trade_request),
    "V": Handler(data.market_data, data.refuse_market_data),
    "x": Handler(data.security_list, data.refuse_security_list),
    "e": Handler(data.security_status, data.refuse_security_status),
    "UA": Handler(admin.command, admin.refuse_command),
    "DH": Handler(admin.party_action, admin.refuse_party_action),
    "j": Handler(admin.ignore, admin.refuse_message),
    UNSUPPORTED: Handler(admin.unsupported, admin.refuse_message),
}


def handle(hub: Hub, peer: Peer, text: str, wall_time: int) -> None:
    request = parse(text)
    kind, answered = request.get(tag.MsgType), len(peer.outgoing)
    handler = HANDLERS[kind]
    try:
        if peer.connection.throttle_per_s:
            throttle.check(peer, request, wall_time)
        if handler.traders_only and not peer.trader:
            raise Refusal("NotAllowed", f"{peer.comp_id} is a {peer.connection.role.value} connection and cannot trade")
        if kind in throttle.QUERY_TYPES:
            throttle.check_query(peer, request, wall_time)
            handler.run(hub, peer, request)
            throttle.charge_query(peer, peer.outgoing[answered:], wall_time)
        else:
            handler.run(hub, peer, request)
    except Refusal as refusal:
        handler.refuse(hub, peer, request, str(refusal))

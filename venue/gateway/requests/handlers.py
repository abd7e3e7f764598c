"""What is done with each type of message, and how each is refused."""

from collections.abc import Callable
from typing import Final

from venue.engine.terms.editions import JOINED_UPDATES_EDITION
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.messages import UNSUPPORTED
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.requests import (
    admin,
    contracts,
    crosses,
    lengths,
    market_data,
    orders,
    quotes,
    rfqs,
    routing,
    staged,
    strategies,
    throttle,
    trades,
)
from venue.gateway.requests.fields import Fields, parse


class Handler:
    def __init__(
        self,
        run: Callable[[EngineAdapter, Peer, Fields], None],
        refuse: Callable[[EngineAdapter, Peer, Fields, str], None],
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
    "6": Handler(crosses.indicate, admin.refuse_message, traders_only=True),
    "s": Handler(crosses.cross, crosses.refuse_cross, traders_only=True),
    "R": Handler(rfqs.quote_request, rfqs.refuse_request, traders_only=True),
    "AJ": Handler(rfqs.accept, quotes.refuse_quote, traders_only=True),
    "AG": Handler(rfqs.decline, quotes.refuse_quote, traders_only=True),
    "AI": Handler(rfqs.cash_report, quotes.refuse_quote, traders_only=True),
    "AE": Handler(trades.trade_report, trades.refuse_trade_report, traders_only=True),
    "AD": Handler(trades.trade_request, trades.refuse_trade_request),
    "V": Handler(market_data.market_data, market_data.refuse_market_data),
    "x": Handler(market_data.security_list, market_data.refuse_security_list),
    "e": Handler(market_data.security_status, market_data.refuse_security_status),
    "UA": Handler(admin.command, admin.refuse_command),
    "DH": Handler(admin.party_action, admin.refuse_party_action),
    "j": Handler(admin.ignore, admin.refuse_message),
    UNSUPPORTED: Handler(admin.unsupported, admin.refuse_message),
}
_ANSWERS_TO_RESENDS: Final[dict[str, Callable[[EngineAdapter, Peer, Fields], bool]]] = {
    **dict.fromkeys(["D", "F", "G", "AB", "AC"], orders.answer_resend),
    **dict.fromkeys(["S", "i"], quotes.answer_resend),
}
_JOINED_KINDS: Final = frozenset("DFGSi")
_TRADING_KINDS: Final = frozenset(["D", "G", "S", "i", "c", "AB", "AC", "6", "s", "R", "AJ", "AI", "AE"])
_UNUSUAL_TAGS: Final = frozenset(
    [*routing.REVERSED, tag.PossResend, tag.RefusedFields, tag.SecurityID, tag.UnderlyingSecurityID]
)


def handle_all(adapter: EngineAdapter, peer: Peer, texts: list[str], wall_time: int) -> None:
    """A run of orders and quotes gives one update for each book, unless its sender is among the subscribers."""
    may_join = adapter.state.ledger.edition >= JOINED_UPDATES_EDITION and not peer.is_subscriber()
    for text in texts:
        adapter.cause = adapter.message = text
        request = parse(text)
        adapter.joins_updates = may_join and request.get(tag.MsgType) in _JOINED_KINDS
        if not adapter.joins_updates:
            adapter.feed.flush()
        _handle(adapter, peer, request, wall_time)
        may_join = may_join and not peer.is_subscriber()
    adapter.joins_updates = False
    adapter.feed.flush()


def _handle(adapter: EngineAdapter, peer: Peer, request: Fields, wall_time: int) -> None:
    kind, answered = request.get(tag.MsgType), len(peer.outgoing)
    handler = HANDLERS[kind]
    is_usual = (not request.groups and _UNUSUAL_TAGS.isdisjoint(request.values)) or adapter.state.is_first_edition
    try:
        if not is_usual:
            request.route = routing.reverse(request)
            contracts.name_by_security_id(adapter.state, request)
        if peer.connection.throttle_per_s:
            throttle.check(peer, request, wall_time)
        if handler.traders_only and not peer.trader:
            raise Refusal("NotAllowed", f"{peer.comp_id} is a {peer.connection.role.value} connection and cannot trade")
        if not is_usual and (unsupported := request.refused_fields().get(0)):
            raise unsupported
        if adapter.state.market.like_meff:
            lengths.check(request)
        if adapter.mailbox is not None and kind != "x":
            adapter.state.check_here(request.get(tag.Symbol))
        if kind in throttle.QUERY_TYPES:
            throttle.check_query(peer, request, wall_time)
            handler.run(adapter, peer, request)
            throttle.charge_query(peer, peer.outgoing[answered:], wall_time)
        elif is_usual or not _answer_resend(adapter, peer, request):
            if adapter.mailbox is not None and adapter.mailbox.trouble and kind in _TRADING_KINDS:
                raise Refusal("CutOff", "this partition is out of touch with the others, so it takes only cancels")
            if peer.trader in adapter.state.ledger.staged:
                staged.run(adapter, peer, request, handler.run)
            else:
                handler.run(adapter, peer, request)
    except Refusal as refusal:
        handler.refuse(adapter, peer, request, str(refusal))
    if request.route:
        routing.route_answers(peer, request, answered)


def _answer_resend(adapter: EngineAdapter, peer: Peer, request: Fields) -> bool:
    answer = _ANSWERS_TO_RESENDS.get(request.get(tag.MsgType))
    return request.get(tag.PossResend) == "Y" and answer is not None and answer(adapter, peer, request)

"""Runs a request with whatever a test has staged to go wrong with it."""

from collections.abc import Callable

from msgspec.structs import replace

from venue.engine.terms.commands import StageFill
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.orders import to_change


def run(
    adapter: EngineAdapter, peer: Peer, request: Fields, act: Callable[[EngineAdapter, Peer, Fields], None]
) -> None:
    state, kind = adapter.state, request.get(tag.MsgType)
    table, is_new = state.ledger.staged, kind in ("D", "AB")
    staged = table[peer.trader]
    if is_new and staged.refusals:
        table[peer.trader] = replace(staged, refusals=staged.refusals - 1)
        raise Refusal("Staged", staged.words)
    if kind in ("F", "G", "AC") and staged.race and (order := to_change(adapter, peer, request)) and order.leaves:
        table[peer.trader] = replace(staged, race=0)
        adapter.run(StageFill(peer.trader, order.id, staged.race))
    newest = state.last_order_id
    act(adapter, peer, request)
    order = state.order_named(state.traders[peer.trader], request.get(tag.ClOrdID)) if is_new and staged.parts else None
    if order is not None and order.id > newest and order.leaves:
        table[peer.trader] = replace(staged, parts=0)
        for parts_left in range(min(staged.parts, order.leaves), 0, -1):
            adapter.run(StageFill(peer.trader, order.id, max(order.leaves // parts_left, 1)))

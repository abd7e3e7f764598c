"""The IOI and the NewOrderCross of a pre-agreed cross."""

from venue.engine.state import State
from venue.engine.terms.commands import Cross, Indicate
from venue.engine.terms.order import BUY, DAY, SELL, Terms
from venue.engine.terms.refusal import Refusal
from venue.engine.trading.matching import best_price
from venue.fix import tag
from venue.fix.field_names import label
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.requests import contracts, orders
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_terms

# The buy enters first, and what the book displaces rests. These values ask for something else.
_UNDISTURBED = {tag.CrossType: ("1", "2"), tag.CrossPrioritization: ("2",)}


def indicate(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    request.choice(tag.IOITransType, {"N": "new"}, "N")
    contracts.check(adapter.state, request)
    symbol, volume_tag = request.text(tag.Symbol), tag.OrderQty if request.get(tag.OrderQty) else tag.IOIQty
    adapter.run(Indicate(peer.trader, symbol, request.count(volume_tag)))


def cross(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    entries = _sides(request)
    for entry in entries:
        contracts.check(adapter.state, entry)
    sides = {terms.side: terms for terms in (read_terms(adapter.state, peer.trader, entry) for entry in entries)}
    if len(entries) != 2 or len(sides) != 2 or sides[BUY].quantity != sides[SELL].quantity:
        raise Refusal("BadOrder", "a cross has one buy and one sell, for the same quantity")
    if sides[BUY].price is None or sides[BUY].stop or sides[BUY].validity is not DAY:
        raise Refusal("BadOrder", "a cross is two limit orders for the day")
    _check_type(adapter.state, request, sides[BUY])
    adapter.run(Cross(sides[BUY], sides[SELL]))


def refuse_cross(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    for side in _sides(request) or [request]:
        orders.refuse_order(adapter, peer, side, reason)


def _check_type(state: State, request: Fields, terms: Terms) -> None:
    listing = state.listings.get(terms.symbol)
    for number, values in _UNDISTURBED.items():
        if listing is not None and request.get(number) in values and not state.is_first_edition:
            for side in (BUY, SELL):
                best = best_price(listing, side)
                if best is not None and (best - (terms.price or 0)) * side >= 0:
                    words = (
                        f"orders in the book would trade first, which {label(number)} {request.get(number)} rules out"
                    )
                    raise Refusal("Unsupported", words)


def _sides(request: Fields) -> list[Fields]:
    """Each side as an order of its own."""
    for side in request.group(tag.NoSides):
        side.values, side.route = request.values | side.values, request.route
        if tag.NoLegs in request.groups:
            side.groups[tag.NoLegs] = request.groups[tag.NoLegs]
    return request.group(tag.NoSides)

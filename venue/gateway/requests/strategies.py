"""SecurityDefinitionRequest, NewOrderMultileg, and the IOI and NewOrderCross of a pre-agreed cross."""

from venue.engine.commands import Cross, DefineStrategy, Indicate, StrategyLeg
from venue.engine.events import StrategyDefined
from venue.engine.refusal import Refusal
from venue.engine.strategies.creation import find
from venue.engine.terms import BUY, DAY, SELL
from venue.fix import tag
from venue.fix.wire import join
from venue.gateway import codes
from venue.gateway.hub import Hub
from venue.gateway.peers import Peer
from venue.gateway.reports import contract_fields
from venue.gateway.requests import orders as order_requests
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_terms
from venue.market.units import ONE

_ACCEPTED, _PENDING, _REJECTED = 1, 2, 5
_MAX_LEGS = 3


def define(hub: Hub, peer: Peer, request: Fields) -> None:
    request_id, place = request.text(tag.SecurityReqID), len(peer.outgoing)
    is_prearranged = request.choice(tag.Prearranged, codes.YES_NO, "N")
    wish = request.count(tag.OrderQty, 0), request.optional_price(tag.Price)
    events = hub.run(
        DefineStrategy(peer.trader, request.optional(tag.SecuritySubType), _legs(request), is_prearranged, *wish)
    )
    defined = next(event for event in events if isinstance(event, StrategyDefined))
    listing = hub.state.listings[defined.symbol]
    words = f"ApprovalNeeded: {defined.doubt}" if defined.doubt else f"lot {listing.lot}"
    head = join(
        [
            (tag.SecurityReqID, request_id),
            (tag.SecurityResponseID, hub.reports.next_id()),
            (tag.SecurityResponseType, _PENDING if defined.doubt else _ACCEPTED),
            (tag.Text, words),
        ]
    )
    # In SP2, RoundLot lives in a group of market segments.
    lot = "" if peer.is_fixt else f"561={listing.lot}\x01"
    peer.insert(
        place, [f"35=d\x01{head}167=MLEG\x01{lot}{contract_fields.identify(listing)}{contract_fields.legs(listing)}"]
    )


def refuse_definition(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send(
        "d",
        (tag.SecurityReqID, request.get(tag.SecurityReqID)),
        (tag.SecurityResponseID, hub.reports.next_id()),
        (tag.SecurityResponseType, _REJECTED),
        (tag.Text, reason),
    )


def multileg_order(hub: Hub, peer: Peer, request: Fields) -> None:
    """The book is named by its symbol; or, if that is absent or [N/A], by its legs."""
    if request.get(tag.Symbol) in ("", "[N/A]"):
        request.values[tag.Symbol] = find(hub.state, _legs(request)).symbol
    listing = hub.state.listing(request.text(tag.Symbol))
    own = {leg.symbol for leg, _ in listing.legs} | ({listing.hedge.symbol} if listing.hedge else set())
    # The engine refuses any order in a private strategy. Checking the legs first would let them be guessed.
    has_others = not listing.is_private() and any(
        leg.get(tag.LegSymbol) not in own for leg in request.group(tag.NoLegs)
    )
    if not listing.legs or has_others:
        raise Refusal("BadStrategy", f"{listing.symbol} does not have those legs")
    (order_requests.amend if request.get(tag.MsgType) == "AC" else order_requests.new_order)(hub, peer, request)


def indicate(hub: Hub, peer: Peer, request: Fields) -> None:
    request.choice(tag.IOITransType, {"N": "new"}, "N")
    hub.run(
        Indicate(
            peer.trader, request.text(tag.Symbol), request.count(tag.OrderQty if request.get(tag.OrderQty) else "27")
        )
    )


def cross(hub: Hub, peer: Peer, request: Fields) -> None:
    sides = {terms.side: terms for terms in (read_terms(peer.trader, side) for side in _cross_sides(request))}
    if len(request.group(tag.NoSides)) != 2 or len(sides) != 2 or sides[BUY].quantity != sides[SELL].quantity:
        raise Refusal("BadOrder", "a cross has one buy and one sell, for the same quantity")
    if sides[BUY].price is None or sides[BUY].stop or sides[BUY].validity is not DAY:
        raise Refusal("BadOrder", "a cross is two limit orders for the day")
    hub.run(Cross(sides[BUY], sides[SELL]))


def refuse_cross(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    for side in _cross_sides(request) or [request]:
        order_requests.refuse_order(hub, peer, side, reason)


def _cross_sides(request: Fields) -> list[Fields]:
    """Each side as an order of its own."""
    for side in request.group(tag.NoSides):
        side.values = request.values | side.values
    return request.group(tag.NoSides)


def _legs(request: Fields) -> tuple[StrategyLeg, ...]:
    entries = request.group(tag.NoLegs)
    if not 0 < len(entries) <= _MAX_LEGS:
        raise Refusal("BadStrategy", f"NoLegs(555) has {len(entries)} entries, and a strategy has 2 or {_MAX_LEGS}")
    legs = []
    for entry in entries:
        ratio = entry.price(tag.LegRatioQty) if entry.get(tag.LegRatioQty) else ONE
        if ratio <= 0:
            raise Refusal("BadStrategy", "LegRatioQty(623) is above zero; LegSide(624) gives its sign")
        legs.append(
            StrategyLeg(
                entry.text(tag.LegSymbol),
                ratio * entry.choice(tag.LegSide, codes.SIDES),
                entry.optional_price(tag.LegPrice),
            )
        )
    return tuple(legs)

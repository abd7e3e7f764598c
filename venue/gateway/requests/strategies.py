"""SecurityDefinitionRequest and NewOrderMultileg."""

from venue.engine.state import State
from venue.engine.strategies.creation import find
from venue.engine.terms.commands import DefineStrategy, StrategyLeg
from venue.engine.terms.events import StrategyDefined
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.writing import NOT_APPLICABLE, message
from venue.gateway import codes
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.reports import contract_fields
from venue.gateway.requests import contracts, orders
from venue.gateway.requests.fields import Fields
from venue.market.classification import mic_of
from venue.market.units import ONE

_ACCEPTED, _PENDING, _REJECTED = 1, 2, 5
_MAX_LEGS = 3


def define(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    request_id, place = request.text(tag.SecurityReqID), len(peer.outgoing)
    is_prearranged = request.choice(tag.Prearranged, codes.YES_NO, "N")
    wish = request.count(tag.OrderQty, 0), request.optional_price(tag.Price)
    shape = request.optional(tag.SecuritySubType), _legs(adapter.state, request)
    events = adapter.run(DefineStrategy(peer.trader, *shape, is_prearranged, *wish))
    defined = next(event for event in events if isinstance(event, StrategyDefined))
    listing = adapter.state.listings[defined.symbol]
    answer = message(
        "d",
        contract_fields.identify(listing),
        contract_fields.standard_codes(listing),
        contract_fields.legs(listing),
        SecurityReqID=request_id,
        SecurityResponseID=adapter.reports.next_id(),
        SecurityResponseType=_PENDING if defined.doubt else _ACCEPTED,
        Text=f"ApprovalNeeded: {defined.doubt}" if defined.doubt else f"lot {listing.lot}",
        SecurityType="MLEG",
        SecurityExchange=mic_of(adapter.state.market, listing.product),
        RoundLot=None if peer.is_fixt else listing.lot,  # in SP2 it lives in a group of market segments
    )
    peer.insert(place, [answer])


def refuse_definition(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    ids = {"SecurityReqID": request.get(tag.SecurityReqID), "SecurityResponseID": adapter.reports.next_id()}
    peer.send("d", **ids, SecurityResponseType=_REJECTED, Text=reason)


def multileg_order(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    """The book is named by its symbol; or, if that is absent or [N/A], by its legs."""
    if request.get(tag.Symbol) in ("", NOT_APPLICABLE):
        request.values[tag.Symbol] = find(adapter.state, _legs(adapter.state, request)).symbol
    listing = adapter.state.listing(request.text(tag.Symbol))
    own = contract_fields.leg_ratios(listing)
    # The engine refuses any order in a private strategy. Checking the legs first would let them be guessed.
    has_others = not listing.is_private() and any(
        leg.get(tag.LegSymbol) not in own for leg in request.group(tag.NoLegs)
    )
    if not listing.legs or has_others:
        raise Refusal("BadStrategy", f"{listing.symbol} does not have those legs")
    (orders.amend if request.get(tag.MsgType) == "AC" else orders.new_order)(adapter, peer, request)


def _legs(state: State, request: Fields) -> tuple[StrategyLeg, ...]:
    entries = request.group(tag.NoLegs)
    if not 0 < len(entries) <= _MAX_LEGS:
        raise Refusal("BadStrategy", f"NoLegs(555) has {len(entries)} entries, and a strategy has 2 or {_MAX_LEGS}")
    legs = []
    for entry in entries:
        contracts.check_leg(state, entry)
        ratio = entry.price(tag.LegRatioQty) if entry.get(tag.LegRatioQty) else ONE
        if ratio <= 0:
            raise Refusal("BadStrategy", "LegRatioQty(623) is above zero; LegSide(624) gives its sign")
        symbol, side = entry.text(tag.LegSymbol), entry.choice(tag.LegSide, codes.SIDES)
        legs.append(StrategyLeg(symbol, ratio * side, entry.optional_price(tag.LegPrice)))
    return tuple(legs)

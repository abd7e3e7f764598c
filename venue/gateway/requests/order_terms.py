"""Reads an order's terms from a FIX message."""

from typing import Final

from msgspec.structs import replace

from venue.engine.state import State
from venue.engine.terms.commands import Selection
from venue.engine.terms.order import (
    AT_AUCTION,
    BUY,
    CLIENT,
    CUSTOMER_ACCOUNT,
    GTD,
    Identity,
    Party,
    Reference,
    SelfMatch,
    Stop,
    Terms,
)
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.gateway import codes
from venue.gateway.requests import instructions
from venue.gateway.requests.fields import Fields

_MARKET: Final = "market"
_STOP_LIMIT: Final = "stop-limit"
_ORDER_TYPES: Final = {"1": _MARKET, "2": "limit", "4": _STOP_LIMIT}
_CAPACITIES: Final = {code: code for code in "AGIPRW"}
_MAX_SELF_MATCH_ID: Final = 999
_MAX_ENTRIES: Final = 10
_SELECTING_ROLES: Final = {CUSTOMER_ACCOUNT: "account", CLIENT: "client"}
_RARE_TAGS: Final = frozenset(
    [
        *(tag.ExecInst, tag.MinQty, tag.MaxFloor, tag.MaxShow, tag.DisplayQty, tag.StopPx, tag.TriggerPrice),
        *(tag.ExpireDate, tag.NoPartyIDs, tag.OrderCapacity, tag.NoOrderAttributes, tag.SelfMatchPreventionID),
        *(tag.CancelOnDisconnect, tag.TriggerPriceType, tag.TriggerPriceDirection, tag.OrderOrigination),
    ]
)
_X2_FALLING: Final = (Reference.BID, Reference.BID_OR_LAST)
_X2_RISING: Final = (Reference.OFFER, Reference.OFFER_OR_LAST)


def read_terms(state: State, trader: str, request: Fields) -> Terms:
    client_id, symbol, account = request.text(tag.ClOrdID), request.text(tag.Symbol), request.optional(tag.Account)
    side, quantity = request.choice(tag.Side, codes.SIDES), request.count(tag.OrderQty)
    kind, validity = request.choice(tag.OrdType, _ORDER_TYPES), request.choice(tag.TimeInForce, codes.VALIDITIES, "0")
    price = _market_order_price(request) if kind is _MARKET else request.price(tag.Price)
    if validity is AT_AUCTION and price is not None:
        raise Refusal("BadOrder", "an at-auction-price order has OrdType(40)=1 and no price")
    if kind is not _STOP_LIMIT and validity is not GTD and _RARE_TAGS.isdisjoint(request.values):
        return Terms(
            trader,
            client_id,
            symbol,
            side,
            quantity,
            price,
            validity,
            None,
            None,
            account,
            None,
            None,
            False,
            request.route,
        )
    instructions.refuse_unsupported(state, request, quantity)
    is_triggered = tag.TriggerPriceType in request.values or tag.TriggerPriceDirection in request.values
    if is_triggered and kind is not _STOP_LIMIT and not (_is_amendment(request) or state.is_first_edition):
        raise Refusal("Unsupported", "TriggerPriceType(1107) and TriggerPriceDirection(1109) need OrdType(40)=4")
    if kind is not _STOP_LIMIT and request.optional_price(tag.StopPx):
        raise Refusal("BadOrder", "StopPx(99) needs OrdType(40)=4")
    if validity is not GTD and request.get(tag.ExpireDate):
        raise Refusal("BadOrder", "ExpireDate(432) needs TimeInForce(59)=6")
    expires = request.day(tag.ExpireDate) if validity is GTD else None
    stop = _read_stop(request, side) if kind is _STOP_LIMIT else None
    self_match, identity = read_self_match(request), read_identity(request)
    return Terms(
        trader, client_id, symbol, side, quantity, price, validity, expires, stop, account, self_match, identity,
        False, request.route, instructions.cancels_on_disconnect(state, request),
    )  # fmt: skip


def read_amendment(state: State, old: Terms, request: Fields) -> Terms:
    """What a report may not echo, and the MiFID fields, stay as they were unless the amendment gives them."""
    if old.stop is not None:
        reference = codes.REFERENCE_CODES[old.stop.reference]
        if request.values.setdefault(tag.TriggerPriceType, reference) == reference:
            request.values.setdefault(tag.TriggerPriceDirection, "U" if old.stop.rising else "D")
    new = read_terms(state, old.trader, request)
    if old.cancels_on_disconnect is not None and new.cancels_on_disconnect is None:
        new = replace(new, cancels_on_disconnect=old.cancels_on_disconnect)
    if old.self_match is not None and tag.SelfMatchPreventionID not in request.values:
        new = replace(new, self_match=old.self_match)
    return new if old.identity is None else replace(new, identity=_amended_identity(old.identity, new.identity))


def _amended_identity(old: Identity, new: Identity | None) -> Identity:
    """The origination changes alone, so that giving it cannot drop the parties, nor they drop it."""
    if new is None:
        return old
    kept = new if new.parties or new.capacity or new.attributes else old
    origination = new.origination or old.origination
    return kept if kept.origination == origination else replace(kept, origination=origination)


def read_self_match(request: Fields) -> SelfMatch | None:
    text = request.optional(tag.SelfMatchPreventionID) or "0"
    if not (text.isascii() and text.isdigit() and int(text) <= _MAX_SELF_MATCH_ID):
        raise Refusal("BadField", f"SelfMatchPreventionID(2362) is {text}; it can be 0 to {_MAX_SELF_MATCH_ID}")
    return (
        SelfMatch(int(text), *request.choice(tag.SelfMatchPreventionInstruction, codes.SELF_MATCH_INSTRUCTIONS, "1"))
        if int(text)
        else None
    )


def read_identity(request: Fields) -> Identity | None:
    parties, attributes = request.group(tag.NoPartyIDs), request.group(tag.NoOrderAttributes)
    if not (parties or attributes or request.get(tag.OrderCapacity) or tag.OrderOrigination in request.values):
        return None
    if max(len(parties), len(attributes)) > _MAX_ENTRIES:
        raise Refusal("TooMany", f"an order has at most {_MAX_ENTRIES} parties and {_MAX_ENTRIES} attributes")
    return Identity(
        tuple(
            Party(
                p.text(tag.PartyID),
                p.optional(tag.PartyIDSource),
                p.optional(tag.PartyRole),
                p.optional(tag.PartyRoleQualifier),
            )
            for p in parties
        ),
        request.choice(tag.OrderCapacity, _CAPACITIES) if request.get(tag.OrderCapacity) else "",
        tuple((entry.text(tag.OrderAttributeType), entry.optional(tag.OrderAttributeValue)) for entry in attributes),
        request.optional(tag.OrderOrigination),
    )


def wants_deferral(request: Fields) -> bool:
    return request.choice(tag.TradePublishIndicator, {"1": False, "2": True}, "1")


def read_selection(state: State, request: Fields, scopes: tuple[str, ...], side: int = 0) -> Selection:
    """Narrowed to the account and the client that the request names, if it does."""
    if state.is_first_edition:
        return Selection(scopes, side)
    named = {"account": {request.optional(tag.Account)}, "client": {""}}
    for party in request.group(tag.NoPartyIDs):
        if party.get(tag.PartyRole) in _SELECTING_ROLES:
            named[party.choice(tag.PartyRole, _SELECTING_ROLES)].add(party.text(tag.PartyID))
    for party in request.group(tag.NoTargetPartyIDs):
        named[party.choice(tag.TargetPartyRole, _SELECTING_ROLES)].add(party.text(tag.TargetPartyID))
    for role, names in named.items():
        if len(names - {""}) > 1:
            raise Refusal("BadField", f"the request names more than one {role}")
    return Selection(scopes, side, max(named["account"]), max(named["client"]))


def _is_amendment(request: Fields) -> bool:
    return request.get(tag.MsgType) in ("G", "AC")


def _market_order_price(request: Fields) -> int | None:
    price = request.optional_price(tag.Price) or None
    # The remainder of a market order rests at a limit, which an amendment may move.
    if price is not None and not _is_amendment(request):
        raise Refusal("BadOrder", "a market order has no Price(44)")
    return price


def _read_stop(request: Fields, side: int) -> Stop:
    reference = request.choice(tag.TriggerPriceType, codes.REFERENCES, "2")
    usually_rising = reference in _X2_RISING or (side == BUY and reference not in _X2_FALLING)
    rising = request.choice(tag.TriggerPriceDirection, {"U": True, "D": False}, "U" if usually_rising else "D")
    if reference in (_X2_FALLING if rising else _X2_RISING):
        raise Refusal("BadOrder", f"a stop on the {reference.value} is always {'falling' if rising else 'rising'}")
    return Stop(request.price(tag.StopPx), rising, reference)

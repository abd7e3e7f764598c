"""The instructions on an order that are honoured in some of their values, and refused in the others."""

from typing import Final

from venue.engine.state import State
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.field_names import label
from venue.gateway import codes
from venue.gateway.requests.fields import Fields

_ON_CONNECTION_LOSS: Final = {"o": True, "n": False}
# ExecInst(18) values that permit, or ask for, what the venue does anyway.
HARMLESS_INSTRUCTIONS: Final = frozenset("125BEFHJNUVbfghkuvz")
_REFUSED_IN_THE_FIRST_EDITION: Final = frozenset("G6LMOPRTWad")


def refuse_unsupported(state: State, request: Fields, quantity: int) -> None:
    asked = set(request.get(tag.ExecInst).split())
    if state.is_first_edition:
        asked &= _REFUSED_IN_THE_FIRST_EDITION
    if refused := asked - HARMLESS_INSTRUCTIONS - _ON_CONNECTION_LOSS.keys():
        hint = "; all-or-none is TimeInForce(59)=4" if "G" in refused else ""
        raise Refusal("Unsupported", f"{label(tag.ExecInst)} {min(refused)[:8]} is not offered{hint}")
    if request.count(tag.MinQty, 0) > 1:
        raise Refusal("Unsupported", f"{label(tag.MinQty)} is not offered")
    for number in (tag.MaxFloor, tag.MaxShow, tag.DisplayQty):
        shown = request.count(number, quantity)
        if shown < quantity and (shown or not state.is_first_edition):
            raise Refusal("Unsupported", f"{label(number)} is below the quantity, and every order shows its whole size")
    if request.optional_price(tag.TriggerPrice) not in (None, request.optional_price(tag.StopPx)):
        raise Refusal(
            "Unsupported", f"{label(tag.TriggerPrice)} is not offered; a stop has OrdType(40)=4 and StopPx(99)"
        )


def cancels_on_disconnect(state: State, request: Fields) -> bool | None:
    """None leaves it to the Logon."""
    if state.is_first_edition:
        return None
    choices = {_ON_CONNECTION_LOSS[one] for one in request.get(tag.ExecInst).split() if one in _ON_CONNECTION_LOSS}
    if tag.CancelOnDisconnect in request.values:
        choices.add(request.choice(tag.CancelOnDisconnect, codes.YES_NO))
    if len(choices) > 1:
        raise Refusal("BadOrder", "the order asks both to be cancelled and to be kept on disconnection")
    return choices.pop() if choices else None

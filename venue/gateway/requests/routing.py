"""Routes answers back through a hub, or to a desk or a person, as the request's header asked."""

from typing import Final

from venue.fix import tag
from venue.gateway.peers import Peer
from venue.gateway.requests.fields import Fields

_PAIRS: Final = (
    (tag.OnBehalfOfCompID, tag.DeliverToCompID),
    (tag.OnBehalfOfSubID, tag.DeliverToSubID),
    (tag.OnBehalfOfLocationID, tag.DeliverToLocationID),
    (tag.SenderSubID, tag.TargetSubID),
    (tag.SenderLocationID, tag.TargetLocationID),
)
REVERSED: Final = dict(_PAIRS) | {second: first for first, second in _PAIRS}
_ID_TAGS: Final = (tag.ClOrdID, tag.QuoteID, tag.QuoteRespID, tag.TradeReportID)
_UNASKED: Final = ("35=B\x01", "35=6\x01", "35=X\x01")


def reverse(request: Fields) -> str:
    """The header fields of an answer."""
    return "".join([f"{back}={request.text(sent)}\x01" for sent, back in REVERSED.items() if sent in request.values])


def route_answers(peer: Peer, request: Fields, first: int) -> None:
    """A report on another order, and news for the whole connection, are no answers and keep their own route."""
    ids = [f"\x01{tag.ClOrdID}={request.get(number)}\x01" for number in _ID_TAGS if request.get(number)]
    is_query = request.get(tag.MsgType) in ("H", "AF", "s")
    for index in range(first, len(peer.outgoing)):
        text = peer.outgoing[index]
        kind, *rest = text.split("\x01")
        if kind == "35=8":
            is_answer = (is_query and f"\x01{tag.LastQty}=" not in text) or any(one in text for one in ids)
        elif kind == "35=W":
            is_answer = False  # it has its subscription's
        else:
            is_answer = not text.startswith(_UNASKED)
        if is_answer:
            body = [field for field in rest if field.partition("=")[0] not in REVERSED]
            peer.outgoing[index] = f"{kind}\x01{request.route}" + "\x01".join(body)

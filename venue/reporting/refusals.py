"""Refused requests, read from the venue's answers: one that never reached the engine left no event."""

from collections.abc import Iterator
from contextlib import suppress
from functools import cached_property

from venue.engine.terms.events import Event, Rejected
from venue.engine.terms.order import Terms
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.gateway import codes
from venue.gateway.requests.fields import Fields, parse
from venue.gateway.requests.order_terms import read_identity, read_self_match

# By an answer's MsgType(35): what marks it as a refusal, what was refused, and the tag that names that.
_ANSWERS = {
    "35=8": (f"\x01{tag.ExecType}=8\x01", "order", tag.ClOrdID),
    "35=9": ("", "change", tag.ClOrdID),
    "35=AI": (f"\x01{tag.QuoteStatus}=5\x01", "quote", tag.QuoteID),
    "35=b": (f"\x01{tag.QuoteStatus}=5\x01", "quote", tag.QuoteID),
    "35=AG": ("", "request for quote", tag.QuoteReqID),
}


class Refused(Event, frozen=True):
    """`terms` has what could be read of the request; its side and quantity are 0 where they could not."""

    kind: str
    order_id: int  # of the order that was to be changed, if there is one
    terms: Terms
    reason: str


class Refusals:
    """Those of one record, each once."""

    def __init__(self, requests: list[str]) -> None:
        self._texts = requests
        self._answers_seen = 0
        self._rejected: set[tuple[str, str]] = set()  # by identifier and reason

    def leave_out(self, events: list[Event]) -> None:
        """What the engine rejected has its event already."""
        for event in events:
            if isinstance(event, Rejected):
                self._rejected.add((event.terms.client_id, event.reason))

    def among(self, answers: list[str], trader: str) -> Iterator[tuple[str, Refused]]:
        """Each with its request's text. `answers` is all that the record has sent so far."""
        fresh, self._answers_seen = answers[self._answers_seen :], len(answers)
        for text in fresh:
            mark, kind, number = _ANSWERS.get(text.partition("\x01")[0], ("", "", ""))
            if not (kind and mark in text):
                continue
            answer = parse(text)
            name, reason = answer.get(number), answer.get(tag.Text)
            request_text = self._requests.get((number, name), "")
            is_notice = number != tag.ClOrdID and not request_text
            may_have_event = kind == "quote" or (kind == "order" and answer.get(tag.OrderID) != "NONE")
            if is_notice or not reason or (may_have_event and self._has_event(name, reason)):
                continue
            if kind == "change":
                kind = "amendment" if answer.get(tag.CxlRejResponseTo) == "2" else "cancel"
            order_id = int(answer.get(tag.OrderID)) if answer.get(tag.OrderID).isdecimal() and kind != "order" else 0
            yield request_text, Refused(kind, order_id, _terms(trader, name, parse(request_text or text)), reason)

    def _has_event(self, name: str, text: str) -> bool:
        """A MassQuoteAcknowledgement adds the symbol to the reason."""
        return (name, text) in self._rejected or (name, text.rpartition(" (")[0]) in self._rejected

    @cached_property
    def _requests(self) -> dict[tuple[str, str], str]:
        parsed = [(text, parse(text)) for text in self._texts]
        return {
            (number, fields.get(number)): text
            for text, fields in parsed
            for number in (tag.ClOrdID, tag.QuoteID, tag.QuoteReqID)
        }


def _terms(trader: str, client_id: str, request: Fields) -> Terms:
    subject = next(iter(request.group(tag.NoRelatedSym)), request)
    quantity, price, identity, self_match = 0, None, None, None
    with suppress(Refusal):
        quantity = subject.count(tag.OrderQty)
    with suppress(Refusal):
        price = subject.price(tag.Price)
    with suppress(Refusal):
        identity = read_identity(request)
    with suppress(Refusal):
        self_match = read_self_match(request)
    side = codes.SIDES.get(subject.get(tag.Side), 0)
    return Terms(
        trader,
        client_id,
        subject.get(tag.Symbol),
        side,
        quantity,
        price,
        account=subject.get(tag.Account),
        self_match=self_match,
        identity=identity,
    )

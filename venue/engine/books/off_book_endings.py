"""How a request for quote, a response, an xRolling request or a pending prearranged trade ends, whatever the cause."""

from msgspec.structs import replace

from venue.engine.books import rfq_publication
from venue.engine.state import State
from venue.engine.terms.events import Cancelled, DealChanged, Expired, RfqStatus
from venue.engine.terms.lifecycles import PREARRANGED, RFQ, XROLLING
from venue.engine.terms.off_book import Deal, Response, Rfq, XRollingRfq
from venue.engine.terms.order import Terms


def end_rfq(state: State, rfq: Rfq, action: str, reason: str) -> None:
    if action == "lapse" and rfq.state == RFQ.first:
        rfq_publication.publish(state, rfq)
    rfq.state = RFQ.after(rfq.state, action)
    del state.ledger.rfqs[rfq.request.id]
    ended = (_ended(rfq.request.order_id, rfq.request.terms, reason), *of_responses([*rfq.responses.values()], reason))
    state.events.append(RfqStatus(rfq.request, rfq.request.members, reason, ended=ended))


def withdraw_response(state: State, rfq: Rfq, response: Response, reason: str = "") -> None:
    """With no reason, its trader named it. The requester is not told the reason."""
    del rfq.responses[response.id]
    words = f"Withdrawn: {response.sides[0].member} withdrew its response"
    ended = of_responses([response], reason or words)
    state.events.append(RfqStatus(rfq.request, (), words, response.id, ended=ended, to_owners=bool(reason)))


def withdraw_acceptance(state: State, rfq: XRollingRfq, member: str, reason: str) -> None:
    """Of a provider that waits for those ranked above it."""
    ended = of_responses([rfq.accepted.pop(member)], reason)
    state.events.append(RfqStatus(rfq.request, (), reason, to_requester=False, ended=ended, to_owners=True))


def end_xrolling(state: State, rfq: XRollingRfq, action: str, reason: str) -> None:
    """The record stays until the end of the next trading day, for reconciliation and claims (E9)."""
    rfq.state = XROLLING.after(rfq.state, action)
    del state.open_xrolling[rfq.request.id]
    sides = rfq.parties() if rfq.provider else ((rfq.request.order_id, rfq.request.terms),)
    _, done, value = rfq.figures()
    ended = [_ended(*side, reason, done, value) for side in sides if action != "complete"]
    waiting = () if rfq.provider else of_responses([*rfq.accepted.values()], reason)
    tell_xrolling(state, rfq, reason, (*ended, *waiting))


def ask_to_cancel_xrolling(state: State, rfq: XRollingRfq) -> None:
    rfq.state = XROLLING.after(rfq.state, "ask to cancel")
    tell_xrolling(state, rfq, f"CancelPending: it waits for {rfq.provider} to cancel its cash order")


def pull_xrolling(state: State, rfq: XRollingRfq) -> None:
    """Its requester pulled everything. Once a provider may have a cash order out, the cancel waits for it (R10)."""
    if rfq.state == "asking":
        end_xrolling(state, rfq, "cancel", "Cancelled: the requester ended the request")
    elif rfq.state == "awarded":
        rfq.is_cancel_wanted = True
    elif rfq.state == "firm":
        ask_to_cancel_xrolling(state, rfq)


def tell_xrolling(state: State, rfq: XRollingRfq, text: str, ended: tuple[Cancelled | Expired, ...] = ()) -> None:
    members = (rfq.provider,) if rfq.provider else rfq.request.members
    state.events.append(RfqStatus(rfq.request, members, text, ended=ended))


def end_deal(state: State, deal: Deal, action: str, words: str) -> None:
    ended = replace(deal, state=PREARRANGED.after(deal.state, action))
    del state.ledger.deals[deal.id]
    state.events.append(DealChanged(ended, f"{ended.state.title()}: {words}"))


def of_responses(responses: list[Response], reason: str) -> tuple[Cancelled | Expired, ...]:
    return tuple([_ended(response.order_id, side, reason) for response in responses for side in response.sides])


def _ended(order_id: int, terms: Terms, reason: str, filled: int = 0, value: int = 0) -> Cancelled | Expired:
    """The end of a request or a response, told as that of an order."""
    kind = Expired if reason.startswith("Lapsed") else Cancelled
    return kind(order_id, terms, terms.price, 0, filled, value, reason)

"""The FIX messages of a request for quote, outbound; and indications of interest. This decides who learns what."""

from venue.engine import events
from venue.engine.state import State
from venue.engine.terms import BUY
from venue.fix import tag
from venue.fix.wire import Field, join, timestamp
from venue.gateway import codes
from venue.gateway.peers import Peer, Peers
from venue.gateway.reports import contract_fields
from venue.gateway.reports.executions import Reports
from venue.market.connections import Role
from venue.market.units import decimal

# QuoteStatus(297): expired, pending; anything else has left the market.
_STATUSES = {"Lapsed": 7, "Awarded": 10, "Firm": 10, "CancelPending": 10}
_REMOVED = 6
_UNDISCLOSED = 7


class RfqReports:
    def __init__(self, state: State, peers: Peers, reports: Reports) -> None:
        self._state, self._peers, self._reports = state, peers, reports

    def sent(self, event: events.RfqSent) -> None:
        request, terms = event.request, event.request.terms
        listing = self._state.listings[terms.symbol]
        asked = join(
            [
                (tag.QuoteType, int(event.is_firm)),
                (tag.Side, codes.SIDE_CODES.get(terms.side)),
                (tag.OrderQty, terms.quantity),
            ]
        )
        price = join([(tag.TransactTime, self._reports.stamp), (tag.Price, _price(terms.price))])
        closing = "58=ClosesPosition: the request closes a position\x01" if request.closes_position else ""
        entry = (
            f"{contract_fields.identify(listing)}{asked}{contract_fields.legs(listing)}{price}{_contra(terms.member)}"
        )
        for peer in self._traders(request.members):
            peer.send_text(f"35=R\x01131={request.id}\x01146=1\x01{entry}{closing}")

    def answered(self, event: events.RfqAnswered) -> None:
        terms = event.request.terms
        fields: list[Field] = [
            (tag.QuoteReqID, terms.client_id),
            (tag.QuoteID, event.response_id),
            (tag.Symbol, terms.symbol),
        ]
        for side in event.sides:
            price_tag, size_tag = (132, 134) if side.side == BUY else (tag.OfferPx, 135)
            fields += [(price_tag, _price(side.price)), (size_tag, side.quantity)]
        for peer in self._requester(terms.trader):
            peer.send_text(f"35=S\x01{join(fields)}60={self._reports.stamp}\x01{_contra(event.sides[0].member)}")

    def status(self, event: events.RfqStatus) -> None:
        request, terms = event.request, event.request.terms
        audience = [(peer, terms.client_id) for peer in self._requester(terms.trader) if event.to_requester]
        audience += [(peer, request.id) for peer in self._traders(event.members)]
        status = _STATUSES.get(codes.code_of(event.text), _REMOVED)
        for peer, request_id in audience:
            ids = (
                (tag.QuoteReqID, request_id),
                (tag.QuoteID, event.response_id or request.id),
                (tag.Symbol, terms.symbol),
            )
            peer.send(
                "AI", *ids, (tag.QuoteStatus, status), (tag.TransactTime, self._reports.stamp), (tag.Text, event.text)
            )

    def indicated(self, event: events.Indicated) -> None:
        listing = self._state.listings[event.symbol]
        # Both stock dictionaries want a size class in IOIQty(27), so the volume goes in OrderQty(38).
        fields = (
            (tag.IOIID, self._reports.next_id()),
            (tag.IOITransType, "N"),
            (tag.Side, codes.SIDE_CODES.get(event.side, _UNDISCLOSED)),
            (tag.IOIQty, "M"),
        )
        terms = (
            (tag.OrderQty, event.quantity or None),
            (tag.Price, _price(event.price)),
            (tag.ValidUntilTime, timestamp(event.until) if event.until else None),
        )
        body = join([*fields, *terms, (tag.TransactTime, self._reports.stamp), (tag.Text, event.text)])
        text = f"35=6\x01{body}{contract_fields.identify(listing)}{contract_fields.legs(listing)}"
        for peer in self._peers.online():
            peer.send_text(text)

    def _traders(self, members: tuple[str, ...]) -> list[Peer]:
        return [peer for member in members for peer in self._peers.of(member, Role.TRADER)]

    def _requester(self, trader: str) -> list[Peer]:
        return [self._peers.by_trader[trader]] if trader in self._peers.by_trader else []


def _price(price: int | None) -> str | None:
    return None if price is None else decimal(price)


def _contra(member: str) -> str:
    return f"453=1\x01448={member}\x01447=D\x01452={codes.CONTRA_FIRM}\x01"

"""The FIX messages of a request for quote, outbound; and indications of interest. This decides who learns what."""

from venue.engine.state import State
from venue.engine.terms import events
from venue.engine.terms.order import BUY
from venue.fix.wire import timestamp
from venue.fix.writing import fields, group, message
from venue.gateway import codes
from venue.gateway.peers import Peer, Peers
from venue.gateway.reports import contract_fields
from venue.gateway.reports.executions import Reports
from venue.gateway.reports.owners import member_party
from venue.market.connections import Role
from venue.market.units import decimal

# QuoteStatus(297): expired, pending; anything else has left the market.
_STATUSES = {"Lapsed": 7, "Awarded": 10, "Firm": 10, "CancelPending": 10}
_REMOVED = 6


class RfqReports:
    def __init__(self, state: State, peers: Peers, reports: Reports) -> None:
        self._state, self._peers, self._reports = state, peers, reports

    def sent(self, event: events.RfqSent) -> None:
        request, terms = event.request, event.request.terms
        listing = self._state.listings[terms.symbol]
        asked = fields(QuoteType=int(event.is_firm), Side=codes.SIDE_CODES.get(terms.side), OrderQty=terms.quantity)
        price = fields(TransactTime=self._reports.stamp, Price=_price(terms.price))
        words = "ClosesPosition: the request closes a position" if request.closes_position else ""
        legs, contra = contract_fields.legs(listing), member_party(terms.member, codes.CONTRA_FIRM)
        entry = f"{contract_fields.identify(listing)}{asked}{legs}{price}{contra}"
        for peer in self._traders(request.members):
            peer.send("R", group("NoRelatedSym", [entry]), QuoteReqID=request.id, Text=words)

    def answered(self, event: events.RfqAnswered) -> None:
        terms = event.request.terms
        ids = fields(QuoteReqID=terms.client_id, QuoteID=event.response_id, Symbol=terms.symbol)
        sides = [
            fields(BidPx=_price(side.price), BidSize=side.quantity)
            if side.side == BUY
            else fields(OfferPx=_price(side.price), OfferSize=side.quantity)
            for side in event.sides
        ]
        contra = member_party(event.sides[0].member, codes.CONTRA_FIRM)
        for peer in self._requester(terms.trader):
            peer.send("S", terms.route, ids, *sides, fields(TransactTime=self._reports.stamp), contra)

    def status(self, event: events.RfqStatus) -> None:
        request, terms = event.request, event.request.terms
        audience = [
            (peer, terms.route, terms.client_id) for peer in self._requester(terms.trader) if event.to_requester
        ]
        audience += [(peer, "", request.id) for peer in self._traders(event.members)]
        news = fields(
            QuoteID=event.response_id or request.id,
            Symbol=terms.symbol,
            QuoteStatus=_STATUSES.get(codes.code_of(event.text), _REMOVED),
            TransactTime=self._reports.stamp,
            Text=event.text,
        )
        for peer, route, request_id in audience:
            peer.send("AI", route, fields(QuoteReqID=request_id), news)
        for ended in () if self._state.is_first_edition else event.ended:
            self._reports.request_ended(ended, event.to_owners)

    def indicated(self, event: events.Indicated) -> None:
        listing = self._state.listings[event.symbol]
        text = message(
            "6",
            contract_fields.identify(listing),
            contract_fields.legs(listing),
            IOIID=self._reports.next_id(),
            IOITransType="N",
            Side=codes.SIDE_CODES.get(event.side, codes.UNDISCLOSED_SIDE),
            IOIQty="M",  # the stock dictionaries want a size class here
            OrderQty=event.quantity or None,
            Price=_price(event.price),
            ValidUntilTime=timestamp(event.until) if event.until else None,
            TransactTime=self._reports.stamp,
            Text=event.text,
        )
        for peer in self._peers.online():
            peer.send_text(text)

    def _traders(self, members: tuple[str, ...]) -> list[Peer]:
        return [peer for member in members for peer in self._peers.of(member, Role.TRADER)]

    def _requester(self, trader: str) -> list[Peer]:
        return [self._peers.by_trader[trader]] if trader in self._peers.by_trader else []


def _price(price: int | None) -> str | None:
    return None if price is None else decimal(price)

"""The FIX messages of a request for quote, inbound."""

from msgspec.structs import replace

from venue.engine import commands
from venue.engine.refusal import Refusal
from venue.engine.terms import Terms
from venue.fix import tag
from venue.gateway import codes
from venue.gateway.hub import Hub
from venue.gateway.peers import Peer
from venue.gateway.requests import quotes as quote_requests
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_identity, wants_deferral
from venue.gateway.requests.quotes import ACCEPTED, read_sides, status_report

_REJECT_REASONS = {"UnknownSymbol": 1, "MarketClosed": 2, "Halted": 2, "OffBookFilter": 3, "BadPrice": 5, "Killed": 6}


def quote_request(hub: Hub, peer: Peer, request: Fields) -> None:
    if len(request.group(tag.NoRelatedSym)) != 1:
        raise Refusal("BadRfq", "NoRelatedSym(146) names one contract or strategy")
    entry = request.group(tag.NoRelatedSym)[0]
    entry.values = request.values | entry.values
    parties = entry.group(tag.NoPartyIDs)
    members = tuple(party.text(tag.PartyID) for party in parties if party.get(tag.PartyRole) == codes.CONTRA_FIRM)
    entry.groups[tag.NoPartyIDs] = [party for party in parties if party.get(tag.PartyRole) != codes.CONTRA_FIRM]
    side = entry.choice(tag.Side, codes.SIDES) if entry.get(tag.Side) else 0
    terms = Terms(
        peer.trader,
        entry.text(tag.QuoteReqID),
        entry.text(tag.Symbol),
        side,
        entry.count(tag.OrderQty, 0),
        entry.optional_price(tag.Price),
    )
    terms = replace(terms, account=entry.optional(tag.Account), identity=read_identity(entry))
    is_firm = entry.choice(tag.QuoteType, {"0": False, "1": True}) if entry.get(tag.QuoteType) else None
    _run(
        hub,
        peer,
        entry,
        commands.AskForQuote(terms, members, is_firm, entry.get(tag.PositionEffect) == "C", wants_deferral(entry)),
    )


def refuse_request(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    symbol = next((entry.get(tag.Symbol) for entry in request.group(tag.NoRelatedSym)), "") or "[N/A]"
    why = _REJECT_REASONS.get(codes.code_of(reason), 99)
    peer.send(
        "AG",
        (tag.QuoteReqID, request.get(tag.QuoteReqID)),
        (tag.QuoteRequestRejectReason, why),
        (tag.NoRelatedSym, 1),
        (tag.Symbol, symbol),
        (tag.Text, reason),
    )


def quote(hub: Hub, peer: Peer, request: Fields) -> None:
    """With a QuoteReqID it is a response; without, a quote for the book."""
    if not request.get(tag.QuoteReqID):
        quote_requests.quote(hub, peer, request)
        return
    symbol = request.optional(tag.Symbol)
    request.values[tag.Symbol] = symbol or "[N/A]"
    sides = read_sides(peer, request, [request])[0].sides
    owner = request.optional(tag.Account), read_identity(request), wants_deferral(request)
    _run(
        hub,
        peer,
        request,
        commands.Respond(peer.trader, request.text(tag.QuoteReqID), request.text(tag.QuoteID), symbol, sides, *owner),
    )


def cancel(hub: Hub, peer: Peer, request: Fields) -> None:
    if not request.get(tag.QuoteReqID):
        quote_requests.cancel_quotes(hub, peer, request)
        return
    quote_id = request.optional(tag.QuoteID) if request.get(tag.QuoteCancelType) == "5" else ""
    _run(hub, peer, request, commands.CancelRfq(peer.trader, request.text(tag.QuoteReqID), quote_id))


def accept(hub: Hub, peer: Peer, request: Fields) -> None:
    request.choice(tag.QuoteRespType, {"1": "hit"})
    side = request.choice(tag.Side, codes.SIDES) if request.get(tag.Side) else 0
    named = peer.trader, request.text(tag.QuoteRespID), request.text(tag.QuoteID), request.optional(tag.Symbol)
    hub.run(commands.AcceptResponse(*named, side, request.count(tag.OrderQty, 0), wants_deferral(request)))


def decline(hub: Hub, peer: Peer, request: Fields) -> None:
    _run(hub, peer, request, commands.Decline(peer.trader, request.text(tag.QuoteReqID)))


def cash_report(hub: Hub, peer: Peer, request: Fields) -> None:
    """A liquidity provider's QuoteStatusReport: its cash order's number, or one execution of it."""
    if not request.get(tag.CashTradeID):
        _run(
            hub,
            peer,
            request,
            commands.ReportCashOrder(peer.trader, request.text(tag.QuoteReqID), request.text(tag.CashOrderID)),
        )
        return
    execution = (
        request.text(tag.CashTradeID),
        request.price(tag.LastPx),
        request.count(tag.LastQty),
        request.choice(tag.CashAuction, codes.YES_NO, "N"),
    )
    _run(hub, peer, request, commands.ReportCashExecution(peer.trader, request.text(tag.QuoteReqID), *execution))


def _run(hub: Hub, peer: Peer, request: Fields, command: commands.Command) -> None:
    place = len(peer.outgoing)
    hub.run(command)
    peer.insert(place, [status_report(hub, request, ACCEPTED)])

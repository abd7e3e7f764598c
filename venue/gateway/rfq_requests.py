"""The FIX messages of a request for quote, inbound."""

from msgspec.structs import replace

from venue.engine import commands
from venue.engine.refusal import Refusal
from venue.engine.terms import Terms
from venue.gateway import codes, quote_requests
from venue.gateway.hub import Hub
from venue.gateway.order_terms import read_identity, wants_deferral
from venue.gateway.peers import Peer
from venue.gateway.quote_requests import ACCEPTED, read_sides, status_report
from venue.gateway.request import Fields

_REJECT_REASONS = {"UnknownSymbol": 1, "MarketClosed": 2, "Halted": 2, "OffBookFilter": 3, "BadPrice": 5, "Killed": 6}


def quote_request(hub: Hub, peer: Peer, request: Fields) -> None:
    if len(request.group("146")) != 1:
        raise Refusal("BadRfq", "NoRelatedSym(146) names one contract or strategy")
    entry = request.group("146")[0]
    entry.values = request.values | entry.values
    parties = entry.group("453")
    members = tuple(party.text("448") for party in parties if party.get("452") == codes.CONTRA_FIRM)
    entry.groups["453"] = [party for party in parties if party.get("452") != codes.CONTRA_FIRM]
    side = entry.choice("54", codes.SIDES) if entry.get("54") else 0
    terms = Terms(
        peer.trader, entry.text("131"), entry.text("55"), side, entry.count("38", 0), entry.optional_price("44")
    )
    terms = replace(terms, account=entry.optional("1"), identity=read_identity(entry))
    is_firm = entry.choice("537", {"0": False, "1": True}) if entry.get("537") else None
    _run(hub, peer, entry, commands.AskForQuote(terms, members, is_firm, entry.get("77") == "C", wants_deferral(entry)))


def refuse_request(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    symbol = next((entry.get("55") for entry in request.group("146")), "") or "[N/A]"
    why = _REJECT_REASONS.get(codes.code_of(reason), 99)
    peer.send("AG", (131, request.get("131")), (658, why), (146, 1), (55, symbol), (58, reason))


def quote(hub: Hub, peer: Peer, request: Fields) -> None:
    """With a QuoteReqID it is a response; without, a quote for the book."""
    if not request.get("131"):
        quote_requests.quote(hub, peer, request)
        return
    symbol = request.optional("55")
    request.values["55"] = symbol or "[N/A]"
    sides = read_sides(peer, request, [request])[0].sides
    owner = request.optional("1"), read_identity(request), wants_deferral(request)
    _run(
        hub,
        peer,
        request,
        commands.Respond(peer.trader, request.text("131"), request.text("117"), symbol, sides, *owner),
    )


def cancel(hub: Hub, peer: Peer, request: Fields) -> None:
    if not request.get("131"):
        quote_requests.cancel_quotes(hub, peer, request)
        return
    quote_id = request.optional("117") if request.get("298") == "5" else ""
    _run(hub, peer, request, commands.CancelRfq(peer.trader, request.text("131"), quote_id))


def accept(hub: Hub, peer: Peer, request: Fields) -> None:
    request.choice("694", {"1": "hit"})
    side = request.choice("54", codes.SIDES) if request.get("54") else 0
    named = peer.trader, request.text("693"), request.text("117"), request.optional("55")
    hub.run(commands.AcceptResponse(*named, side, request.count("38", 0), wants_deferral(request)))


def decline(hub: Hub, peer: Peer, request: Fields) -> None:
    _run(hub, peer, request, commands.Decline(peer.trader, request.text("131")))


def cash_report(hub: Hub, peer: Peer, request: Fields) -> None:
    """A liquidity provider's QuoteStatusReport: its cash order's number, or one execution of it."""
    if not request.get("20021"):
        _run(hub, peer, request, commands.ReportCashOrder(peer.trader, request.text("131"), request.text("20020")))
        return
    execution = (
        request.text("20021"),
        request.price("31"),
        request.count("32"),
        request.choice("20022", codes.YES_NO, "N"),
    )
    _run(hub, peer, request, commands.ReportCashExecution(peer.trader, request.text("131"), *execution))


def _run(hub: Hub, peer: Peer, request: Fields, command: commands.Command) -> None:
    place = len(peer.outgoing)
    hub.run(command)
    peer.insert(place, [status_report(hub, request, ACCEPTED)])

"""The FIX messages of a request for quote, inbound."""

from msgspec.structs import replace

from venue.engine.terms import commands
from venue.engine.terms.order import Terms
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.field_names import label
from venue.fix.writing import NOT_APPLICABLE, fields, group
from venue.gateway import codes
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.requests import contracts, quotes
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_identity, wants_deferral

_REJECT_REASONS = {"UnknownSymbol": 1, "MarketClosed": 2, "Halted": 2, "OffBookFilter": 3, "BadPrice": 5, "Killed": 6}


def quote_request(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    if len(request.group(tag.NoRelatedSym)) != 1:
        raise Refusal("BadRfq", "NoRelatedSym(146) names one contract or strategy")
    entry = request.group(tag.NoRelatedSym)[0]
    entry.values = request.values | entry.values
    contracts.check(adapter.state, entry)
    parties = entry.group(tag.NoPartyIDs)
    members = tuple(party.text(tag.PartyID) for party in parties if party.get(tag.PartyRole) == codes.CONTRA_FIRM)
    entry.groups[tag.NoPartyIDs] = [party for party in parties if party.get(tag.PartyRole) != codes.CONTRA_FIRM]
    side, client_id, symbol = entry.side(), entry.text(tag.QuoteReqID), entry.text(tag.Symbol)
    quantity, price = entry.count(tag.OrderQty, 0), entry.optional_price(tag.Price)
    account, identity = entry.optional(tag.Account), read_identity(entry)
    terms = Terms(peer.trader, client_id, symbol, side, quantity, price, account=account, identity=identity)
    terms = replace(terms, route=request.route)
    is_firm = entry.choice(tag.QuoteType, {"0": False, "1": True}) if entry.get(tag.QuoteType) else None
    closes_position = entry.get(tag.PositionEffect) == "C"
    _run(adapter, peer, entry, commands.AskForQuote(terms, members, is_firm, closes_position, wants_deferral(entry)))


def refuse_request(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    symbol = next((entry.get(tag.Symbol) for entry in request.group(tag.NoRelatedSym)), "") or NOT_APPLICABLE
    why = _REJECT_REASONS.get(codes.code_of(reason), 99)
    subject = group("NoRelatedSym", [fields(Symbol=symbol)])
    peer.send("AG", subject, QuoteReqID=request.get(tag.QuoteReqID), QuoteRequestRejectReason=why, Text=reason)


def quote(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    """With a QuoteReqID it is a response; without, a quote for the book."""
    if not request.get(tag.QuoteReqID):
        quotes.quote(adapter, peer, request)
        return
    symbol = request.optional(tag.Symbol)
    request.values[tag.Symbol] = symbol or NOT_APPLICABLE
    reader = quotes.QuoteReader(adapter.state, peer.trader, request)
    sides = reader.read(request, needs_prices=adapter.state.is_first_edition).sides
    owner = request.optional(tag.Account), read_identity(request), wants_deferral(request)
    named = request.text(tag.QuoteReqID), request.text(tag.QuoteID), symbol
    _run(
        adapter,
        peer,
        request,
        commands.Respond(peer.trader, *named, sides, *owner, request.route, reader.on_disconnect),
    )


def cancel(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    if not request.get(tag.QuoteReqID):
        quotes.cancel_quotes(adapter, peer, request)
        return
    quote_id = request.optional(tag.QuoteID) if request.get(tag.QuoteCancelType) == "5" else ""
    _run(adapter, peer, request, commands.CancelRfq(peer.trader, request.text(tag.QuoteReqID), quote_id))


def accept(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    request.choice(tag.QuoteRespType, {"1": "hit"})
    contracts.check(adapter.state, request)
    side = request.side()
    named = peer.trader, request.text(tag.QuoteRespID), request.text(tag.QuoteID), request.optional(tag.Symbol)
    quantity, price = request.count(tag.OrderQty, 0), request.optional_price(tag.Price)
    for quoted_side, price_tag, size_tag in quotes.SIDE_TAGS:
        if quoted_side == -side:
            quantity = quantity or request.count(size_tag, 0)
            price = request.optional_price(price_tag) if price is None else price
        elif not side and (price_tag in request.values or size_tag in request.values):
            raise Refusal("MissingField", f"{label(price_tag)} and {label(size_tag)} need {label(tag.Side)}")
    owner = request.optional(tag.Account), read_identity(request)
    adapter.run(commands.AcceptResponse(*named, side, quantity, wants_deferral(request), price, *owner))


def decline(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    _run(adapter, peer, request, commands.Decline(peer.trader, request.text(tag.QuoteReqID)))


def cash_report(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    """A liquidity provider's QuoteStatusReport: its cash order's number, or one execution of it."""
    if not request.get(tag.CashTradeID):
        named = request.text(tag.QuoteReqID), request.text(tag.CashOrderID)
        _run(adapter, peer, request, commands.ReportCashOrder(peer.trader, *named))
        return
    execution = request.text(tag.CashTradeID), request.price(tag.LastPx), request.count(tag.LastQty)
    in_auction = request.choice(tag.CashAuction, codes.YES_NO, "N")
    command = commands.ReportCashExecution(peer.trader, request.text(tag.QuoteReqID), *execution, in_auction)
    _run(adapter, peer, request, command)


def _run(adapter: EngineAdapter, peer: Peer, request: Fields, command: commands.Command) -> None:
    place = len(peer.outgoing)
    adapter.run(command)
    peer.insert(place, [quotes.status_report(adapter, request, quotes.ACCEPTED)])

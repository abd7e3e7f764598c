"""Quote, MassQuote, QuoteCancel, and Delta Protection's set-up."""

from typing import Final

from venue.engine.state import State
from venue.engine.terms.commands import CancelQuotes, Protect, Quote, Quotes
from venue.engine.terms.events import Rejected
from venue.engine.terms.order import BUY, DAY, SELL, Terms
from venue.engine.terms.refusal import Refusal
from venue.fix import tag
from venue.fix.field_names import label
from venue.fix.writing import NOT_APPLICABLE, message
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.peers import Peer
from venue.gateway.requests import contracts, instructions, lengths
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_identity, read_selection, read_self_match

ACCEPTED: Final = 0
REJECTED: Final = 5
MAX_QUOTES: Final = 1000
SIDE_TAGS: Final = ((BUY, tag.BidPx, tag.BidSize), (SELL, tag.OfferPx, tag.OfferSize))


class QuoteReader:
    """Reads each quote of a message, with what the message says of them all."""

    def __init__(self, state: State, trader: str, request: Fields) -> None:
        self._state, self._request, self._trader, self._route = state, request, trader, request.route
        self._quote_id, self._account = request.text(tag.QuoteID), request.optional(tag.Account)
        self._self_match, self._identity = read_self_match(request), read_identity(request)
        self.on_disconnect = instructions.cancels_on_disconnect(state, request)
        self._too_long = lengths.refusal_of(request) if state.market.like_meff else None

    def read(self, entry: Fields, needs_prices: bool = True) -> Quote:
        """A side that is left out, or has size 0, is withdrawn."""
        contracts.check(self._state, entry)
        symbol, sides = entry.text(tag.Symbol), []
        for side, price_tag, size_tag in SIDE_TAGS:
            size = entry.count(size_tag) if size_tag in entry.values else self._default_size(entry, side, price_tag)
            if size:
                if self._too_long is not None:
                    raise self._too_long
                price = entry.price(price_tag) if needs_prices else entry.optional_price(price_tag)
                terms = Terms(
                    self._trader, self._quote_id, symbol, side, size, price, DAY, None, None,
                    self._account, self._self_match, self._identity, True, self._route, self.on_disconnect,
                )  # fmt: skip
                sides.append(terms)
        return Quote(symbol, sides)

    def _default_size(self, entry: Fields, side: int, price_tag: str) -> int:
        price = entry.optional_price(price_tag)
        for number in (tag.DefBidSize if side == BUY else tag.DefOfferSize, tag.OrderQty):
            if price is not None and number in self._request.values:
                return self._request.count(number)
        if price:
            raise Refusal(
                "MissingField", f"{label(price_tag)} needs {label(tag.BidSize if side == BUY else tag.OfferSize)}"
            )
        return 0


def quote(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    _check_firm_and_public(adapter.state, request)
    _enter(adapter, peer, request, [QuoteReader(adapter.state, peer.trader, request).read(request)], [])


def mass_quote(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    entries = [entry for quote_set in request.group(tag.NoQuoteSets) for entry in quote_set.group(tag.NoQuoteEntries)]
    if not 0 < len(entries) <= MAX_QUOTES:
        raise Refusal("TooMany", f"a MassQuote has 1 to {MAX_QUOTES} entries, and this has {len(entries)}")
    _check_firm_and_public(adapter.state, request)
    reader, unsupported = QuoteReader(adapter.state, peer.trader, request), request.refused_fields()
    quotes, unread = [], []
    for number, entry in enumerate(entries, 1):
        try:
            if number in unsupported:
                raise unsupported[number]
            quotes.append(reader.read(entry))
        except Refusal as refusal:
            if adapter.state.is_first_edition:
                raise
            unread.append((entry.get(tag.Symbol), str(refusal)))
    _enter(adapter, peer, request, quotes, unread)


def answer_resend(adapter: EngineAdapter, peer: Peer, request: Fields) -> bool:
    """A PossResend of a quote that stands is acknowledged again, and the result is true."""
    if not peer.trader or adapter.state.is_first_edition:
        return False
    sides, quote_id = adapter.state.traders[peer.trader].quotes.values(), request.get(tag.QuoteID)
    stands = any(side.leaves and side.terms.client_id == quote_id for side in sides)
    if stands:
        peer.send_text(status_report(adapter, request, ACCEPTED))
    return stands


def cancel_quotes(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    kind = request.choice(tag.QuoteCancelType, {"1": "named", "3": "named", "4": "all", "5": "one"})
    entries = request.group(tag.NoQuoteEntries) if kind == "named" else []
    if kind == "named" and not entries:
        raise Refusal("MissingField", "NoQuoteEntries(295) names no contract, product or underlying")
    contracts.check_narrowings(adapter.state, entries)
    scopes, unread = [] if entries else [""], []
    for entry in entries:
        by_underlying = entry.get(tag.Symbol) in ("", NOT_APPLICABLE) or request.get(tag.QuoteCancelType) == "3"
        scope_tag = tag.UnderlyingSymbol if by_underlying and entry.get(tag.UnderlyingSymbol) else tag.Symbol
        try:
            scopes += contracts.narrow(adapter.state, entry, entry.text(scope_tag))
        except Refusal as refusal:
            if len(entries) == 1 or adapter.state.is_first_edition:
                raise
            unread.append((entry.get(scope_tag), str(refusal)))
    quote_id = request.text(tag.QuoteID) if kind == "one" else ""
    adapter.run(CancelQuotes(peer.trader, read_selection(adapter.state, request, tuple(scopes)), quote_id))
    peer.insert(
        len(peer.outgoing), _answers(adapter, request, unread, len(entries), not entries or len(unread) < len(entries))
    )


def refuse_quote(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    peer.send_text(status_report(adapter, request, REJECTED, reason))


def protect(adapter: EngineAdapter, peer: Peer, request: Fields) -> None:
    client_id, symbol, account = request.text(tag.ClOrdID), request.text(tag.Symbol), request.optional(tag.Account)
    limit_tags = tag.ProtectionSideLimit, tag.ProtectionDeltaLimit, tag.ProtectionTotalLimit
    limits = [request.count(number, 0) for number in limit_tags]
    adapter.run(Protect(peer.trader, client_id, symbol, account, request.count(tag.ProtectionWindow), *limits))
    peer.send("UE", ClOrdID=client_id, Done="Y", Text=f"set up for {adapter.state.listing(symbol).protection_group}")


def refuse_protection(adapter: EngineAdapter, peer: Peer, request: Fields, reason: str) -> None:
    peer.send("UE", ClOrdID=request.get(tag.ClOrdID), Done="N", Text=reason)


def status_report(adapter: EngineAdapter, request: Fields, status: int, words: str = "", symbol: str = "") -> str:
    """FIX 4.4 wants a QuoteID on every one."""
    request_id, response_id = request.get(tag.QuoteReqID), request.get(tag.QuoteRespID)
    quote_id = request.get(tag.QuoteID) or request_id or response_id or "NONE"
    if request.get(tag.MsgType) == "i" and request.get(tag.QuoteResponseLevel) in ("1", "2"):
        return message(
            "b", QuoteID=quote_id, QuoteStatus=status, Text=words if symbol in words else f"{words} ({symbol})"
        )
    return message(
        "AI",
        QuoteID=quote_id,
        QuoteReqID=request_id,
        QuoteRespID=response_id,
        Symbol=symbol or request.get(tag.Symbol) or NOT_APPLICABLE,
        QuoteStatus=status,
        TransactTime=adapter.reports.stamp,
        Text=words,
    )


def _check_firm_and_public(state: State, request: Fields) -> None:
    for number in (tag.QuoteType, tag.TradePublishIndicator):
        if number in request.values and not state.is_first_edition:
            request.choice(number, {"1": True})


def _enter(
    adapter: EngineAdapter, peer: Peer, request: Fields, quotes: list[Quote], unread: list[tuple[str, str]]
) -> None:
    """The answer goes before any fill that the quotes got on their way in."""
    place = len(peer.outgoing)
    events = adapter.run(Quotes(peer.trader, request.text(tag.QuoteID), quotes))
    refusals = {event.terms.symbol: event.reason for event in events if type(event) is Rejected}
    # A contract can be named twice, and then be both refused and quoted.
    has_acted = any(type(event) is not Rejected for event in events)
    has_acted = has_acted or len(refusals) < len({one.symbol for one in quotes})
    peer.insert(
        place, _answers(adapter, request, unread + list(refusals.items()), len(quotes) + len(unread), has_acted)
    )


def _answers(
    adapter: EngineAdapter, request: Fields, refusals: list[tuple[str, str]], total: int, has_acted: bool
) -> list[str]:
    answers = [status_report(adapter, request, REJECTED, reason, symbol) for symbol, reason in refusals]
    words = f"{len(refusals)} of {total} were refused; each follows" if refusals else ""
    return [status_report(adapter, request, ACCEPTED, words), *answers] if has_acted else answers

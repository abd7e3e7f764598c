"""Quote, MassQuote, QuoteCancel, and Delta Protection's set-up."""

from venue.engine.commands import CancelQuotes, Protect, Quote, Quotes
from venue.engine.events import Rejected
from venue.engine.refusal import Refusal
from venue.engine.terms import BUY, DAY, SELL, Terms
from venue.fix import tag
from venue.fix.field_names import label
from venue.fix.wire import join, message
from venue.gateway.hub import Hub
from venue.gateway.peers import Peer
from venue.gateway.requests.fields import Fields
from venue.gateway.requests.order_terms import read_identity, read_self_match

ACCEPTED, REJECTED = 0, 5
MAX_QUOTES = 1000
_SIDE_TAGS = ((BUY, "132", "134"), (SELL, "133", "135"))


def quote(hub: Hub, peer: Peer, request: Fields) -> None:
    _enter(hub, peer, request, [request])


def mass_quote(hub: Hub, peer: Peer, request: Fields) -> None:
    entries = [entry for quote_set in request.group(tag.NoQuoteSets) for entry in quote_set.group(tag.NoQuoteEntries)]
    if not 0 < len(entries) <= MAX_QUOTES:
        raise Refusal("TooMany", f"a MassQuote has 1 to {MAX_QUOTES} entries, and this has {len(entries)}")
    _enter(hub, peer, request, entries)


def cancel_quotes(hub: Hub, peer: Peer, request: Fields) -> None:
    kind = request.choice(tag.QuoteCancelType, {"1": "named", "3": "named", "4": "all", "5": "one"})
    scopes = [entry.text(tag.Symbol) for entry in request.group(tag.NoQuoteEntries)] if kind == "named" else [""]
    if not scopes:
        raise Refusal("MissingField", "NoQuoteEntries(295) names no contract, product or underlying")
    hub.run(CancelQuotes(peer.trader, tuple(scopes), request.text(tag.QuoteID) if kind == "one" else ""))
    peer.send_text(status_report(hub, request, ACCEPTED))


def refuse_quote(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send_text(status_report(hub, request, REJECTED, reason))


def protect(hub: Hub, peer: Peer, request: Fields) -> None:
    client_id, symbol = request.text(tag.ClOrdID), request.text(tag.Symbol)
    limits = [
        request.count(number, 0)
        for number in (tag.ProtectionSideLimit, tag.ProtectionDeltaLimit, tag.ProtectionTotalLimit)
    ]
    hub.run(
        Protect(
            peer.trader, client_id, symbol, request.optional(tag.Account), request.count(tag.ProtectionWindow), *limits
        )
    )
    peer.send(
        "UE", (tag.ClOrdID, client_id), (tag.Done, "Y"), (tag.Text, f"set up for {hub.state.listing(symbol).group}")
    )


def refuse_protection(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send("UE", (tag.ClOrdID, request.get(tag.ClOrdID)), (tag.Done, "N"), (tag.Text, reason))


def status_report(hub: Hub, request: Fields, status: int, words: str = "", symbol: str = "") -> str:
    """FIX 4.4 wants a QuoteID on every one."""
    quote_id = request.get(tag.QuoteID) or request.get(tag.QuoteReqID) or request.get(tag.QuoteRespID) or "NONE"
    ids = (
        (tag.QuoteID, quote_id),
        (tag.QuoteReqID, request.get(tag.QuoteReqID)),
        (tag.QuoteRespID, request.get(tag.QuoteRespID)),
    )
    if request.get(tag.MsgType) == "i" and request.get(tag.QuoteResponseLevel) in ("1", "2"):
        text = f"{words} ({symbol})" if symbol else words
        return message("b", (tag.QuoteID, quote_id), (tag.QuoteStatus, status), (tag.Text, text))
    subject = (
        (tag.Symbol, symbol or request.get(tag.Symbol) or "[N/A]"),
        (tag.QuoteStatus, status),
        (tag.TransactTime, hub.reports.stamp),
        (tag.Text, words),
    )
    return f"35=AI\x01{join([*ids, *subject])}"


def read_sides(peer: Peer, request: Fields, entries: list[Fields]) -> list[Quote]:
    """A side that is left out, or has size 0, is withdrawn."""
    quote_id, account = request.text(tag.QuoteID), request.optional(tag.Account)
    self_match, identity = read_self_match(request), read_identity(request)
    quotes = []
    for entry in entries:
        symbol, sides = entry.text(tag.Symbol), []
        for side, price_tag, size_tag in _SIDE_TAGS:
            if size := entry.count(size_tag, 0):
                price = entry.price(price_tag)
                sides.append(
                    Terms(
                        peer.trader,
                        quote_id,
                        symbol,
                        side,
                        size,
                        price,
                        DAY,
                        None,
                        None,
                        account,
                        self_match,
                        identity,
                        True,
                    )
                )
            elif size_tag not in entry.values and entry.optional_price(price_tag):
                raise Refusal("MissingField", f"{label(price_tag)} needs {label(size_tag)}")
        quotes.append(Quote(symbol, sides))
    return quotes


def _enter(hub: Hub, peer: Peer, request: Fields, entries: list[Fields]) -> None:
    """The answer goes before any fill that the quotes got on their way in."""
    place = len(peer.outgoing)
    events = hub.run(Quotes(peer.trader, request.text(tag.QuoteID), read_sides(peer, request, entries)))
    refusals = {event.terms.symbol: event.reason for event in events if type(event) is Rejected}
    answers = [status_report(hub, request, REJECTED, reason, symbol) for symbol, reason in refusals.items()]
    # A contract can be named twice, and then be both refused and quoted.
    has_acted = any(type(event) is not Rejected for event in events)
    if has_acted or len(refusals) < len({entry.get(tag.Symbol) for entry in entries}):
        words = f"{len(refusals)} of {len(entries)} were refused; each follows" if refusals else ""
        answers.insert(0, status_report(hub, request, ACCEPTED, words))
    peer.insert(place, answers)

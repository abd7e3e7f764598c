"""Quote, MassQuote, QuoteCancel, and Delta Protection's set-up."""

from venue.engine.commands import CancelQuotes, Protect, Quote, Quotes
from venue.engine.events import Rejected
from venue.engine.refusal import Refusal
from venue.engine.terms import BUY, DAY, SELL, Terms
from venue.fix.wire import join
from venue.gateway.hub import Hub
from venue.gateway.order_terms import read_identity, read_self_match
from venue.gateway.peers import Peer
from venue.gateway.request import Fields, label

ACCEPTED, REJECTED = 0, 5
MAX_QUOTES = 1000
_SIDE_TAGS = ((BUY, "132", "134"), (SELL, "133", "135"))


def quote(hub: Hub, peer: Peer, request: Fields) -> None:
    _enter(hub, peer, request, [request])


def mass_quote(hub: Hub, peer: Peer, request: Fields) -> None:
    entries = [entry for quote_set in request.group("296") for entry in quote_set.group("295")]
    if not 0 < len(entries) <= MAX_QUOTES:
        raise Refusal("TooMany", f"a MassQuote has 1 to {MAX_QUOTES} entries, and this has {len(entries)}")
    _enter(hub, peer, request, entries)


def cancel_quotes(hub: Hub, peer: Peer, request: Fields) -> None:
    kind = request.choice("298", {"1": "named", "3": "named", "4": "all", "5": "one"})
    scopes = [entry.text("55") for entry in request.group("295")] if kind == "named" else [""]
    if not scopes:
        raise Refusal("MissingField", "NoQuoteEntries(295) names no contract, product or underlying")
    hub.run(CancelQuotes(peer.trader, tuple(scopes), request.text("117") if kind == "one" else ""))
    peer.send_text(status_report(hub, request, ACCEPTED))


def refuse_quote(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send_text(status_report(hub, request, REJECTED, reason))


def protect(hub: Hub, peer: Peer, request: Fields) -> None:
    client_id, symbol = request.text("11"), request.text("55")
    limits = [request.count(tag, 0) for tag in ("20011", "20012", "20013")]
    hub.run(Protect(peer.trader, client_id, symbol, request.optional("1"), request.count("20010"), *limits))
    peer.send("UE", (11, client_id), (20001, "Y"), (58, f"set up for {hub.state.listing(symbol).group}"))


def refuse_protection(hub: Hub, peer: Peer, request: Fields, reason: str) -> None:
    peer.send("UE", (11, request.get("11")), (20001, "N"), (58, reason))


def status_report(hub: Hub, request: Fields, status: int, words: str = "", symbol: str = "") -> str:
    """FIX 4.4 wants a QuoteID on every one."""
    quote_id = request.get("117") or request.get("131") or request.get("693") or "NONE"
    ids = (117, quote_id), (131, request.get("131")), (693, request.get("693"))
    if request.get("35") == "i" and request.get("301") in ("1", "2"):
        return f"35=b\x01{join([(117, quote_id), (297, status), (58, f'{words} ({symbol})' if symbol else words)])}"
    subject = (55, symbol or request.get("55") or "[N/A]"), (297, status), (60, hub.reports.stamp), (58, words)
    return f"35=AI\x01{join([*ids, *subject])}"


def read_sides(peer: Peer, request: Fields, entries: list[Fields]) -> list[Quote]:
    """A side that is left out, or has size 0, is withdrawn."""
    quote_id, account = request.text("117"), request.optional("1")
    self_match, identity = read_self_match(request), read_identity(request)
    quotes = []
    for entry in entries:
        symbol, sides = entry.text("55"), []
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
    events = hub.run(Quotes(peer.trader, request.text("117"), read_sides(peer, request, entries)))
    refusals = {event.terms.symbol: event.reason for event in events if type(event) is Rejected}
    answers = [status_report(hub, request, REJECTED, reason, symbol) for symbol, reason in refusals.items()]
    # A contract can be named twice, and then be both refused and quoted.
    has_acted = any(type(event) is not Rejected for event in events)
    if has_acted or len(refusals) < len({entry.get("55") for entry in entries}):
        words = f"{len(refusals)} of {len(entries)} were refused; each follows" if refusals else ""
        answers.insert(0, status_report(hub, request, ACCEPTED, words))
    peer.insert(place, answers)

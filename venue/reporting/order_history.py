"""An order's life, event by event."""

from collections.abc import Iterator
from pathlib import Path

from venue.engine.terms import events
from venue.engine.terms.order import AT_AUCTION, BUY, SIDE_NAMES, Terms
from venue.errors import VenueError
from venue.market.calendar import format_time
from venue.market.units import decimal
from venue.reporting.reader import Listener, Moment, Progress, Reader
from venue.reporting.reasons import with_rule
from venue.reporting.refusals import Refused

MAX_ORDERS = 1000

Key = int | tuple[str, str]
"""An OrderID; or, for a request that was never given one, its trader and ClOrdID."""


def explain(paths: list[Path], name: str, trader: str = "", progress: Progress | None = None) -> list[str]:
    """A ClOrdID may first appear in the middle of its order's life, so it takes a second reading of the journal."""
    search = _Search(name, trader)
    Reader(paths, search, progress).run()
    if not search.found:
        raise VenueError(f"the journal has no order with OrderID or ClOrdID {name}{trader and f' from {trader}'}")
    lives = search.lives
    if any(isinstance(key, int) and str(key) != name for key in search.found):
        lives = _Histories(search.found)
        Reader(paths, lives, progress).run()
    return [line for life in lives.lines.values() for line in ("", *life)][1:]


def describe(terms: Terms, price: int | None) -> str:
    words = f"{SIDE_NAMES.get(terms.side, 'either side')} {terms.quantity} {terms.symbol}"
    if terms.price is not None:
        words += f" at {decimal(terms.price)}"
    elif price is not None and terms.validity is not AT_AUCTION:
        words += f" at market (limit {decimal(price)})"
    if terms.stop:
        direction = "rises" if terms.stop.rising else "falls"
        words += f" once the {terms.stop.reference.value} {direction} to {decimal(terms.stop.trigger)}"
    return f"{words}, {'quote' if terms.is_quote else terms.validity.value} {terms.expires or ''}".rstrip()


class _Search(Listener):
    def __init__(self, name: str, trader: str) -> None:
        self.found: set[Key] = set()
        self.lives = _Histories(self.found)
        self._name, self._trader = name, trader

    def hear(self, moment: Moment) -> None:
        for key, terms, event in _mentions(moment):
            names = str(key), terms.client_id, event.request_id if isinstance(event, events.Cancelled) else ""
            if self._name and self._name in names and self._trader in ("", terms.trader, terms.member):
                self.found.add(key)
        if len(self.found) > MAX_ORDERS:
            raise VenueError(f"over {MAX_ORDERS} orders are called {self._name}; give --trader, or an OrderID")
        if self.found:
            self.lives.hear(moment)


class _Histories(Listener):
    def __init__(self, wanted: set[Key]) -> None:
        self.lines: dict[Key, list[str]] = {}
        self._wanted = wanted

    def hear(self, moment: Moment) -> None:
        for key, terms, event in _mentions(moment):
            if key in self._wanted:
                title = f"Order {key}" if isinstance(key, int) else f"Request {terms.client_id} (no OrderID)"
                self.lines.setdefault(key, [f"{title} of {terms.trader}"]).extend([
                    f"  {format_time(moment.state.now)}  {_words(event)}",
                    f"    cause: {moment.cause.words(terms.trader)}; record {moment.record}",
                ])  # fmt: skip


def _mentions(moment: Moment) -> Iterator[tuple[Key, Terms, events.Event]]:
    for event in moment.events:
        if isinstance(event, events.OrderEvent | Refused):
            yield event.order_id or (event.terms.trader, event.terms.client_id), event.terms, event
        elif isinstance(event, events.RfqAnswered) and event.sides:
            yield event.order_id, event.sides[0], event
        elif isinstance(event, events.RfqSent) or (isinstance(event, events.RfqStatus) and event.to_requester):
            yield event.request.order_id, event.request.terms, event


def _words(event: events.Event) -> str:
    match event:
        case events.Accepted():
            return f"accepted as {event.terms.client_id}: {describe(event.terms, event.price)}"
        case events.Rejected():
            return f"rejected {event.terms.client_id}: {describe(event.terms, event.price)}. {with_rule(event.reason)}"
        case Refused():
            return f"refused {event.kind} {event.terms.client_id}. {with_rule(event.reason)}"
        case events.Triggered():
            return "triggered [rule B6]"
        case events.Amended():
            place = f"{'kept' if event.kept_priority else 'lost'} its place"
            rule = "B8" if event.terms.is_quote else "B9"
            return f"amended to {event.terms.client_id}: {describe(event.terms, event.price)}; {place} [rule {rule}]"
        case events.Filled(trade=trade):
            other = trade.seller if event.terms.side == BUY else trade.buyer
            fill = f"filled {trade.quantity} at {decimal(trade.price)} against {other.trader or 'an implied price'}"
            legs = "".join(f"; leg {leg.quantity} {leg.symbol} at {decimal(leg.price)}" for leg in event.legs)
            return f"{fill} in trade {trade.id}, {event.leaves} left{legs}"
        case events.Corrected():
            return f"corrected. {with_rule(event.reason)}"
        case events.Cancelled() | events.Expired():
            verb = "cancelled" if isinstance(event, events.Cancelled) else "expired"
            return f"{verb} with {event.terms.quantity - event.filled} left. {with_rule(event.reason)}".rstrip(". ")
        case events.RfqSent(request=request):
            return f"sent as {'firm' if event.is_firm else 'indicative'} {request.id}: {describe(request.terms, None)}"
        case events.RfqAnswered():
            return f"responded to {event.request.id}: {'; '.join(describe(side, None) for side in event.sides)}"
    assert isinstance(event, events.RfqStatus), "every other mention has its case"
    return with_rule(event.text)

"""An order's life, event by event."""

from collections.abc import Iterator
from typing import NamedTuple

from venue.engine.state import State
from venue.engine.terms import events
from venue.engine.terms.order import AT_AUCTION, BUY, SIDE_NAMES, Terms
from venue.errors import VenueError
from venue.market.calendar import format_time
from venue.market.units import decimal
from venue.reporting import coverage
from venue.reporting.journals import Journal, is_split, shares_of
from venue.reporting.reader import Listener, Moment, Progress, Reader
from venue.reporting.reasons import with_rule
from venue.reporting.refusals import Refused

MAX_ORDERS = 1000

Key = int | tuple[str, str]
"""An OrderID; or, for a request that was never given one, its trader and ClOrdID."""


class _Step(NamedTuple):
    time: int
    is_leaving: bool
    terms: Terms
    what: str
    why: str


def explain(journals: list[Journal], name: str, trader: str = "", progress: Progress | None = None) -> list[str]:
    """A ClOrdID may first appear in the middle of its order's life, so it takes a second reading of the journals."""
    found: set[Key] = set()
    lives: list[_Histories] = [_Search(journal, is_split(journals), found, name, trader) for journal in journals]
    gaps = coverage.missing(journals, _read(lives, progress))
    if not found:
        subject = "the journals have" if journals[1:] else "the journal has"
        words = f"{subject} no order with OrderID or ClOrdID {name}{trader and f' from {trader}'}"
        raise VenueError("\n".join([words, *gaps]))
    if any(isinstance(key, int) and str(key) != name for key in found):
        lives = [_Histories(journal, is_split(journals), found) for journal in journals]
        gaps = coverage.missing(journals, _read(lives, progress))
    # An order leaves one partition at the very time that it arrives at another.
    steps = sorted((one for life in lives for one in life.steps), key=lambda one: (one[1].time, not one[1].is_leaving))
    told: dict[Key, list[str]] = {}
    for key, step in steps:
        title = f"Order {key}" if isinstance(key, int) else f"Request {step.terms.client_id} (no OrderID)"
        lines = told.setdefault(key, [f"{title} of {step.terms.trader}"])
        lines += [f"  {format_time(step.time)}  {step.what}", f"    cause: {step.why}"]
    return [line for life in filter(None, [*told.values(), gaps]) for line in ("", *life)][1:]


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


class _Histories(Listener):
    """What one journal has of the wanted orders."""

    def __init__(self, journal: Journal, is_one_of_several: bool, wanted: set[Key]) -> None:
        self.journal, self._wanted = journal, wanted
        self.steps: list[tuple[Key, _Step]] = []
        self._where = f" of {journal.title}" if is_one_of_several else ""

    def begin(self, state: State) -> None:
        """Only a split gives a partition orders before its first record."""
        if self.journal.partition and int(self.journal.paths[0].stem) == 1:
            for order in state.live_orders():
                if self._wants(order.id, order.terms, ""):
                    what = f"carried into {self.journal.title} with {order.leaves} left: {describe(order.terms, None)}"
                    self.steps.append((order.id, _Step(state.now, False, order.terms, what, "the split of the market")))

    def hear(self, moment: Moment) -> None:
        for key, terms, event in _mentions(moment):
            if self._wants(key, terms, event.request_id if isinstance(event, events.Cancelled) else ""):
                why = f"{moment.cause.words(terms.trader)}; record {moment.record}{self._where}"
                step = _Step(moment.state.now, isinstance(event, events.MovedOut), terms, _words(event), why)
                self.steps.append((key, step))

    def _wants(self, key: Key, terms: Terms, request_id: str) -> bool:
        return key in self._wanted


class _Search(_Histories):
    """Comes to want the orders that have a name."""

    def __init__(self, journal: Journal, is_one_of_several: bool, found: set[Key], name: str, trader: str) -> None:
        super().__init__(journal, is_one_of_several, found)
        self._name, self._trader = name, trader

    def _wants(self, key: Key, terms: Terms, request_id: str) -> bool:
        is_named = self._name and self._name in (str(key), terms.client_id, request_id)
        if is_named and self._trader in ("", terms.trader, terms.member):
            self._wanted.add(key)
            if len(self._wanted) > MAX_ORDERS:
                raise VenueError(f"over {MAX_ORDERS} orders are called {self._name}; give --trader, or an OrderID")
        return key in self._wanted


def _read(lives: list[_Histories], progress: Progress | None) -> Iterator[Reader]:
    """One after another, so that their states are not all in memory at once."""
    for life, share in zip(lives, shares_of(progress, [life.journal.paths for life in lives]), strict=True):
        reader = Reader(life.journal.paths, life, share)
        reader.run()
        yield reader


def _mentions(moment: Moment) -> Iterator[tuple[Key, Terms, events.Event]]:
    for event in moment.events:
        if isinstance(event, events.OrderEvent | Refused):
            yield event.order_id or (event.terms.trader, event.terms.client_id), event.terms, event
        elif isinstance(event, events.MovedOut | events.MovedIn):
            yield from ((order.id, order.terms, event) for order in event.parcel.orders)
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
        case events.MovedOut():
            return f"left for partition {event.to}"
        case events.MovedIn():
            return f"arrived from partition {event.origin}, with its place in the queue"
        case events.RfqSent(request=request):
            return f"sent as {'firm' if event.is_firm else 'indicative'} {request.id}: {describe(request.terms, None)}"
        case events.RfqAnswered():
            return f"responded to {event.request.id}: {'; '.join(describe(side, None) for side in event.sides)}"
    assert isinstance(event, events.RfqStatus), "every other mention has its case"
    return with_rule(event.text)

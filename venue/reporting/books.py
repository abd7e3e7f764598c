"""A book as it stood at a past moment, order by order."""

from collections.abc import Callable
from itertools import islice
from pathlib import Path

from venue.engine.books import orders
from venue.engine.state import Order, State
from venue.errors import VenueError
from venue.market.calendar import format_time
from venue.market.units import decimal
from venue.reporting.journals import Journal, is_split
from venue.reporting.order_history import describe
from venue.reporting.reader import Listener, Moment, Progress, Reader, opening_state


class _NotThere(VenueError):
    """Another journal of the market may have it."""


def after_record(journals: list[Journal], symbol: str, number: int, progress: Progress | None = None) -> list[str]:
    return _only_one(journals, lambda paths: _after_record(paths, symbol, number, progress))


def at_time(journals: list[Journal], symbol: str, time: int, progress: Progress | None = None) -> list[str]:
    """After all that happened up to and at that time."""
    begun = [journal for journal in journals if journal.partition and opening_state(journal.paths[0]).now <= time]
    is_before_split = not (begun or journals[0].partition)
    candidates = journals[:1] if is_before_split else [journal for journal in journals if journal.partition]
    return _only_one(candidates, lambda paths: _at_time(paths, symbol, time, progress))


def _only_one(journals: list[Journal], read: Callable[[list[Path]], list[str]]) -> list[str]:
    if not is_split(journals):
        return read(journals[0].paths)
    found, excuses = {}, []
    for journal in journals:
        try:
            found[journal] = read(journal.paths)
        except _NotThere as error:
            excuses.append(f"{journal.title}: {error}")
    if not found:
        raise VenueError("\n".join(excuses))
    if len(found) > 1:
        folders = " or ".join(str(journal.folder) for journal in found)
        raise VenueError(f"more than one journal has that book then; give --data {folders}")
    journal, (heading, *rows) = found.popitem()
    return [f"{heading}, in {journal.title}", *rows]


def _after_record(paths: list[Path], symbol: str, number: int, progress: Progress | None) -> list[str]:
    reader = Reader(paths, progress=progress)
    if number not in reader.steps():
        raise _NotThere(f"there is no record {number}: the journal has {reader.count}")
    return _PastBook(symbol, reader.state).lines()


def _at_time(paths: list[Path], symbol: str, time: int, progress: Progress | None) -> list[str]:
    path = next((path for path in reversed(paths) if opening_state(path).now <= time), None)
    if path is None:
        raise _NotThere(f"the journal begins later, at {format_time(opening_state(paths[0]).now)}")
    scout = Reader([path], progress=progress)
    passing = next((count for count in scout.steps() if scout.state.now > time), None)
    if passing is None:
        return _PastBook(symbol, scout.state).lines()
    # A record can carry the clock far, through many timers, so the one that passes the time is watched from inside.
    reader = Reader([path], progress=progress)
    steps = reader.steps()
    next(islice(steps, passing - 1, None))
    reader.listener = camera = _BookFinder(symbol, time, reader.state)
    next(steps)
    return camera.picture.lines(time)


class _PastBook:
    def __init__(self, symbol: str, state: State) -> None:
        self._symbol, self._time, self._phase = symbol, state.now, ""
        self._partition = state.elsewhere.get(symbol, "")
        self._rows: list[str] = []
        if listing := state.listings.get(symbol):
            self._phase = listing.phase.value
            queues = {
                "At the auction price": listing.book.at_auction.orders(),
                "Bids": listing.book.bids.orders(),
                "Offers": listing.book.offers.orders(),
                "Stops": [order for ladder in listing.book.stops.values() for order in ladder.orders()],
                "Held by latency protection": listing.book.held.orders(),
            }
            self._rows = [row for name, queue in queues.items() if queue for row in (name, *map(_row, queue))]

    def lines(self, time: int | None = None) -> list[str]:
        when = format_time(time or self._time)
        if not self._phase:
            where = f"traded on partition {self._partition}" if self._partition else "was not listed"
            raise _NotThere(f"{self._symbol} {where} at {when}")
        return [f"{self._symbol} at {when}, {self._phase}", *(self._rows or ["No orders"])]


class _BookFinder(Listener):
    def __init__(self, symbol: str, until: int, state: State) -> None:
        self.picture = _PastBook(symbol, state)
        self._symbol, self._until = symbol, until

    def hear(self, moment: Moment) -> None:
        if moment.state.now <= self._until:
            self.picture = _PastBook(self._symbol, moment.state)


def _row(order: Order) -> str:
    price, terms = orders.limit_of(order), order.terms
    size = f"{order.leaves:>7} @ {'auction' if price is None else decimal(price):<9}"
    return f"{size} order {order.id}, {terms.trader} {terms.client_id}: {describe(terms, price)}"

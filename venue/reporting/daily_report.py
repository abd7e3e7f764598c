"""Writes one trading day's reports, from all of a market's journals."""

import heapq
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from pathlib import Path

from venue.engine.state import State
from venue.errors import VenueError
from venue.market.calendar import format_time, madrid
from venue.reporting import coverage
from venue.reporting.csv_files import Row, drafted
from venue.reporting.instruments import Instruments
from venue.reporting.journals import Journal, shares_of
from venue.reporting.order_events import OrderEvents
from venue.reporting.public_trades import PublicTrades
from venue.reporting.ratios import Ratios
from venue.reporting.reader import Listener, Moment, Progress, Reader, opening_state
from venue.reporting.receipts import Issuers
from venue.reporting.shared_facts import SharedFacts
from venue.reporting.table import Table
from venue.reporting.trade_tables import ClearingTrades, ClosingPrices, Malfunctions

TABLES: tuple[type[Table], ...] = (
    ClearingTrades,
    PublicTrades,
    OrderEvents,
    Ratios,
    ClosingPrices,
    Malfunctions,
    Instruments,
)

_Timed = tuple[int, Table, Row]


def latest_day(journals: list[Journal]) -> date:
    return max(opening_state(journal.paths[-1]).ledger.day for journal in journals)


def write_reports(journals: list[Journal], day: date, out: Path, progress: Progress | None = None) -> list[str]:
    """Returns what to tell the operator."""
    shared, needed = SharedFacts(Issuers(journals)), [_segments_for(journal.paths, day) for journal in journals]
    parts = [_Part(day, shared, *own) for own in zip(journals, needed, shares_of(progress, needed), strict=True)]
    files = {table: out / f"{day}-{table.name}.csv" for table in TABLES}
    try:
        out.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            sheets = {table: stack.enter_context(drafted(files[table], table.columns.split())) for table in TABLES}
            for _, table, row in _rows(parts, day):
                sheets[type(table)].add(table.completed(row))
    except OSError as error:
        raise VenueError(f"cannot write the reports in {out}: {error.strerror}") from None
    lines = [f"{files[table]}: {sheet.row_count} rows" for table, sheet in sheets.items()]
    lines += [line for part in _in_charge(parts) for line in part.remarks()]
    return lines + _before_the_split(parts) + _gaps(parts, day)


def _rows(parts: list["_Part"], day: date) -> Iterator[_Timed]:
    """Rows with the same time are in the order of their partitions' numbers."""
    if not parts[0].journal.partition:
        yield from parts[0].rows()
    yield from heapq.merge(*(part.rows() for part in parts if part.journal.partition), key=lambda timed: timed[0])
    if not any(part.saw_day for part in parts):
        words = f"{day} is not a trading day in {'these journals' if parts[1:] else 'this journal'}"
        raise VenueError("\n".join([words, *_before_the_split(parts)]))
    for part in _in_charge(parts):
        yield from part.last_rows()


def _in_charge(parts: list["_Part"]) -> list["_Part"]:
    """The journal from before a split ends in the day on which the partitions begin, and that day is theirs."""
    present = [part for part in parts if part.saw_day]
    return [part for part in present if part.journal.partition] or present


def _before_the_split(parts: list["_Part"]) -> list[str]:
    split_at = max(part.split_at for part in parts)
    if split_at and parts[0].journal.partition:
        return [
            f"The market was split at {format_time(split_at)}; for what came before, add --data with its old folder"
        ]
    return []


def _gaps(parts: list["_Part"], day: date) -> list[str]:
    in_charge = _in_charge(parts)
    lines = coverage.missing([part.journal for part in parts], [part.reader for part in in_charge if part.is_of_split])
    expected = {name for part in in_charge for name in coverage.partitions_of(part.reader.state)}
    for part in parts:
        if part.saw_day or not part.journal.partition:
            continue
        state, start = part.reader.state, f"{coverage.INCOMPLETE}the journal of {part.journal.title}"
        if state.ledger.day < day and part.journal.partition in expected:
            lines.append(f"{start} ends at {format_time(state.now)}, so its contracts are left out")
        elif state.ledger.day > day and part.lacks_start and any(one.is_of_split for one in in_charge):
            lines.append(f"{start} lacks the segments of {day}; export it with its --archive")
    return lines


def _segments_for(paths: list[Path], day: date) -> list[Path]:
    """From the last that begins before the day; or earlier, for a deferred trade whose contract is gone."""
    since = day
    for index in reversed(range(len(paths))):
        state = opening_state(paths[index])
        if state.ledger.day < day:
            gone = [trade for trade in state.ledger.deferred.values() if trade.symbol not in state.listings]
            days = [madrid(trade.time).date() for trade in gone if madrid(trade.publish_at).date() == day]
            since = min([since, *days])
            if state.ledger.day <= since:
                return paths[index:]
    return paths


def _leading_up_to(paths: list[Path], first: Path) -> list[Path]:
    """The earlier segments, as far back as none is missing."""
    place = paths.index(first)
    return [path for index, path in enumerate(paths[:place]) if int(first.stem) - int(path.stem) == place - index]


class _Part(Listener):
    """One journal's rows."""

    def __init__(
        self, day: date, shared: SharedFacts, journal: Journal, needed: list[Path], progress: Progress | None
    ) -> None:
        self.journal, self.reader = journal, Reader(needed, self, progress)
        self.saw_day, self.lacks_start = False, int(needed[0].stem) > 1
        self.split_at = 0  # if the market was split on the day, or later
        self._day, self._shared, self._earlier = day, shared, _leading_up_to(journal.paths, needed[0])
        self._starts_at = 0  # if the replay starts inside the day
        self._tables: list[Table] = []
        self._heard: list[_Timed] = []

    @property
    def is_of_split(self) -> bool:
        """Whether the market was split on the day."""
        return bool(self.journal.partition) or (self.reader.was_split and self.reader.state.ledger.day == self._day)

    def begin(self, state: State) -> None:
        self._tables = [table(self._day, state, self._shared) for table in TABLES]
        for table in self._tables:
            table.look_back(self._earlier)
        # A partition that began empty has no owners yet.
        if state.ledger.placement and state.ledger.placement.owners and not self.lacks_start:
            self.split_at = state.now if state.ledger.day >= self._day else 0
            for table in self._tables:
                table.take_over(state)
        if state.ledger.day == self._day:
            self.saw_day, self._starts_at = True, state.now

    def hear(self, moment: Moment) -> None:
        self.saw_day |= moment.day == self._day
        for table in self._tables:
            for row in table.rows(moment):
                if moment.day == self._day:
                    self._heard.append((moment.state.now, table, row))

    def rows(self) -> Iterator[_Timed]:
        for _ in self.reader.steps():
            yield from self._heard
            self._heard.clear()
            if self.reader.state.ledger.day > self._day:
                return
        for table in self._tables if self.reader.was_split else ():
            table.hand_on(self.reader.state)

    def last_rows(self) -> Iterator[_Timed]:
        state = self.reader.state
        return ((state.now, table, row) for table in self._tables for row in table.last_rows(state))

    def remarks(self) -> Iterator[str]:
        state, where = self.reader.state, f" on {self.journal.title}" if self.journal.partition else ""
        if self._starts_at and self.lacks_start:
            yield f"Earlier segments are missing{where}: nothing before {format_time(self._starts_at)} is included"
        if state.ledger.day == self._day:
            yield f"{self._day} has not ended{where}: these are the figures up to {format_time(state.now)}"

"""Writes one trading day's reports."""

from contextlib import ExitStack
from datetime import date
from pathlib import Path

from venue.engine.state import State
from venue.errors import VenueError
from venue.market.calendar import format_time, madrid
from venue.reporting.csv_files import CsvFile, drafted
from venue.reporting.instruments import Instruments
from venue.reporting.order_events import OrderEvents
from venue.reporting.public_trades import PublicTrades
from venue.reporting.ratios import Ratios
from venue.reporting.reader import Listener, Moment, Progress, Reader, opening_state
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


def write_reports(paths: list[Path], day: date | None, out: Path, progress: Progress | None = None) -> list[str]:
    """Returns what to tell the operator."""
    day = day or opening_state(paths[-1]).ledger.day
    needed = _segments_for(paths, day)
    files = {table: out / f"{day}-{table.name}.csv" for table in TABLES}
    try:
        out.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            sheets = {table: stack.enter_context(drafted(files[table], table.columns.split())) for table in TABLES}
            scribe = _ReportWriter(day, sheets, _leading_up_to(paths, needed[0]))
            reader = Reader(needed, scribe, progress)
            for _ in reader.steps():
                if reader.state.ledger.day > day:
                    break
            scribe.finish(reader.state)
    except OSError as error:
        raise VenueError(f"cannot write the reports in {out}: {error.strerror}") from None
    lines = [f"{files[table]}: {sheet.row_count} rows" for table, sheet in sheets.items()]
    if scribe.starts_at and int(needed[0].stem) > 1:
        lines.append(f"Earlier segments are missing: nothing before {format_time(scribe.starts_at)} is included")
    if reader.state.ledger.day == day:
        lines.append(f"{day} has not ended: these are the figures up to {format_time(reader.state.now)}")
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


class _ReportWriter(Listener):
    def __init__(self, day: date, sheets: dict[type[Table], CsvFile], earlier: list[Path]) -> None:
        self.starts_at = 0  # if the replay starts inside the day
        self._day, self._sheets, self._earlier = day, sheets, earlier
        self._tables: dict[Table, CsvFile] = {}
        self._saw_day = False

    def begin(self, state: State) -> None:
        self._tables = {table(self._day, state): sheet for table, sheet in self._sheets.items()}
        for table in self._tables:
            table.look_back(self._earlier)
        if state.ledger.day == self._day:
            self._saw_day, self.starts_at = True, state.now

    def hear(self, moment: Moment) -> None:
        self._saw_day |= moment.day == self._day
        for table, sheet in self._tables.items():
            for row in table.rows(moment):
                if moment.day == self._day:
                    sheet.add(row)

    def finish(self, state: State) -> None:
        if not self._saw_day:
            raise VenueError(f"{self._day} is not a trading day in this journal")
        for table, sheet in self._tables.items():
            for row in table.last_rows(state):
                sheet.add(row)

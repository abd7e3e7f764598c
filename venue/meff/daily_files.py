"""Writes one of our trading days, from the journal, in the layouts of MEFF's daily files."""

from collections import Counter
from contextlib import ExitStack
from datetime import date
from pathlib import Path

from msgspec.structs import replace

from venue.engine.day import positions
from venue.engine.state import State
from venue.engine.terms.contract_day import Day
from venue.engine.terms.events import DayEnded
from venue.errors import VenueError
from venue.market.calendar import madrid
from venue.market.contracts import Contract
from venue.market.model import Family
from venue.meff import curves, layouts
from venue.meff.catalogue import Catalogue
from venue.meff.layouts import Layout
from venue.meff.sheets import Cells, Sheet, drafted
from venue.reporting.csv_files import number
from venue.reporting.reader import Listener, Moment, Progress, Reader, opening_state


def write_daily_files(paths: list[Path], day: date, out: Path, progress: Progress | None = None) -> str:
    """For a day that the journal has. Returns what to tell the operator."""
    folder = out / f"{day}-meff"
    start = next((index for index in reversed(range(len(paths))) if opening_state(paths[index]).ledger.day < day), 0)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            scribe = _Scribe(day, {one: stack.enter_context(drafted(folder, one, day)) for one in layouts.ALL})
            reader = Reader(paths[start:], scribe, progress)
            if not any(reader.state.ledger.day > day for _ in reader.steps()):
                scribe.write_unfinished_day(reader.state)
    except OSError as error:
        raise VenueError(f"cannot write the reports in {folder}: {error.strerror}") from None
    return f"{folder}: {len(layouts.ALL)} files in MEFF's layouts"


class _Scribe(Listener):
    def __init__(self, day: date, sheets: dict[Layout, Sheet]) -> None:
        self._day, self._sheets = day, sheets
        self._last_trade_id = 0
        self._trades: Counter[str] = Counter()
        self._day_before: dict[str, Day] = {}

    def begin(self, state: State) -> None:
        self._last_trade_id = state.last_trade_id

    def hear(self, moment: Moment) -> None:
        state = moment.state
        first_id, self._last_trade_id = self._last_trade_id + 1, state.last_trade_id
        for trade_id in range(first_id, state.last_trade_id + 1) if moment.day == self._day else ():
            trade = state.trades[trade_id]
            self._trades[trade.symbol] += 1
            cells: Cells = {
                "number": trade.id,
                "code": trade.symbol,
                "time": f"{madrid(trade.time):%H:%M:%S}",
                "price": number(trade.price),
                "quantity": trade.quantity,
                "type": trade.type.value,
            }
            self._sheets[layouts.TRADES].add(cells)
        for event in moment.events:
            if isinstance(event, DayEnded) and event.day < self._day:
                self._day_before = {contract.symbol: day for contract, day in event.contracts}
            elif isinstance(event, DayEnded) and event.day == self._day:
                self._write(state, list(event.contracts))

    def write_unfinished_day(self, state: State) -> None:
        figures = [
            (one.contract, replace(one.day, open_interest=positions.open_interest(positions.of_contract(state, one))))
            for one in state.listings.values()
        ]
        self._write(state, figures)

    def _write(self, state: State, figures: list[tuple[Contract, Day]]) -> None:
        """Once the day has ended, the state lists the next day's contracts."""
        catalogue, figures = Catalogue(state.market), [pair for pair in figures if not pair[0].strategy]
        chains, cash = curves.chains_of(state, figures), list(catalogue.cash())
        staying = (one for one in state.listings.values() if not one.contract.strategy)
        contracts = [contract for contract, _ in figures]
        prices = [{"code": row["code"], "close": number(state.inputs(str(row["code"])).price)} for row in cash]
        for layout, rows in {
            layouts.TRADABLE: [
                catalogue.contract(one.contract) for one in staying if one.last_trading_day() > self._day
            ],
            layouts.GROUPS: list(catalogue.groups()),
            layouts.TYPES: list(catalogue.types()),
            layouts.CLEARED: [*cash, *_cleared(state, catalogue, contracts)],
            layouts.STATISTICS: [*prices, *(self._statistics(contract, day) for contract, day in figures)],
            layouts.CURVE: list(curves.curve(state, self._day, chains)),
            layouts.SKEW: list(curves.skews(chains)),
        }.items():
            for row in rows:
                self._sheets[layout].add(row)

    def _statistics(self, contract: Contract, day: Day) -> Cells:
        prices = {name: number(getattr(day, name)) for name in ("high", "low", "last", "close", "previous_close")}
        for prefix, figures in (("", day), ("previous_", self._day_before.get(contract.symbol))):
            if contract.right and figures and (model := figures.theoretical):
                prices[f"{prefix}volatility"] = curves.percentage(model.volatility)
                prices[f"{prefix}delta"] = number(model.delta)
        return {
            "code": contract.symbol,
            "first": number(day.open),
            "volume": day.volume + day.deferred_volume,
            "trades": self._trades[contract.symbol],
            "open_interest": day.open_interest,
            **prices,
        }


def _cleared(state: State, catalogue: Catalogue, contracts: list[Contract]) -> list[Cells]:
    """An index option's underlying is the future that it follows: the next to expire, or else the last."""
    chains: dict[str, list[Contract]] = {}
    for contract in contracts:
        chains.setdefault(contract.product, []).append(contract)
    rows: list[Cells] = []
    for contract in contracts:
        product, expiry = state.market.products[contract.product], contract.expiry
        futures = chains.get(product.future, []) if product.family is Family.INDEX_OPTION else []
        later = [one for one in futures if one.expiry and expiry and one.expiry.date >= expiry.date]
        underlying = next((one.symbol for one in later + futures[-1:]), product.underlying)
        rows.append(
            {**catalogue.contract(contract), "exercise_underlying": underlying, "margin_underlying": underlying}
        )
    return rows

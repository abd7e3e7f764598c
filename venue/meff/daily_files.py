"""Writes one of our trading days, from the journals, in the layouts of MEFF's daily files."""

import heapq
from collections import Counter
from collections.abc import Iterator
from contextlib import ExitStack
from datetime import date
from pathlib import Path

from attrs import evolve, frozen
from msgspec.structs import replace

from venue.engine.day import positions
from venue.engine.state import Listing, State
from venue.engine.terms.contract_day import Day
from venue.engine.terms.events import DayEnded
from venue.engine.terms.trade import Trade
from venue.errors import VenueError
from venue.market.calendar import madrid
from venue.market.contracts import Contract
from venue.market.model import Family, Market, Underlying
from venue.meff import curves, layouts
from venue.meff.catalogue import Catalogue
from venue.meff.layouts import Layout
from venue.meff.sheets import Cells, drafted
from venue.reporting.csv_files import number
from venue.reporting.journals import Journal, shares_of
from venue.reporting.reader import Listener, Moment, Progress, Reader, opening_state


def write_daily_files(journals: list[Journal], day: date, out: Path, progress: Progress | None = None) -> str:
    """For a day that the journals have. Returns what to tell the operator."""
    folder, needed = out / f"{day}-meff", [_from_the_day_before(journal.paths, day) for journal in journals]
    totals, scribes = _Totals(), list[_Scribe]()
    for paths, share in zip(needed, shares_of(progress, needed), strict=True):
        scribes.append(_Scribe(day, totals, paths, share))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with ExitStack() as stack:
            sheets = {one: stack.enter_context(drafted(folder, one, day)) for one in layouts.ALL}
            for trade in heapq.merge(*(scribe.trades() for scribe in scribes), key=lambda trade: trade.time):
                totals.trades[trade.symbol] += 1
                sheets[layouts.TRADES].add(_trade(trade))
            for layout, rows in _layouts(day, _joined([one.end for one in scribes if one.end]), totals).items():
                for row in rows:
                    sheets[layout].add(row)
    except OSError as error:
        raise VenueError(f"cannot write the reports in {folder}: {error.strerror}") from None
    return f"{folder}: {len(layouts.ALL)} files in MEFF's layouts"


def _from_the_day_before(paths: list[Path], day: date) -> list[Path]:
    earlier = (index for index in reversed(range(len(paths))) if opening_state(paths[index]).ledger.day < day)
    return paths[next(earlier, 0) :]


@frozen
class _End:
    """What a journal, or the whole market, has at the end of the day, or of as much as there is of it."""

    market: Market
    is_of_partition: bool
    figures: list[tuple[Contract, Day]]
    staying: list[Contract]
    inputs: dict[str, Underlying]


class _Totals:
    def __init__(self) -> None:
        self.trades: Counter[str] = Counter()
        self.day_before, self.figures_before = date.min, dict[str, Day]()

    def note_earlier(self, ended: DayEnded) -> None:
        """A contract's day before is in another journal if it has just moved."""
        if ended.day > self.day_before:
            self.day_before, self.figures_before = ended.day, {}
        if ended.day == self.day_before:
            self.figures_before |= {contract.symbol: day for contract, day in ended.contracts}


class _Scribe(Listener):
    """Reads one journal."""

    def __init__(self, day: date, totals: _Totals, paths: list[Path], progress: Progress | None) -> None:
        self.end: _End | None = None
        self._day, self._totals, self._reader = day, totals, Reader(paths, self, progress)
        self._last_trade_id = 0
        self._heard: list[Trade] = []

    def trades(self) -> Iterator[Trade]:
        """`end` is known once these run out."""
        for _ in self._reader.steps():
            yield from self._heard
            self._heard.clear()
            if self._reader.state.ledger.day > self._day:
                return
        if (state := self._reader.state).ledger.day == self._day:
            self._note_end(state, [(one.contract, _so_far(state, one)) for one in state.listings.values()])

    def begin(self, state: State) -> None:
        self._last_trade_id = state.last_trade_id

    def hear(self, moment: Moment) -> None:
        state = moment.state
        first_id, self._last_trade_id = self._last_trade_id + 1, state.last_trade_id
        if moment.day == self._day:
            self._heard += [state.trades[trade_id] for trade_id in range(first_id, state.last_trade_id + 1)]
        for event in moment.events:
            if isinstance(event, DayEnded) and event.day < self._day:
                self._totals.note_earlier(event)
            elif isinstance(event, DayEnded) and event.day == self._day:
                self._note_end(state, list(event.contracts))

    def _note_end(self, state: State, figures: list[tuple[Contract, Day]]) -> None:
        """Once the day has ended, the state lists the next day's contracts."""
        listed = [one for one in state.listings.values() if not one.contract.strategy]
        self.end = _End(
            state.market,
            state.ledger.placement is not None,
            [pair for pair in figures if not pair[0].strategy],
            [one.contract for one in listed if one.last_trading_day() > self._day],
            {code: state.inputs(code) for code in state.market.underlyings if state.holds(code)},
        )


def _so_far(state: State, listing: Listing) -> Day:
    return replace(listing.day, open_interest=positions.open_interest(positions.of_contract(state, listing)))


def _joined(ends: list[_End]) -> _End:
    """In the market file's order. The day on which a market was split is its partitions'."""
    first, *others = ends = [end for end in ends if end.is_of_partition] or ends
    if not others:
        return first
    # One partition may have taken up a reload that another has not.
    products = {code: one for end in ends for code, one in end.market.products.items()}
    underlyings = {code: one for end in ends for code, one in end.market.underlyings.items()}
    places = {code: place for place, code in enumerate(products)}
    inputs = {code: one for end in ends for code, one in end.inputs.items()}
    return _End(
        evolve(first.market, products=products, underlyings=underlyings),
        False,
        sorted((pair for end in ends for pair in end.figures), key=lambda pair: places[pair[0].product]),
        sorted((one for end in ends for one in end.staying), key=lambda one: places[one.product]),
        {code: inputs[code] for code in underlyings if code in inputs},
    )


def _layouts(day: date, end: _End, totals: _Totals) -> dict[Layout, list[Cells]]:
    catalogue, chains = Catalogue(end.market), curves.chains_of(end.market, end.figures)
    cash = list(catalogue.cash())
    codes = [code for row in cash if (code := str(row["code"])) in end.inputs]
    prices: list[Cells] = [{"code": code, "close": number(end.inputs[code].price)} for code in codes]
    return {
        layouts.TRADABLE: [catalogue.contract(one) for one in end.staying],
        layouts.GROUPS: list(catalogue.groups()),
        layouts.TYPES: list(catalogue.types()),
        layouts.CLEARED: [*cash, *_cleared(end.market, catalogue, [contract for contract, _ in end.figures])],
        layouts.STATISTICS: [*prices, *(_statistics(contract, own, totals) for contract, own in end.figures)],
        layouts.CURVE: list(curves.curve(end.inputs or end.market.underlyings, day, chains)),
        layouts.SKEW: list(curves.skews(chains)),
    }


def _trade(trade: Trade) -> Cells:
    return {
        "number": trade.id,
        "code": trade.symbol,
        "time": f"{madrid(trade.time):%H:%M:%S}",
        "price": number(trade.price),
        "quantity": trade.quantity,
        "type": trade.type.value,
    }


def _statistics(contract: Contract, day: Day, totals: _Totals) -> Cells:
    prices = {name: number(getattr(day, name)) for name in ("high", "low", "last", "close", "previous_close")}
    for prefix, figures in (("", day), ("previous_", totals.figures_before.get(contract.symbol))):
        if contract.right and figures and (model := figures.theoretical):
            prices[f"{prefix}volatility"] = curves.percentage(model.volatility)
            prices[f"{prefix}delta"] = number(model.delta)
    return {
        "code": contract.symbol,
        "first": number(day.open),
        "volume": day.volume + day.deferred_volume,
        "trades": totals.trades[contract.symbol],
        "open_interest": day.open_interest,
        **prices,
    }


def _cleared(market: Market, catalogue: Catalogue, contracts: list[Contract]) -> list[Cells]:
    """An index option's underlying is the future that it follows: the next to expire, or else the last."""
    chains: dict[str, list[Contract]] = {}
    for contract in contracts:
        chains.setdefault(contract.product, []).append(contract)
    rows: list[Cells] = []
    for contract in contracts:
        product, expiry = market.products[contract.product], contract.expiry
        futures = chains.get(product.future, []) if product.family is Family.INDEX_OPTION else []
        later = [one for one in futures if one.expiry and expiry and one.expiry.date >= expiry.date]
        underlying = next((one.symbol for one in later + futures[-1:]), product.underlying)
        rows.append(
            {**catalogue.contract(contract), "exercise_underlying": underlying, "margin_underlying": underlying}
        )
    return rows

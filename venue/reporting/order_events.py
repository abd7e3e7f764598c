"""Order records after Regulation 2017/580."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

from attrs import frozen

from venue.engine.books.auction_price import auction_price
from venue.engine.corrections import lookup
from venue.engine.state import State
from venue.engine.terms import events
from venue.engine.terms.contract_day import Phase
from venue.engine.terms.order import FOK, IOC, Terms
from venue.market.calendar import madrid
from venue.market.contracts import Contract
from venue.reporting.causes import Cause
from venue.reporting.contract_cells import described
from venue.reporting.csv_files import Row, number, utc
from venue.reporting.order_cells import instruction_cells, terms_cells
from venue.reporting.order_standing import Standing, Standings
from venue.reporting.reader import Moment
from venue.reporting.reasons import was_asked_for
from venue.reporting.receipts import Receipts
from venue.reporting.refusals import Refused
from venue.reporting.shared_facts import SharedFacts
from venue.reporting.table import Table

_CODES: dict[type, str] = {
    events.Accepted: "NEWO",
    events.Rejected: "REMO",
    events.Triggered: "TRIG",
    events.Amended: "REME",
    events.Expired: "EXPI",
}
_HANDED_ON = "?"  # in place of a time that another journal has


@frozen
class _Entry:
    order_id: int  # 0 if it was refused before it got one
    terms: Terms
    phase: Phase | None
    cells: Row
    is_for_book: bool = False


class OrderEvents(Table):
    name = "order-events"
    columns = (
        "sequence time event order_id client_order_id member trader account client decision_maker executor capacity"
        " liquidity_provision algorithm venue symbol phase side order_type validity expires limit_price stop_price"
        " quantity remaining priority_time traded_price traded_quantity trade_id passive_or_aggressive reason"
        " member_lei direct_electronic_access non_executing_broker validity_period order_restriction validity_time"
        " isin date_of_receipt order_code order_class price_currency second_currency price_notation status"
        " quantity_notation displayed_quantity self_execution_prevention strategy_link indicative_price"
        " indicative_volume"
    )

    def __init__(self, day: date, state: State, shared: SharedFacts) -> None:
        super().__init__(day, state, shared)
        self._standings, self._receipts = Standings(state), Receipts(state, shared.issuers)
        # A moment's state is that of its end, so the phase at each event is followed here.
        self._phases = {symbol: listing.phase for symbol, listing in state.listings.items()}
        self._gone: dict[str, Contract] = {}  # the contracts of the day that ended last

    def look_back(self, earlier: list[Path]) -> None:
        self._receipts.earlier = list(earlier)

    def hand_on(self, state: State) -> None:
        self._share(self._standings.everywhere())

    def take_over(self, state: State) -> None:
        for standing in self._standings.everywhere():
            standing.queued_elsewhere = True

    def completed(self, row: Row) -> Row:
        shared = self.shared
        shared.sequence += 1
        row["sequence"], row["order_code"] = shared.sequence, row["order_id"] or f"R{self.day:%Y%m%d}N{shared.sequence}"
        if row.get("priority_time") == _HANDED_ON and isinstance(order_id := row["order_id"], int):
            row["priority_time"] = utc(shared.priority_times.get(order_id))
        return row

    def rows(self, moment: Moment) -> Iterator[Row]:
        state = moment.state
        self._receipts.note(state)
        entries = [entry for event in moment.events for entry in self._entries(event, moment)]
        # A refusal may be told late, when the state already has what followed it.
        is_refusal = any(isinstance(event, Refused) for event in moment.events)
        for order_id in () if is_refusal else self._standings.no_longer_held(state):
            entries += self._release(order_id, state)
        if moment.day == self.day:
            last_of_book = {} if is_refusal else {entry.terms.symbol: entry for entry in entries}
            for entry in entries:
                is_last = last_of_book.get(entry.terms.symbol) is entry
                yield self._row(state, entry) | (_auction_cells(state, entry.terms.symbol) if is_last else {})

    def _row(self, state: State, entry: _Entry) -> Row:
        terms = entry.terms
        contract = lookup.contract(state, terms.symbol) or self._gone.get(terms.symbol)
        about = described(state.market, contract)
        received = self._receipts.day_of(entry.order_id) if entry.order_id else madrid(state.now).date()
        row: Row = {
            "time": utc(state.now),
            "order_id": entry.order_id or None,
            "date_of_receipt": received.isoformat() if received else "",
            "phase": entry.phase.name if entry.phase else "",
            "venue": about.venue,
            "isin": about.isin,
            "price_currency": about.price_currency,
            "second_currency": about.second_currency,
            "price_notation": about.price_notation,
            "strategy_link": entry.order_id if entry.order_id and contract and contract.legs else None,
        }
        instructions = instruction_cells(terms, received) if entry.is_for_book else {}
        return row | terms_cells(state.market, terms) | instructions | entry.cells

    def _entries(self, event: events.Event, moment: Moment) -> Iterator[_Entry]:
        state = moment.state
        if isinstance(event, events.PhaseChanged):
            yield from self._change_phase(event, state)
        elif isinstance(event, events.DayEnded):
            self._phases = {symbol: listing.phase for symbol, listing in state.listings.items()}
            self._gone = {contract.symbol: contract for contract, _ in event.contracts}
        elif isinstance(event, events.MovedOut):
            for contract, _, _ in event.parcel.listings:
                leaving = self._standings.take_out(contract.symbol)
                self._share(leaving if moment.day <= self.day else [])
        elif isinstance(event, events.MovedIn):
            self._standings.take_in(event.parcel.orders)
            self._phases |= {contract.symbol: phase for contract, _, phase in event.parcel.listings}
        elif isinstance(event, events.RfqSent):
            cells: Row = {"event": "RFQS", "order_type": "rfq", "status": "FIRM" if event.is_firm else "INDI"}
            yield self._plain(state, event.request.order_id, event.request.terms, cells)
        elif isinstance(event, events.RfqAnswered):
            for terms in event.sides:
                cells = {"event": "RFQR", "order_type": "rfq", "status": "FIRM"}
                yield self._plain(state, event.order_id, terms, cells)
        elif isinstance(event, Refused) and event.kind not in ("amendment", "cancel"):
            cells = {"event": "REMO", "order_type": "", "validity": "", "reason": event.reason}
            yield self._plain(state, 0, event.terms, cells)
        elif isinstance(event, events.Corrected):
            yield self._plain(state, event.order_id, event.terms, _correction_cells(event, moment.cause))
        elif isinstance(event, events.OrderEvent):
            yield from self._of_order(event, state)

    def _share(self, standings: list[Standing]) -> None:
        self.shared.priority_times |= {one.order_id: one.priority_time for one in standings if not one.queued_elsewhere}

    def _of_order(self, event: events.OrderEvent, state: State) -> Iterator[_Entry]:
        cells = _event_cells(event, state)
        if isinstance(event, events.Filled):
            yield from self._release(event.order_id, state)
        standing = self._standings.after(event, state)
        if standing.is_of_book or isinstance(event, events.Rejected):
            yield self._in_book(state, standing, cells)
        else:
            yield self._plain(state, event.order_id, event.terms, cells | _figures(standing))

    def _change_phase(self, event: events.PhaseChanged, state: State) -> Iterator[_Entry]:
        """A halt leaves orders in the book, where they cannot trade until it ends."""
        was_halted = self._phases.get(event.symbol) is Phase.HALTED
        self._phases[event.symbol] = event.phase
        if was_halted or event.phase is Phase.HALTED:
            reason = "Resumed: the halt ended" if was_halted else "Halted: the contract was halted"
            for standing in self._standings.in_contract(event.symbol):
                if not (standing.awaits_trigger or standing.is_held):
                    yield self._in_book(state, standing, {"event": "CHMO", "reason": reason})

    def _release(self, order_id: int, state: State) -> Iterator[_Entry]:
        if standing := self._standings.release(order_id, state.now):
            reason = "Released: the latency protection wait ended"
            yield self._in_book(state, standing, {"event": "CHMO", "reason": reason})

    def _in_book(self, state: State, standing: Standing, cells: Row) -> _Entry:
        terms, phase = standing.terms, self._phase(state, standing.terms.symbol)
        is_in_sight = standing.leaves > 0 and not (standing.awaits_trigger or standing.is_held)
        can_trade = is_in_sight and phase is not Phase.HALTED
        standing_cells: Row = {
            "status": ("FIRM" if terms.is_quote else "ACTI") if can_trade else "INAC",
            "displayed_quantity": standing.leaves if is_in_sight and terms.validity not in (IOC, FOK) else 0,
        }
        return _Entry(standing.order_id, terms, phase, _figures(standing) | standing_cells | cells, is_for_book=True)

    def _plain(self, state: State, order_id: int, terms: Terms, cells: Row) -> _Entry:
        return _Entry(order_id, terms, self._phase(state, terms.symbol), cells)

    def _phase(self, state: State, symbol: str) -> Phase | None:
        listing = state.listings.get(symbol)
        return self._phases.get(symbol, listing.phase if listing else None)


def _figures(standing: Standing) -> Row:
    return {
        "limit_price": number(standing.price),
        "remaining": standing.leaves,
        "priority_time": _HANDED_ON if standing.queued_elsewhere else utc(standing.priority_time),
    }


def _event_cells(event: events.OrderEvent, state: State) -> Row:
    cells: Row = {"event": _CODES.get(type(event)), "reason": getattr(event, "reason", "")}
    if isinstance(event, events.Cancelled):
        cells["event"] = "CAME" if was_asked_for(event.reason) else "CAMO"
    elif isinstance(event, events.Filled):
        trade = event.trade
        cells |= {
            "event": "PARF" if event.leaves else "FILL",
            "traded_price": number(trade.price),
            "traded_quantity": trade.quantity,
            "trade_id": trade.id,
            "passive_or_aggressive": {event.terms.side: "AGRE", 0: ""}.get(trade.aggressor, "PASV"),
        }
        # It met a time spread's order through an implied price. That order is the package's only real side.
        if trade.parent and (package := lookup.trade(state, trade.parent)):
            cells["strategy_link"] = package.buy_order or package.sell_order
    return cells


def _correction_cells(event: events.Corrected, cause: Cause) -> Row:
    """With no traded figures, so that the fills are not counted twice."""
    trade = event.old or event.new
    return {
        "event": "REMH" if cause.is_by_staff else "REMA",
        "remaining": event.leaves,
        "trade_id": lookup.first_id(trade) if trade else None,
        "reason": event.reason,
    }


def _auction_cells(state: State, symbol: str) -> Row:
    listing = state.listings.get(symbol)
    result = auction_price(listing) if listing and listing.is_in_auction() else None
    if result is None:
        return {}
    price, executable = result
    return {"indicative_price": number(price), "indicative_volume": min(executable.demand, executable.supply)}

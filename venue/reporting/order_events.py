"""Order records after Regulation 2017/580."""

from collections.abc import Iterator
from datetime import date

from venue.engine.state import State
from venue.engine.terms import events
from venue.engine.terms.order import BUY, SELL, Identity, Terms
from venue.reporting.csv_files import Row, number, utc, yes_no
from venue.reporting.reader import Moment
from venue.reporting.reasons import was_asked_for
from venue.reporting.refusals import Refused
from venue.reporting.table import Table

_SIDES = {BUY: "BUYI", SELL: "SELL"}
_CAPACITIES = {"P": "DEAL", "G": "DEAL", "R": "MTCH", "A": "AOTC", "I": "AOTC", "W": "AOTC"}
_PARTY_ROLES = {"client": "3", "decision_maker": "122", "executor": "12"}
_ATTRIBUTES = {"liquidity_provision": "2", "algorithm": "4"}
_CODES: dict[type, str] = {
    events.Accepted: "NEWO",
    events.Rejected: "REMO",
    events.Triggered: "TRIG",
    events.Amended: "REME",
    events.Expired: "EXPI",
}


class OrderEvents(Table):
    name = "order-events"
    columns = (
        "sequence time event order_id client_order_id member trader account client decision_maker executor capacity"
        " liquidity_provision algorithm venue symbol phase side order_type validity expires limit_price stop_price"
        " quantity remaining priority_time traded_price traded_quantity trade_id passive_or_aggressive reason"
    )

    def __init__(self, day: date, state: State) -> None:
        super().__init__(day, state)
        self._sequence = 0
        self._priority_times: dict[int, int] = {}  # of live orders
        # A moment's state is that of its end, so the phase at each event is followed here.
        self._phases = {symbol: listing.phase for symbol, listing in state.listings.items()}

    def rows(self, moment: Moment) -> Iterator[Row]:
        state = moment.state
        for event in moment.events:
            if isinstance(event, events.PhaseChanged):
                self._phases[event.symbol] = event.phase
            elif isinstance(event, events.DayEnded):
                self._phases = {symbol: listing.phase for symbol, listing in state.listings.items()}
            for terms, cells in self._entries(event, state.now):
                self._sequence += moment.day == self.day
                listing = state.listings.get(terms.symbol)
                phase = self._phases.get(terms.symbol, listing.phase if listing else None)
                place: Row = {"sequence": self._sequence, "time": utc(state.now), "venue": state.market.mic}
                yield place | {"phase": phase.name if phase else ""} | _terms_cells(terms) | cells

    def _entries(self, event: events.Event, now: int) -> Iterator[tuple[Terms, Row]]:
        if isinstance(event, events.RfqSent):
            yield event.request.terms, {"event": "RFQS", "order_id": event.request.order_id, "order_type": "rfq"}
        elif isinstance(event, events.RfqAnswered):
            for terms in event.sides:
                yield terms, {"event": "RFQR", "order_id": event.order_id, "order_type": "rfq"}
        elif isinstance(event, Refused) and event.kind not in ("amendment", "cancel"):
            yield event.terms, {"event": "REMO", "order_type": "", "validity": "", "reason": event.reason}
        elif isinstance(event, events.OrderEvent) and not isinstance(event, events.Corrected):
            yield event.terms, _event_cells(event) | {"priority_time": utc(self._priority_time(event, now))}

    def _priority_time(self, event: events.OrderEvent, now: int) -> int | None:
        lost_place = isinstance(event, events.Amended) and not event.kept_priority
        if lost_place or isinstance(event, events.Accepted | events.Triggered):
            self._priority_times[event.order_id] = now
        times = self._priority_times
        return times.get(event.order_id) if event.leaves else times.pop(event.order_id, None)


def _event_cells(event: events.OrderEvent) -> Row:
    cells: Row = {
        "event": _CODES.get(type(event)),
        "order_id": event.order_id,
        "limit_price": number(event.price),
        "remaining": event.leaves,
        "reason": getattr(event, "reason", ""),
    }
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
    return cells


def _terms_cells(terms: Terms) -> Row:
    identity = terms.identity or Identity()
    parties = {party.role: party.id for party in identity.parties}
    priced = "market" if terms.price is None else "limit"
    return {
        "client_order_id": terms.client_id,
        "member": terms.member,
        "trader": terms.trader,
        "account": terms.account,
        **{column: parties.get(role) for column, role in _PARTY_ROLES.items()},
        "capacity": _CAPACITIES.get(identity.capacity),
        **{column: yes_no((kind, "Y") in identity.attributes) for column, kind in _ATTRIBUTES.items()},
        "symbol": terms.symbol,
        "side": _SIDES.get(terms.side),
        "order_type": "quote" if terms.is_quote else "stop" if terms.stop else priced,
        "validity": terms.validity.value,
        "expires": terms.expires.isoformat() if terms.expires else "",
        "limit_price": number(terms.price),
        "stop_price": number(terms.stop.trigger if terms.stop else None),
        "quantity": terms.quantity or None,
    }

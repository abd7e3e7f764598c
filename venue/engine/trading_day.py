"""The timetable: each product's open and close, and the change of day."""

import heapq
from datetime import timedelta
from typing import Final

from venue.engine import listings, orders
from venue.engine.base_price import fair_price
from venue.engine.events import DayEnded, PhaseChanged
from venue.engine.records import Day, Phase
from venue.engine.state import Listing, State
from venue.market import calendar
from venue.market.units import round_to

STAGES: Final = ("open", "close")


def plan(state: State) -> None:
    """Set the timers for what is left of today's timetable."""
    ledger = state.ledger
    ledger.timers = [timer for timer in ledger.timers if timer.kind not in (*STAGES, "end of day")]
    heapq.heapify(ledger.timers)
    for code, product in state.market.products.items():
        hours = calendar.hours(state.market, product, ledger.day)
        for stage, due in list(zip(STAGES, (hours.open, hours.close), strict=True))[ledger.stages.get(code, 0) :]:
            state.schedule(due, stage, code)
    state.schedule(calendar.end_of(ledger.day), "end of day", "")


def open_product(state: State, code: str) -> None:
    state.ledger.stages[code] = 1
    for listing in state.by_product[code]:
        _set_phase(state, listing, Phase.CONTINUOUS)


def close_product(state: State, code: str) -> None:
    state.ledger.stages[code] = 2
    for listing in state.by_product[code]:
        _set_phase(state, listing, Phase.CLOSED)
        listing.day.close = round_to(fair_price(listing), listing.tick)
    for order in state.live_orders():
        if order.listing.product.code == code:
            orders.expire(state, order, "EndOfDay: the order was for the day")


def end_day(state: State, _: str) -> None:
    ledger = state.ledger
    state.events.append(DayEnded(ledger.day))
    ledger.day = calendar.nearest_trading_day(state.market, ledger.day + timedelta(1))
    ledger.stages.clear()
    ledger.trades.clear()
    for listing in list(state.listings.values()):
        listing.day = Day(listing.last_or_close() if listing.day.close is None else listing.day.close)
        listing.trades.clear()
        if listing.last_trading_day() < ledger.day:
            del state.listings[listing.symbol]
    for trader in state.traders.values():
        trader.client_ids = {order.terms.client_id: order for order in trader.live.values()}
    listings.list_by_rule(state)
    plan(state)


def _set_phase(state: State, listing: Listing, phase: Phase) -> None:
    listing.phase = phase
    state.touch(listing)
    state.events.append(PhaseChanged(listing.symbol, phase))

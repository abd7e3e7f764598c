"""The latest things that an operator should know of."""

from collections import deque
from typing import NamedTuple

from venue.engine.terms.events import Event, Notice, ProtectionTripped
from venue.gateway.gateway import Gateway

_MOST_ALERTS = 200
_MOST_DOOR_ALERTS = 50
_MOST_CHARACTERS = 500


class Alert(NamedTuple):
    number: int
    time: int
    text: str


class Alerts:
    _gateway: Gateway

    def __init__(self) -> None:
        self._count = 0
        self._of_market: deque[Alert] = deque(maxlen=_MOST_ALERTS)
        # Kept apart, so that strangers who knock cannot push the market's alerts out.
        self._of_doors: deque[Alert] = deque(maxlen=_MOST_DOOR_ALERTS)

    def watch(self, gateway: Gateway) -> None:
        self._gateway = gateway
        if self._observe not in gateway.observers:
            gateway.observers.append(self._observe)

    def from_door(self, text: str) -> None:
        self._add(self._of_doors, text)

    def clear(self) -> None:
        self._of_market.clear()
        self._of_doors.clear()

    def latest_of_market(self) -> Alert | None:
        return self._of_market[-1] if self._of_market else None

    def newest_first(self) -> list[Alert]:
        return sorted([*self._of_market, *self._of_doors], reverse=True)

    def _observe(self, events: list[Event]) -> None:
        for event in events:
            if type(event) is Notice:
                self._add(self._of_market, event.text)
            elif type(event) is ProtectionTripped:
                self._add(self._of_market, f"{event.reason} ({event.trader})")

    def _add(self, alerts: deque[Alert], text: str) -> None:
        self._count += 1
        alerts.append(Alert(self._count, self._gateway.adapter.state.now, text[:_MOST_CHARACTERS]))

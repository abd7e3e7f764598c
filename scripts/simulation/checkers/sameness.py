"""Two things that must leave the market as it was: a restart, and a refusal."""

import re

import msgspec
from msgspec.structs import asdict

from scripts.simulation.checkers.base import Checker, Outgoing
from venue.engine.state import Listing, State
from venue.engine.trading.trades import standing_in
from venue.journal.records import Entry, Messages, Record
from venue.server.state_machine import StateMachine

_RECORDS_SIDE_BY_SIDE = 100
_MESSAGES_A_PROBE = 8
_REFUSAL = re.compile(
    "35=(?:9|j|Y|AG)\x01|35=(?:8.*\x01150=8|(?:AI|b).*\x01297=5|U[BE].*\x0120001=N|d.*\x01323=5|AR.*\x01939=1"
    "|r.*\x01531=0|DI.*\x012332=2)\x01"
)


def _queues(listing: Listing) -> list[object]:
    stops = [ladder for _, ladder in sorted(listing.book.stops.items(), key=lambda item: str(item[0]))]
    return [
        [(o.id, o.terms, o.price, o.leaves, o.filled, o.value, o.status, o.priority, o.base) for o in ladder.orders()]
        for ladder in (listing.book.bids, listing.book.offers, listing.book.at_auction, listing.book.held, *stops)
        if ladder.best
    ]


def _market(state: State) -> dict[str, object]:
    """All that matters, in named parts. Identifiers that were spent or issued are left out."""
    parts = asdict(state.ledger) | {"trades": state.last_trade_id, "last_name": None, "now": state.now}
    for symbol, listing in state.listings.items():
        parts[symbol] = listing.phase, listing.day, listing.last_trade, _queues(listing)
    for name, trader in state.traders.items():
        parts[name] = list(trader.live), [(e.name, e.limit, e.position, e.live) for e in trader.exposures.values()]
    return parts


def _differences(one: dict[str, object], other: dict[str, object]) -> str:
    names = [name for name in one | other if one.get(name) != other.get(name)]
    return "; ".join(f"{name}: {one.get(name)!s:.600} against {other.get(name)!s:.600}" for name in names[:3])


class RestartChangesNothing(Checker):
    """The restarted venue equals the old one, which then runs on beside it and must give the same answers."""

    def __init__(self) -> None:
        self._old: StateMachine | None = None
        self._records_left = 0

    def start(self, machine: StateMachine) -> None:
        self._old, self._records_left = getattr(self, "machine", None), _RECORDS_SIDE_BY_SIDE
        super().start(machine)
        if self._old is not None:
            self._old.gateway.observers.clear()
            self._compare(self._old)
            if self._old.outboxes != machine.outboxes:
                self.fail("the outboxes differ")

    def after_record(self, record: Record, sent: Outgoing) -> None:
        if self._old is None:
            return
        if differences := _differences(dict(self._old.replay(record)), dict(sent)):
            self.fail(f"the answers differ. {differences}")
        self._records_left -= 1
        if self._records_left == 0:
            self._compare(self._old)
            self._old = None

    def _compare(self, old: StateMachine) -> None:
        if differences := _differences(_everything(old), _everything(self.machine)):
            self.fail(differences)


def _everything(machine: StateMachine) -> dict[str, object]:
    saved = machine.gateway.save()
    trades = {
        f"trades in {symbol}": standing_in(machine.state, listing) for symbol, listing in machine.state.listings.items()
    }
    return _market(machine.state) | trades | asdict(saved.engine) | asdict(saved)


class RefusalChangesNothing(Checker):
    """It looks at a sample of the messages that come alone in a record, with no time passing."""

    def __init__(self) -> None:
        self._before = b""
        self._messages = 0

    def before_record(self, entry: Entry, time: int) -> None:
        self._before = b""
        if (
            isinstance(entry, Messages)
            and len(entry.texts) == 1
            and time <= self.state.now < self.adapter.engine.next_due()
        ):
            self._messages += 1
            if self._messages % _MESSAGES_A_PROBE == 0:
                self._before = msgspec.msgpack.encode(_market(self.state))

    def after_record(self, record: Record, sent: Outgoing) -> None:
        if not (self._before and isinstance(record.entry, Messages)):
            return
        answer = next((text for text in sent.get(record.entry.comp_id, []) if not text.startswith("35=B\x01")), "")
        if _REFUSAL.match(answer) and (after := msgspec.msgpack.encode(_market(self.state))) != self._before:
            differences = _differences(msgspec.msgpack.decode(self._before), msgspec.msgpack.decode(after))
            self.fail(f"{answer!r} came with a change. {differences}")

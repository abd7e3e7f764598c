"""The gateway and the outboxes, driven by live entries or by the journal's. Both take the same path."""

import zlib
from collections.abc import Callable, Iterator
from functools import partial
from time import perf_counter

import msgspec

from venue.engine.state import Listing, State
from venue.engine.state.finished import Stored
from venue.engine.terms.contract_day import Theoretical
from venue.engine.terms.editions import OWN_FRAMING_EDITION
from venue.errors import VenueError
from venue.gateway.engine_adapter import Pricer
from venue.gateway.gateway import Gateway, genesis
from venue.journal.records import Configuration, Entry, Numbers, Record
from venue.market.calendar import format_time
from venue.market.connections import Role
from venue.market.units import DAY
from venue.pricing.theoreticals import price_listings
from venue.server.cache_database import Database
from venue.server.checkpoint import Checkpoint
from venue.server.outbox import Load, Outbox

# Long enough to ask for Thursday's reports on the Tuesday after Easter.
RESEND_PERIOD = 6 * DAY

Transmit = Callable[[dict[str, list[str]]], dict[str, Numbers]]

_decode_batch = msgspec.msgpack.Decoder(list[Record]).decode


def first_snapshot(configuration: Configuration, now: int, seed: int, partition: str = "") -> bytes:
    return encode(Checkpoint(genesis(configuration, now, seed, partition), {}))


def decode_batch(batch: bytes) -> list[Record]:
    try:
        return _decode_batch(batch)
    except msgspec.DecodeError as error:
        raise VenueError(f"the journal holds a record that this release cannot read: {error}") from None


class StateMachine:
    def __init__(self, snapshot: bytes, database: Database | None = None, stored: Stored | None = None) -> None:
        checkpoint = _decode(snapshot)
        self.gateway = Gateway(checkpoint.gateway, self._price, stored)
        self.work_s = 0.0
        """Spent on records since the latest snapshot, and so about what replaying them would take."""
        self.wall_time = 0
        """Of the latest new record. Its messages and their resends give it as the time of sending."""
        self.pricer: Pricer = price_listings
        self._database = database
        self.outboxes = checkpoint.outboxes
        self._prices: list[dict[str, Theoretical] | None] = []
        self._replaying: Record | None = None

    @property
    def state(self) -> State:
        return self.gateway.adapter.state

    def outbox(self, comp_id: str) -> Outbox:
        if comp_id not in self.outboxes:
            self.outboxes[comp_id] = Outbox()
        return self.outboxes[comp_id]

    def make(self, time: int, wall_time: int, entry: Entry, transmit: Transmit) -> Record:
        """Apply a new entry. Nothing that `transmit` is given may leave the venue until the record is durable."""
        self._prices, self._replaying, self.wall_time, started_s = [], None, wall_time, perf_counter()
        outgoing = self._apply(time, wall_time, entry)
        record = Record(time, wall_time, entry, self._prices, transmit(outgoing), self.gateway.digest())
        self._note(record, outgoing)
        self.work_s += perf_counter() - started_s
        return record

    def replay(self, record: Record) -> dict[str, list[str]]:
        self._prices, self._replaying = record.prices[::-1], record
        started_s = perf_counter()
        outgoing = self._apply(record.time, record.wall_time, record.entry)
        if self.gateway.digest() != record.digest:
            raise _diverged(record)
        self._note(record, outgoing)
        self.work_s += perf_counter() - started_s
        return outgoing

    def number_offline(self, outgoing: dict[str, list[str]]) -> dict[str, Numbers]:
        """The numbers that messages take when no FIX engine is there to send them."""
        boxes = {comp_id: self.outbox(comp_id) for comp_id in outgoing}
        return {
            key: Numbers(box.next_in, box.next_out, box.next_out + len(outgoing[key])) for key, box in boxes.items()
        }

    def snapshot(self, wall_time: int) -> bytes:
        """One that stands alone, to begin a segment."""
        assert self.state.stored is None, "a segment begins only when none of the day is in the cache"
        for outbox in self.outboxes.values():
            outbox.forget_before(wall_time - RESEND_PERIOD)
        self.work_s = 0.0
        outboxes = {comp_id: outbox.whole(self._load(comp_id)) for comp_id, outbox in self.outboxes.items()}
        return encode(Checkpoint(self.gateway.save(), outboxes))

    def go_back_to(self, snapshot: bytes) -> None:
        """One in which no session has sent anything. Others hold the gateway and the outboxes, so those stay."""
        self.gateway.load(_decode(snapshot).gateway)
        self.work_s = 0.0
        for outbox in self.outboxes.values():
            for name, value in msgspec.structs.asdict(Outbox()).items():
                setattr(outbox, name, value)

    def snapshot_of_memory(self) -> bytes:
        return encode(Checkpoint(self.gateway.save(), self.outboxes))

    def resendable(self, comp_id: str, first: int, last: int) -> Iterator[tuple[int, int, str]]:
        return self.outbox(comp_id).between(first, last, self._load(comp_id))

    def _load(self, comp_id: str) -> Load | None:
        return None if self._database is None else partial(self._database.messages, comp_id)

    def _apply(self, time: int, wall_time: int, entry: Entry) -> dict[str, list[str]]:
        if isinstance(entry, Configuration):
            # A CompID that goes, or changes hands, must not resend one member's reports to another.
            for comp_id, _, _ in _owners(self.gateway.configuration) - _owners(entry):
                self.outbox(comp_id).forget_all()
        return self.gateway.apply(time, wall_time, entry)

    def _note(self, record: Record, outgoing: dict[str, list[str]]) -> None:
        peers = self.gateway.adapter.peers.by_comp_id
        for comp_id, numbers in record.numbers.items():
            texts, outbox = outgoing.get(comp_id, [])[: numbers.next_out - numbers.first_out], self.outbox(comp_id)
            if (numbers.was_reset or not outbox.framed_from) and self.state.ledger.edition >= OWN_FRAMING_EDITION:
                outbox.framed_from = numbers.first_out
            outbox.note(numbers, record.wall_time, _worth_resending(texts), peers[comp_id].connection.resend_depth)

    def _price(self, state: State, listings: list[Listing]) -> dict[str, Theoretical] | None:
        if self._replaying is None:
            self._prices.append(self.pricer(state, listings))
            return self._prices[-1]
        if not self._prices:
            raise _diverged(self._replaying)
        return self._prices.pop()


def _worth_resending(texts: list[str]) -> list[str]:
    """Stale market data would mislead, so it is gap-filled. No other message's type starts with W or X."""
    kept = ["" if text.startswith("35=X") or text.startswith("35=W") else text for text in texts]  # noqa: PIE810
    return kept if any(kept) else []


def _owners(configuration: Configuration) -> set[tuple[str, str, Role]]:
    return {(connection.comp_id, connection.member, connection.role) for connection in configuration.connections}


def _decode(snapshot: bytes) -> Checkpoint:
    try:
        return msgspec.msgpack.decode(zlib.decompress(snapshot), type=Checkpoint)
    except (msgspec.DecodeError, zlib.error) as error:
        raise VenueError(f"the journal holds a snapshot that this release cannot read: {error}") from None


def encode(checkpoint: Checkpoint) -> bytes:
    return zlib.compress(msgspec.msgpack.encode(checkpoint), 1)


def _diverged(record: Record) -> VenueError:
    return VenueError(
        f"replay differs from what the journal recorded at {format_time(record.time)}, so this release would tell a"
        " different history. Start the release that wrote the journal, stop it cleanly so that it writes a snapshot,"
        " then start this one"
    )

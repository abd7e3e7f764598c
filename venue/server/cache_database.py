"""The cache's SQLite file: the latest snapshot, and all that it leaves on disk. One transaction writes both."""

import mmap
import sqlite3
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Any

import msgspec

from venue.engine.dispatch.storing import SetAside
from venue.engine.terms.saved_order import SavedOrder
from venue.engine.terms.trade import Trade
from venue.errors import VenueError
from venue.journal.store import Position
from venue.server.outbox import Outbox, Sent

_VERSION = 1  # of the tables; a cache of another version is made again
_FILTER_BITS = 1 << 27
_ROWS_A_READ = 500
_MESSAGES_A_ROW = 250
_encode = msgspec.msgpack.Encoder().encode
_decode_order = msgspec.msgpack.Decoder(SavedOrder).decode
_decode_trade = msgspec.msgpack.Decoder(Trade).decode
_decode_batches = msgspec.msgpack.Decoder(list[Sent]).decode


class DamagedCache(VenueError):
    pass


class Database:
    """The venue only reads it, and closes it before each fork: an SQLite connection must not cross one."""

    def __init__(self, folder: Path) -> None:
        self._path = folder / "day.sqlite"
        self._connection: sqlite3.Connection | None = None

    def read(self, query: str, *values: object) -> list[Any]:
        try:
            if self._connection is None:
                self._connection = sqlite3.connect(f"{self._path.absolute().as_uri()}?mode=ro", uri=True)
            return self._connection.execute(query, values).fetchall()
        except sqlite3.Error as error:
            self.delete()
            words = f"{self._path} could not be read ({error}), and was removed"
            raise DamagedCache(f"{words}. The journal is whole; start the venue again") from None

    def latest_snapshot(self) -> tuple[Position, date, bytes] | None:
        if not self._path.exists():
            return None
        rows = self.read("SELECT segment, start, checksum, day, data FROM snapshot WHERE version = ?", _VERSION)
        return next(((Position(*place), date.fromordinal(day), data) for *place, day, data in rows), None)

    def messages(self, comp_id: str, first: int) -> Iterator[Sent]:
        earlier = "SELECT coalesce(max(first_number), 0) FROM messages WHERE comp_id = ? AND first_number <= ?"
        following = "SELECT first_number, data FROM messages WHERE comp_id = ? AND first_number >= ? ORDER BY 1 LIMIT 1"
        number = self.read(earlier, comp_id, first)[0][0]
        while rows := self.read(following, comp_id, number):
            yield from _decode_batches(rows[0][1])
            number = rows[0][0] + 1

    def begin_writing(self) -> "Writer":
        return Writer(self._path)

    def close(self) -> None:
        if self._connection is not None:
            self._connection.close()
            self._connection = None

    def delete(self) -> None:
        self.close()
        for path in sorted(self._path.parent.glob(f"{self._path.name}*")):
            path.unlink()


class StoredDay:
    """One day's tables.

    Nearly every new ClOrdID is free, and a filter of one bit for each spent one says so without a query. The forked
    writer sets the bits, in memory that it shares with the venue. After a restart they count only once it has run.
    """

    def __init__(self, database: Database, day: date, is_empty: bool) -> None:
        self.day, self.has_every_bit = day, is_empty
        self.suffix = f"_{day:%Y%m%d}"
        self._database = database
        self._bits = mmap.mmap(-1, _FILTER_BITS // 8)

    def order_id(self, trader: str, client_id: str) -> int | None:
        bit = (hash(client_id) ^ hash(trader)) % _FILTER_BITS
        if self.has_every_bit and not self._bits[bit >> 3] >> (bit & 7) & 1:
            return None
        query = f"SELECT order_id FROM client_ids{self.suffix} WHERE key = ?"
        rows = self._database.read(query, _key(trader, client_id))
        return int(rows[0][0]) if rows else None

    def set_bit(self, trader: str, client_id: str) -> None:
        bit = (hash(client_id) ^ hash(trader)) % _FILTER_BITS
        self._bits[bit >> 3] |= 1 << (bit & 7)

    def order(self, order_id: int) -> SavedOrder | None:
        rows = self._database.read(f"SELECT data FROM orders{self.suffix} WHERE id = ?", order_id)
        return _decode_order(rows[0][0]) if rows else None

    def trades(self, ids: range, symbol: str = "", member: str = "", since: int = 0) -> Iterator[Trade]:
        query = (
            f"SELECT id, data FROM trades{self.suffix} WHERE id BETWEEN ?1 AND ?2 AND time >= ?3"
            f" AND {'symbol' if symbol else '?4'} = ?4 AND ?5 IN ('', buyer, seller)"
            f" ORDER BY id {'DESC' if ids.step < 0 else ''} LIMIT ?6"
        )
        count = 1  # many callers want only the first
        while ids and (rows := self._database.read(query, *sorted((ids[0], ids[-1])), since, symbol, member, count)):
            yield from (_decode_trade(data) for _, data in rows)
            ids, count = range(rows[-1][0] + ids.step, ids.stop, ids.step), min(count * 8, _ROWS_A_READ)


class Writer:
    def __init__(self, path: Path) -> None:
        self._connection = sqlite3.connect(path, isolation_level=None)
        # A power cut may undo the last transactions, and cannot tear one. The journal has what they held.
        self._connection.executescript("""
            PRAGMA journal_mode = WAL; PRAGMA synchronous = NORMAL; PRAGMA cache_size = -32000;
            CREATE TABLE IF NOT EXISTS snapshot (version, segment, start, checksum, day, data);
            CREATE TABLE IF NOT EXISTS messages (comp_id, first_number, data, PRIMARY KEY (comp_id, first_number));
            BEGIN IMMEDIATE;
        """)

    def add_finished(self, stored: StoredDay, finished: SetAside) -> None:
        run, run_many, suffix = self._connection.execute, self._connection.executemany, stored.suffix
        for (name,) in run("SELECT name FROM sqlite_master WHERE type = 'table' AND name GLOB '*_2*'").fetchall():
            if not name.endswith(suffix):
                run(f"DROP TABLE {name}")
        run(f"CREATE TABLE IF NOT EXISTS client_ids{suffix} (key BLOB PRIMARY KEY, order_id) WITHOUT ROWID")
        run(f"CREATE TABLE IF NOT EXISTS orders{suffix} (id INTEGER PRIMARY KEY, data)")
        run(f"CREATE TABLE IF NOT EXISTS trades{suffix} (id INTEGER PRIMARY KEY, time, symbol, buyer, seller, data)")
        run(f"CREATE INDEX IF NOT EXISTS by_symbol{suffix} ON trades{suffix} (symbol)")
        for (key,) in () if stored.has_every_bit else run(f"SELECT key FROM client_ids{suffix}"):
            stored.set_bit(*key.decode("utf-8", "surrogatepass").split("\x01", 1))
        for trader, client_id, _ in finished.client_ids():
            stored.set_bit(trader, client_id)
        client_ids = sorted((_key(trader, client_id), number) for trader, client_id, number in finished.client_ids())
        run_many(f"REPLACE INTO client_ids{suffix} VALUES (?, ?)", client_ids)
        run_many(f"REPLACE INTO orders{suffix} VALUES (?, ?)", ((one.id, _encode(one)) for one in finished.orders()))
        trades = ((t.id, t.time, t.symbol, t.buyer.member, t.seller.member, _encode(t)) for t in finished.trades())
        run_many(f"REPLACE INTO trades{suffix} VALUES (?, ?, ?, ?, ?, ?)", trades)

    def add_messages(self, comp_id: str, outbox: Outbox, batches: list[Sent]) -> None:
        """Rows that the outbox no longer counts on go."""
        low, high = (outbox.stored[0].first_number, outbox.stored_until) if outbox.stored else (0, 0)
        holder = "SELECT coalesce(max(first_number), 0) FROM messages WHERE comp_id = ?1 AND first_number <= ?2"
        self._connection.execute(
            f"DELETE FROM messages WHERE comp_id = ?1 AND (first_number < ({holder}) OR first_number >= ?3)",
            (comp_id, low, high),
        )
        row: list[Sent] = []
        for batch in batches:
            row.append(batch)
            if batch is batches[-1] or batch.first_number + len(batch.texts) - row[0].first_number >= _MESSAGES_A_ROW:
                self._connection.execute(
                    "INSERT INTO messages VALUES (?, ?, ?)", (comp_id, row[0].first_number, _encode(row))
                )
                row = []

    def commit(self, position: Position, day: date, snapshot: bytes) -> None:
        self._connection.execute("DELETE FROM snapshot")
        row = _VERSION, *position, day.toordinal(), snapshot
        self._connection.execute("INSERT INTO snapshot VALUES (?, ?, ?, ?, ?, ?)", row)
        self._connection.execute("COMMIT")
        # A reader cannot remove the log as it closes, and whoever came next would read it all and add to it.
        self._connection.execute("PRAGMA wal_checkpoint(TRUNCATE)")
        self._connection.close()


def _key(trader: str, client_id: str) -> bytes:
    return f"{trader}\x01{client_id}".encode("utf-8", "surrogatepass")

"""Checks passwords off the event loop, and slows those who keep getting them wrong."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field

from venue.door.limits import Limits
from venue.door.link import Account
from venue.door.logon import Logon
from venue.door.refusal import Refusal
from venue.market import passwords

_MOST_RECORDS = 10_000


@dataclass
class _Record:
    """The attempts of one address on one account."""

    failures: int = 0
    failed_at_s: float = 0.0
    turn: asyncio.Lock = field(default_factory=asyncio.Lock)


class Credentials:
    def __init__(self, accounts: dict[str, Account], limits: Limits) -> None:
        self._accounts = accounts
        self._limits = limits
        self._threads = ThreadPoolExecutor(limits.password_threads)
        self._records: dict[tuple[str, str], _Record] = {}

    async def check(self, address: str, logon: Logon) -> None:
        account = self._accounts.get(logon.comp_id)
        record = self._record(address, logon.comp_id if account else "")
        # The wait comes before the check, or a guesser would take silence for a no and hang up.
        await asyncio.sleep(self._delay_ms(record) / 1000)
        async with record.turn:  # so that a crowd of guesses holds one place in the threads' queue
            record.failures += 1  # an attempt that is abandoned counts too
            record.failed_at_s = time.monotonic()
            is_right = await self._matches(logon.password, account)
        if account is None or not is_right:
            raise Refusal("BadCredentials: unknown SenderCompID or wrong password")
        record.failures = 0
        if logon.version != account.version:
            raise Refusal(f"BeginString: this session speaks {account.version}")

    async def _matches(self, password: bytes, account: Account | None) -> bool:
        # An unknown CompID costs a hash as well, so that the time taken does not give it away.
        account = account or next(iter(self._accounts.values()), None)
        return account is not None and await asyncio.wrap_future(
            self._threads.submit(passwords.matches, password, account.password_hash)
        )

    def _record(self, address: str, comp_id: str) -> _Record:
        record = self._records.pop((address, comp_id), None) or _Record()
        self._records[address, comp_id] = record
        if len(self._records) > _MOST_RECORDS:
            del self._records[next(iter(self._records))]
        if time.monotonic() - record.failed_at_s > self._limits.password_memory_ms / 1000:
            record.failures = 0
        return record

    def _delay_ms(self, record: _Record) -> int:
        steps = max(0, record.failures - self._limits.free_password_failures + 1)
        return min(steps * self._limits.password_delay_ms, self._limits.longest_password_delay_ms)

"""Checks passwords off the event loop, and slows those who keep getting them wrong."""

import asyncio
import time
from concurrent.futures import ThreadPoolExecutor

from attrs import define, field

from venue.door.limits import Limits
from venue.door.link import Account
from venue.door.logon import Logon
from venue.door.refusal import Refusal
from venue.market import passwords

_MOST_RECORDS = 10_000
_LOOK_AGAIN_S = 0.05


@define
class _Record:
    """The attempts of one address on one account."""

    failures: int = 0
    failed_at_s: float = 0.0
    waiting: list[object] = field(factory=list)


class Credentials:
    def __init__(self, accounts: dict[str, Account], limits: Limits) -> None:
        self.accounts = accounts
        self._limits = limits
        self._threads = ThreadPoolExecutor(limits.password_threads)
        self._records: dict[tuple[str, str], _Record] = {}

    async def check(self, address: str, logon: Logon) -> None:
        account = self.accounts.get(logon.name)
        if account is None or account.password_hash:
            await self._check_password(address, logon, account)
        if account and logon.version != account.version:
            raise Refusal(f"BeginString: this session speaks {account.version}")

    def forget_failures(self) -> None:
        self._records.clear()

    async def hash(self, password: bytes) -> str:
        return await asyncio.wrap_future(self._threads.submit(passwords.hash_password, password.decode()))

    async def _check_password(self, address: str, logon: Logon, account: Account | None) -> None:
        record = self._record(address, logon.name if account else "")
        # The wait comes before the check, or a guesser would take silence for a no and hang up.
        await self._wait_for_turn(record)
        record.failures += 1  # an attempt that is abandoned counts too
        record.failed_at_s = time.monotonic()
        is_right = await self._matches(logon.password, account)
        if account is None or not is_right:
            raise Refusal("BadCredentials: unknown SenderCompID or wrong password")
        record.failures = 0

    async def _wait_for_turn(self, record: _Record) -> None:
        """One attempt to each delay, however many connections. The newest first, so a backlog keeps nobody out."""
        deadline_s = time.monotonic() + self._limits.logon_ms / 1000
        record.waiting.append(ticket := object())
        try:
            while True:
                now_s = time.monotonic()
                wait_s = record.failed_at_s + self._delay_ms(record) / 1000 - now_s
                if wait_s <= 0 and record.waiting[-1] is ticket:
                    return
                if now_s >= deadline_s:
                    raise Refusal("PasswordRate: too many wrong passwords from this address; try again")
                await asyncio.sleep(max(min(wait_s, deadline_s - now_s), _LOOK_AGAIN_S))
        finally:
            record.waiting.remove(ticket)

    async def _matches(self, password: bytes, account: Account | None) -> bool:
        # An unknown CompID costs a hash as well, so that the time taken does not give it away.
        account = account or next((other for other in self.accounts.values() if other.password_hash), None)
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

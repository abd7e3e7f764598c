"""Who is logged in. A login is a supervisor connection's CompID and password, and the operator's own name."""

import asyncio
import hmac
import re
import secrets
import time
from typing import NamedTuple

from msgspec import Struct

from venue.door.credentials import Credentials
from venue.door.limits import Limits
from venue.door.link import Account
from venue.door.logon import Logon
from venue.door.refusal import Refusal

SESSION_S = 12 * 3600
_MOST_SESSIONS = 200
_MOST_CHECKS = 64
_NOBODY = Account("", "")
_NAME = re.compile(r"[0-9A-Za-zÀ-ÿ][0-9A-Za-zÀ-ÿ .'@_-]{0,39}")  # it goes into FIX text, which is Latin-1


class Attempt(Struct, frozen=True):
    comp_id: str
    password: str
    operator: str


class Session(NamedTuple):
    comp_id: str
    operator: str
    ends_at_s: float
    password_hash: str  # as it was at the login, which ends if it changes


class Logins:
    def __init__(self, supervisors: dict[str, Account]) -> None:
        self._supervisors = supervisors
        self._credentials = Credentials(supervisors, Limits())  # the front door's check, with its delays
        self._sessions: dict[str, Session] = {}
        self._checking: set[str] = set()
        self._secret, self._tokens = secrets.token_bytes(), dict[bytes, str]()
        self._basic_turn, self._basic_waiting = asyncio.Lock(), 0

    async def open(self, address: str, attempt: Attempt) -> str:
        """Returns the new session's token."""
        operator = attempt.operator.strip()
        if not _NAME.fullmatch(operator):
            raise Refusal("Give your name in at most 40 Latin letters, digits, spaces and . ' @ _ -")
        # One at a time, or guesses sent side by side would all sit out the same delay.
        if address in self._checking or len(self._checking) >= _MOST_CHECKS:
            raise Refusal("Another login is being checked; try again")
        self._checking.add(address)
        account = self._supervisors.get(attempt.comp_id, _NOBODY)
        try:
            await self._credentials.check(address, Logon(account.version, attempt.comp_id, attempt.password.encode()))
        except Refusal:
            raise Refusal("That is not a supervisor's CompID and password") from None
        finally:
            self._checking.remove(address)
        if len(self._sessions) >= _MOST_SESSIONS:
            del self._sessions[next(iter(self._sessions))]
        token = secrets.token_urlsafe(32)
        self._sessions[token] = Session(attempt.comp_id, operator, time.monotonic() + SESSION_S, account.password_hash)
        return token

    async def basic(self, address: str, comp_id: str, password: str) -> Session:
        """A program sends its password with every request, and hashing it each time would slow its tests."""
        key = hmac.digest(self._secret, f"{comp_id}:{password}".encode(errors="surrogatepass"), "sha256")
        if session := self.find(self._tokens.get(key, "")):
            return session
        if self._basic_waiting >= _MOST_CHECKS:
            raise Refusal("Another login is being checked; try again")
        self._basic_waiting += 1
        try:
            async with self._basic_turn:  # those sent side by side wait for the first, and need no check
                if not (session := self.find(self._tokens.get(key, ""))):
                    token = await self.open(address, Attempt(comp_id, password, "API"))
                    self._tokens = {other: kept for other, kept in self._tokens.items() if kept in self._sessions}
                    self._tokens[key], session = token, self._sessions[token]
        finally:
            self._basic_waiting -= 1
        return session

    def find(self, token: str) -> Session | None:
        session = self._sessions.get(token)
        if session and session.password_hash != self._supervisors.get(session.comp_id, _NOBODY).password_hash:
            self.close(token)
            return None
        return session if session and time.monotonic() < session.ends_at_s else None

    def close(self, token: str) -> None:
        self._sessions.pop(token, None)

"""A NATS JetStream stream as a numbered log, behind blocking calls that ride out a change of leader."""

import asyncio
import base64
import json
import logging
import secrets
import time
from collections.abc import Awaitable, Callable
from typing import Any, NamedTuple, TypeVar

from nats.errors import Error as NatsError

from venue.errors import VenueError
from venue.journal import pulse, stream_settings
from venue.journal.servers import Address, Servers

log = logging.getLogger(__name__)
T = TypeVar("T")

PATIENCE_S = 30
_CONNECT_S = 10
_REQUEST_S, _SLOW_REQUEST_S = 1, 4
_NO_MESSAGE, _NO_STREAM = 10037, 10059
_WRONG_LAST_SEQUENCE = (10071, 10164)
_WRITER, _PARTS = "Venue-Writer", "Venue-Parts"


class Entry(NamedTuple):
    number: int
    kind: str
    writer: str  # empty if release 0.1 wrote it
    parts_before: int
    stored_at: str
    data: bytes


class Trouble(NatsError):
    """An answer that may be different next time."""

    def __init__(self, words: str, code: int = 0) -> None:
        self.words, self.code = words, code

    def __str__(self) -> str:
        return self.words


class Stream:
    def __init__(self, url: str, hear_pulse: Callable[[bytes], None] | None = None) -> None:
        address = Address.parse(url)
        self.name, self.label = address.stream, address.label
        self.writer = secrets.token_hex(8)
        self.failures = 0
        self.patience_s: float = PATIENCE_S
        self.on_retry: Callable[[], None] = lambda: None
        self._request_s = _REQUEST_S
        self._loop = asyncio.new_event_loop()
        self._servers = Servers(address.urls, self._loop)
        if hear_pulse:
            self._servers.listen(pulse.subject(address), hear_pulse)
        deadline_s = time.monotonic() + _CONNECT_S
        while not self._servers.connected():
            if time.monotonic() > deadline_s:
                self.close()
                raise VenueError(f"cannot reach or log in to any NATS server for {self.label}")
            self.pause(0.01)

    def exists(self) -> bool:
        return self._persist(lambda: self._ask("INFO", unless=_NO_STREAM)) is not None

    def create(self) -> None:
        self._persist(lambda: self._ask("CREATE", stream_settings.wanted(self.name)))

    def check(self, will_remove: bool = False) -> None:
        """Refuses a stream or a server that could lose what it has acknowledged."""
        config = self._persist(self._info)["config"]
        faults = stream_settings.faults_of_stream(config, will_remove)
        for client in self._servers.connected():
            faults += stream_settings.faults_of_server(client.max_payload)
        if faults:
            raise VenueError("\n  ".join([f"{self.label} cannot keep a journal safe:", *dict.fromkeys(faults)]))
        for version in {client.connected_server_version for client in self._servers.connected()}:
            if warning := stream_settings.warning_for_version(version.major, version.minor):
                log.warning("%s", warning)
                break

    def span(self) -> tuple[int, int]:
        """The first and last numbers. A leader that has just been replaced may still give old ones."""
        state = self._persist(self._info)["state"]
        return state["first_seq"], state["last_seq"]

    def last_number(self) -> int:
        return self.span()[1]

    def last_of(self, kind: str) -> Entry | None:
        return self._persist(lambda: self._get(last_by_subj=f"{self.name}.{kind}"))

    def next_of(self, kind: str, first: int) -> Entry | None:
        return self._persist(lambda: self._get(seq=first, next_by_subj=f"{self.name}.{kind}"))

    def entries(self, first: int, last: int) -> list[Entry]:
        """After a failure it gives only the first, in case they were too large to come in time together."""
        failures = self.failures

        async def fetch() -> list[Entry]:
            numbers = range(first, last + 1 if self.failures == failures else first + 1)
            answers = await asyncio.gather(*(self._get(seq=number) for number in numbers))
            found = [entry for entry in answers if entry is not None]
            if len(found) == len(answers):
                return found
            state = (await self._info())["state"]
            if state["first_seq"] > first or state.get("num_deleted"):
                raise VenueError(f"messages between {first} and {last} were removed from {self.label}")
            raise Trouble(f"the server that answers lacks messages between {first} and {last}")

        return self._persist(fetch)

    def append(self, after: int, kind: str, data: bytes = b"", parts: int = 0) -> bool:
        """False if the log no longer ends at `after`: someone else has written.

        The expected number also stops a second copy, so nothing depends on the stream's duplicate window.
        """
        headers = {"Nats-Expected-Last-Sequence": str(after), _WRITER: self.writer, _PARTS: str(parts)}

        async def publish() -> bool:
            try:
                answer = await self._request(f"{self.name}.{kind}", data, headers)
            except Trouble as trouble:
                # It may be our own earlier attempt, whose answer was lost.
                winner = await self._get(seq=after + 1) if trouble.code in _WRONG_LAST_SEQUENCE else None
                if winner is None:
                    raise
                return winner.writer == self.writer
            if (answer.get("stream"), answer.get("seq")) != (self.name, after + 1):
                raise VenueError(f"{self.label} answered {answer} to message {after + 1}. Stopped before acknowledging")
            return True

        return self._persist(publish)

    def remove_before(self, number: int) -> None:
        self._persist(lambda: self._ask("PURGE", {"seq": number}))

    def pause(self, seconds: float) -> None:
        self._loop.run_until_complete(asyncio.sleep(seconds))

    def close(self) -> None:
        self._loop.run_until_complete(self._servers.close())
        if left := asyncio.all_tasks(self._loop):
            for task in left:
                task.cancel()
            self._loop.run_until_complete(asyncio.wait(left, timeout=_REQUEST_S))
        self._loop.close()

    async def _info(self) -> Any:
        info = await self._ask("INFO")
        # With no leader any replica answers, from what it happens to have.
        if info["config"].get("num_replicas", 1) > 1 and not info.get("cluster", {}).get("leader"):
            raise Trouble("it has no leader")
        return info

    async def _get(self, **which: object) -> Entry | None:
        """Only the leader answers this. A direct get could be answered by a replica that is behind."""
        answer = await self._ask("MSG.GET", which, unless=_NO_MESSAGE)
        if answer is None:
            return None
        message = answer["message"]
        lines = base64.b64decode(message.get("hdrs", "")).decode().splitlines()
        headers = {name: value.strip() for name, _, value in (line.partition(":") for line in lines)}
        kind, data = message["subject"].rpartition(".")[2], base64.b64decode(message.get("data", ""))
        return Entry(message["seq"], kind, headers.get(_WRITER, ""), int(headers.get(_PARTS, 0)), message["time"], data)

    async def _ask(self, verb: str, question: object = None, unless: int | None = None) -> Any:
        """In JetStream's own JSON, since the client's classes drop the settings that they do not know."""
        body = json.dumps(question).encode() if question else b""
        try:
            return await self._request(f"$JS.API.STREAM.{verb}.{self.name}", body)
        except Trouble as trouble:
            if trouble.code == unless:
                return None
            raise

    async def _request(self, subject: str, body: bytes, headers: dict[str, str] | None = None) -> Any:
        async with asyncio.timeout(2 * self._request_s):  # the client's own limit leaves out waiting to send
            reply = await self._servers.current().request(subject, body, self._request_s, headers=headers)
        answer = json.loads(reply.data)
        if error := answer.get("error"):
            raise Trouble(error.get("description", ""), error.get("err_code", 0))
        return answer

    def _persist(self, request: Callable[[], Awaitable[T]]) -> T:
        started_s, is_told, self._request_s = time.monotonic(), False, _REQUEST_S
        while True:
            try:
                return self._loop.run_until_complete(request())
            except (NatsError, OSError) as error:
                self.failures += 1
                waited_s, cause = time.monotonic() - started_s, str(error) or "timeout"
                if waited_s > self.patience_s:
                    words = f"{self.label} did not answer for {self.patience_s} s ({cause})"
                    raise VenueError(f"{words}. Stopped; nothing more was acknowledged") from None
                if waited_s > 2 * _REQUEST_S and not is_told:
                    is_told = True
                    log.warning("waiting for %s (%s)", self.label, cause)
                if waited_s > _SLOW_REQUEST_S:  # every server has been tried, so NATS may be just slow
                    self._request_s = _SLOW_REQUEST_S
                self._servers.try_another()
                self.on_retry()
                self.pause(0.05)

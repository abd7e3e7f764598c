"""The console's end of the link. However many browsers watch a view, the core builds it four times a second."""

import asyncio
import itertools
import time

import msgspec

from venue.console.protocol import Question, Setup, ViewRequest
from venue.door.link import Account
from venue.door.packets import Kind, Unpacker, pack

FRESH_S = 0.25
_ANSWER_WAIT_S = 3
_COMMAND_WAIT_S = 30
_MOST_VIEWS = 32
_MOST_WAITING = 128
_MOST_UNSENT_BYTES = 1 << 20


class NoAnswer(Exception):
    pass


class Core(asyncio.Protocol):
    _transport: asyncio.Transport

    def __init__(self) -> None:
        self.setup: asyncio.Future[Setup] = asyncio.Future()
        self.ended = asyncio.Event()
        self.supervisors: dict[str, Account] = {}
        """Those of the latest Setup; always this same dictionary."""
        self._unpacker = Unpacker()
        self._numbers = itertools.count(1)
        self._waiting: dict[int, asyncio.Future[bytes]] = {}
        self._views: dict[ViewRequest, tuple[float, asyncio.Task[bytes]]] = {}

    def connection_made(self, transport: asyncio.BaseTransport) -> None:
        assert isinstance(transport, asyncio.Transport)
        self._transport = transport

    def data_received(self, data: bytes) -> None:
        for kind, number, payload in self._unpacker.feed(data):
            if kind == Kind.SETUP:
                self._take_setup(msgspec.json.decode(payload, type=Setup))
            elif (answer := self._waiting.get(number)) and not answer.done():
                answer.set_result(payload)

    def _take_setup(self, setup: Setup) -> None:
        self.supervisors.clear()
        self.supervisors.update(setup.supervisors)
        if not self.setup.done():
            self.setup.set_result(setup)

    def connection_lost(self, _: Exception | None) -> None:
        self.ended.set()

    def send(self, kind: Kind, number: int = 0, payload: bytes = b"") -> None:
        if not self.ended.is_set() and self._transport.get_write_buffer_size() < _MOST_UNSENT_BYTES:
            self._transport.write(pack(kind, number, payload))

    def log(self, text: str) -> None:
        self.send(Kind.NOTICE, payload=text.encode())

    async def look(self, look: ViewRequest) -> bytes:
        now_s = time.monotonic()
        for old, (asked_at_s, task) in list(self._views.items()):
            if task.done() and now_s - asked_at_s >= FRESH_S:
                del self._views[old]
        if look not in self._views:
            if len(self._views) >= _MOST_VIEWS:
                raise NoAnswer("too many different views are open")
            self._views[look] = now_s, asyncio.create_task(self.ask(look))
        return await asyncio.shield(self._views[look][1])

    async def ask(self, question: Question) -> bytes:
        if len(self._waiting) >= _MOST_WAITING:
            raise NoAnswer("too many questions are waiting for the venue")
        number, is_view = next(self._numbers), isinstance(question, ViewRequest)
        self._waiting[number] = asyncio.Future()
        self.send(Kind.DATA, number, msgspec.json.encode(question))
        try:
            return await asyncio.wait_for(self._waiting[number], _ANSWER_WAIT_S if is_view else _COMMAND_WAIT_S)
        except TimeoutError:
            raise NoAnswer(f"the venue does not answer{'' if is_view else '; the command may still run'}") from None
        finally:
            del self._waiting[number]

"""The client for asyncio."""

import asyncio
from collections.abc import Callable, Coroutine
from contextlib import closing, suppress
from functools import wraps
from typing import Any, Concatenate, ParamSpec, Self, TypeVar

from venue.client.base import KEEP_ALIVE_S, ClientBase, Need, Steps
from venue.client.errors import ClientError
from venue.client.session import State

P = ParamSpec("P")
T = TypeVar("T")


def _awaitable(
    request: Callable[Concatenate[ClientBase, P], Steps[T]],
) -> Callable[Concatenate["AsyncClient", P], Coroutine[Any, Any, T]]:
    @wraps(request)
    async def method(client: "AsyncClient", /, *args: P.args, **kwargs: P.kwargs) -> T:
        return await client._run(request(client, *args, **kwargs))

    return method


class AsyncClient(ClientBase):
    """A background task fills the inbox and keeps the session alive. Several tasks may ask at once."""

    _writer: asyncio.StreamWriter | None = None
    _listener: asyncio.Task[None] | None = None
    _news: asyncio.Event | None = None

    connect = _awaitable(ClientBase._connect)
    send = _awaitable(ClientBase._send)
    receive = _awaitable(ClientBase._receive)
    ask = _awaitable(ClientBase._ask)
    ask_all = _awaitable(ClientBase._ask_all)
    buy = _awaitable(ClientBase._buy)
    sell = _awaitable(ClientBase._sell)
    cancel = _awaitable(ClientBase._cancel)
    amend = _awaitable(ClientBase._amend)
    cancel_all = _awaitable(ClientBase._cancel_all)
    orders = _awaitable(ClientBase._orders)
    book = _awaitable(ClientBase._book)
    unsubscribe = _awaitable(ClientBase._unsubscribe)
    securities = _awaitable(ClientBase._securities)
    command = _awaitable(ClientBase._command)
    sync = _awaitable(ClientBase._sync)

    async def __aenter__(self) -> Self:
        if not self.connected:
            await self.connect()
        return self

    async def __aexit__(self, *_: object) -> None:
        await self.close()

    async def close(self) -> None:
        """Log out and disconnect."""
        with suppress(ClientError):
            await self._run(self._log_out())
        self.drop()

    def drop(self) -> None:
        """Disconnect with no Logout, as a failing network would."""
        self.session.close("the client closed the connection")
        if self._writer and self._listener:
            self._writer.close()
            self._listener.cancel()
        self._writer = self._listener = None
        self._wake()

    async def _run(self, steps: Steps[T]) -> T:
        try:
            async with asyncio.timeout(self.timeout_s):
                with closing(steps):
                    return await self._supply(steps)
        except TimeoutError:
            raise self._timed_out() from None

    async def _supply(self, steps: Steps[T]) -> T:
        while True:
            news = self._news = self._news or asyncio.Event()
            try:
                need = next(steps)
            except StopIteration as finished:
                await self._flush()
                result: T = finished.value
                return result
            if need is Need.CONNECTION:
                await self._open()
            else:
                await self._flush()
                await news.wait()

    async def _open(self) -> None:
        self.drop()
        try:
            reader, self._writer = await asyncio.open_connection(self.host, self.port, ssl=self.tls)
        except OSError as fault:
            raise self._unreachable(fault) from None
        self._listener = asyncio.create_task(self._listen(reader, self._writer))

    async def _listen(self, reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        try:
            while self.session.state is not State.CLOSED:
                with suppress(TimeoutError):
                    async with asyncio.timeout(KEEP_ALIVE_S):
                        data = await reader.read(1 << 18)
                    self._take_in(data)
                self.session.keep_alive()
                writer.write(self.session.take_output())
                if fault := reader.exception():
                    self.session.close(str(fault))
                self._wake()
        except OSError as fault:
            self.session.close(str(fault))
        self.drop()

    async def _flush(self) -> None:
        if self._writer and (output := self.session.take_output()):
            self._writer.write(output)
            with suppress(OSError):  # The listener sees the same fault, and closes the session.
                await self._writer.drain()

    def _wake(self) -> None:
        if self._news:
            self._news.set()
            self._news = None

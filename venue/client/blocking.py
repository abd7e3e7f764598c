"""The client for plain, blocking code."""

import socket
import ssl
import time
from collections.abc import Callable
from contextlib import closing, suppress
from functools import wraps
from typing import Concatenate, ParamSpec, Self, TypeVar

from venue.client.base import KEEP_ALIVE_S, ClientBase, Need, Steps
from venue.client.errors import ClientError
from venue.client.message import Message
from venue.client.session import State

P = ParamSpec("P")
T = TypeVar("T")


def _blocking(request: Callable[Concatenate[ClientBase, P], Steps[T]]) -> Callable[Concatenate["Client", P], T]:
    @wraps(request)
    def method(client: "Client", /, *args: P.args, **kwargs: P.kwargs) -> T:
        return client._run(request(client, *args, **kwargs))

    return method


class Client(ClientBase):
    """The network moves only inside a call, so an idle client must `poll` to keep its heartbeats going."""

    _socket: socket.socket | None = None

    connect = _blocking(ClientBase._connect)
    send = _blocking(ClientBase._send)
    receive = _blocking(ClientBase._receive)
    ask = _blocking(ClientBase._ask)
    ask_all = _blocking(ClientBase._ask_all)
    buy = _blocking(ClientBase._buy)
    sell = _blocking(ClientBase._sell)
    cancel = _blocking(ClientBase._cancel)
    amend = _blocking(ClientBase._amend)
    cancel_all = _blocking(ClientBase._cancel_all)
    orders = _blocking(ClientBase._orders)
    book = _blocking(ClientBase._book)
    unsubscribe = _blocking(ClientBase._unsubscribe)
    securities = _blocking(ClientBase._securities)
    command = _blocking(ClientBase._command)
    sync = _blocking(ClientBase._sync)

    def __enter__(self) -> Self:
        if not self.connected:
            self.connect()
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def poll(self, wait_s: float = 0) -> list[Message]:
        """Empty the inbox, first waiting up to `wait_s` for a message if it has none."""
        deadline_s = time.monotonic() + wait_s
        self._exchange(0)
        while not self.inbox and self.connected and (left_s := deadline_s - time.monotonic()) > 0:
            self._exchange(left_s)
        if not self.inbox and not self.connected:
            raise self.session.error.with_traceback(None)
        messages = list(self.inbox)
        self.inbox.clear()
        return messages

    def fileno(self) -> int:
        """For `select`: `poll` when it is readable."""
        return self._socket.fileno() if self._socket else -1

    def close(self) -> None:
        """Log out and disconnect."""
        with suppress(ClientError):
            self._run(self._log_out())
        self.drop()

    def drop(self) -> None:
        """Disconnect with no Logout, as a failing network would."""
        self.session.close("the client closed the connection")
        if self._socket:
            self._socket.close()
            self._socket = None

    def _run(self, steps: Steps[T]) -> T:
        deadline_s = time.monotonic() + self.timeout_s
        with closing(steps):
            while True:
                try:
                    need = next(steps)
                except StopIteration as finished:
                    self._flush()
                    result: T = finished.value
                    return result
                if need is Need.CONNECTION:
                    self._open()
                elif (left_s := deadline_s - time.monotonic()) > 0:
                    self._exchange(left_s)
                else:
                    raise self._timed_out()

    def _open(self) -> None:
        self.drop()
        try:
            self._socket = socket.create_connection((self.host, self.port), self.timeout_s)
            self._socket.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
            if self.tls:
                self._socket = self.tls.wrap_socket(self._socket, server_hostname=self.host)
        except OSError as fault:
            raise self._unreachable(fault) from None

    def _exchange(self, wait_s: float) -> None:
        self._flush()
        if not self._socket:
            return
        try:
            self._socket.settimeout(min(wait_s, KEEP_ALIVE_S))
            data = self._socket.recv(1 << 18)
        except (TimeoutError, BlockingIOError, ssl.SSLWantReadError):
            pass
        except OSError as fault:
            self.session.close(str(fault))
        else:
            self._take_in(data)
        self.session.keep_alive()
        self._flush()

    def _flush(self) -> None:
        if self._socket and (output := self.session.take_output()):
            try:
                self._socket.settimeout(self.timeout_s)
                self._socket.sendall(output)
            except OSError as fault:
                self.session.close(str(fault))
        if self.session.state is State.CLOSED:
            self.drop()

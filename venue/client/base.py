"""Requests and their answers, written once for both clients.

Each request is a generator that yields what it needs from the network. `Client` and `AsyncClient` supply it.
"""

import secrets
import ssl
import time
from collections import deque
from collections.abc import Callable, Generator
from enum import Enum
from itertools import count
from typing import TypeVar, Unpack

from attrs import define, field

from venue.client import orders
from venue.client.book import BID, OFFER, STATISTICS, Book
from venue.client.errors import Disconnected, LogonRefused, NoAnswer, Refused
from venue.client.message import Fields, Message, pairs
from venue.client.orders import Price, Side, Terms
from venue.client.session import Session, State, Tap
from venue.fix.wire import FIX42, FIX44, FIXT, timestamp

DEFAULT_HOST, DEFAULT_PORT = "127.0.0.1", 9878
KEEP_ALIVE_S = 0.5
# The tag that ties an answer to its request, where it is not ClOrdID(11).
_ID_TAGS = {"V": 262, "x": 320, "e": 324, "AF": 584, "H": 790, "DH": 2328, "S": 117, "i": 117, "R": 131, "AJ": 693}
_ID_TAGS |= {"c": 320, "Z": 117, "AG": 131, "AI": 131, "AE": 571, "AD": 568}


class Need(Enum):
    CONNECTION = "a new connection"
    INPUT = "more from the venue"


T = TypeVar("T")
Steps = Generator[Need, None, T]


@define(eq=False)
class _PendingRequest:
    number: int
    id_tag: int
    id: str
    is_last: Callable[[Message], bool]
    answers: list[Message] = field(factory=list)
    refusal: Message | None = None
    done: bool = False

    def offer(self, message: Message) -> None:
        if message.type in ("3", "j"):
            if message.get(45) == str(self.number) or message.get(379) == self.id:
                self.refusal, self.done = message, True
        elif message.get(self.id_tag) == self.id:
            self.answers.append(message)
            self.done = self.is_last(message)


class ClientBase:
    """What both clients share. `inbox` has the latest application messages, answers included."""

    def __init__(
        self,
        comp_id: str,
        password: str,
        *,
        host: str = DEFAULT_HOST,
        port: int = DEFAULT_PORT,
        version: str | None = None,
        tls: ssl.SSLContext | None = None,
        heartbeat_s: int = 30,
        timeout_s: float = 10,
        logon_fields: Fields = (),
        on_raw: Tap | None = None,
        inbox_size: int = 10_000,
    ) -> None:
        self.comp_id, self.password, self.logon_fields = comp_id, password, pairs(logon_fields)
        self.host, self.port, self.tls, self.timeout_s = host, port, tls, timeout_s
        self.session = Session(comp_id, version or FIX44, heartbeat_s, on_raw)
        self.inbox: deque[Message] = deque(maxlen=inbox_size)
        self.dropped = 0  # messages that a full inbox pushed out unread
        self._guess_version = version is None
        self._questions: list[_PendingRequest] = []
        self._id_prefix, self._ids = secrets.token_hex(4), count(1)

    @property
    def connected(self) -> bool:
        return self.session.state is State.OPEN

    def new_id(self) -> str:
        """An identifier that no other client, or earlier run of this one, is likely to have used.

        The first 16 million fit the 15 characters of a market like MEFF.
        """
        return f"{self._id_prefix}-{next(self._ids):x}"

    def _take_in(self, data: bytes) -> None:
        if not data:
            self.session.close("the venue closed the connection")
        for message in self.session.receive(data):
            self.dropped += len(self.inbox) == self.inbox.maxlen
            self.inbox.append(message)
            for question in self._questions:
                if not question.done:
                    question.offer(message)

    def _unreachable(self, fault: OSError) -> Disconnected:
        cause = "nothing listens there; is the venue running?" if isinstance(fault, ConnectionRefusedError) else fault
        return Disconnected(f"cannot connect to {self.host}:{self.port}: {str(cause) or 'timed out'}")

    def _timed_out(self) -> NoAnswer:
        return NoAnswer(f"{self.comp_id} had no answer from {self.host}:{self.port} in {self.timeout_s:g} s")

    def _until(self, condition: Callable[[], object]) -> Steps[None]:
        while not condition():
            if self.session.state is State.CLOSED:
                raise self.session.error.with_traceback(None)
            yield Need.INPUT

    def _connect(self, reset: bool = True) -> Steps[None]:
        """Connect and log on. Without `reset`, carry on the sequence numbers and receive what was missed."""
        yield Need.CONNECTION
        self.session.log_on(self.password, reset, self.logon_fields)
        try:
            yield from self._until(lambda: self.connected)
        except LogonRefused as refusal:
            if not (self._guess_version and "BeginString" in str(refusal)):
                raise
            self.session.version, self._guess_version = FIX42 if FIX42 in str(refusal) else FIXT, False
            yield from self._connect(reset)

    def _log_out(self) -> Steps[None]:
        if self.connected:
            self.session.log_out()
            yield from self._until(lambda: self.session.state is State.CLOSED)

    def _send(self, message_type: str, fields: Fields = ()) -> Steps[int]:
        """Send a message without waiting for an answer, and return its sequence number."""
        yield from ()
        return self.session.send(message_type, fields)

    def _receive(self) -> Steps[Message]:
        """Take the oldest message from the inbox, waiting for one if it is empty."""
        yield from self._until(lambda: self.inbox)
        return self.inbox.popleft()

    def _ask_all(
        self, message_type: str, fields: Fields, is_last: Callable[[Message], bool], id_tag: int | None = None
    ) -> Steps[list[Message]]:
        """Like `ask`, for an answer that comes in several messages."""
        id_tag, body = id_tag or _ID_TAGS.get(message_type, 11), pairs(fields)
        if id_tag not in dict(body):
            body.insert(0, (id_tag, self.new_id()))
        question = _PendingRequest(self.session.send(message_type, body), id_tag, str(dict(body)[id_tag]), is_last)
        self._questions.append(question)
        try:
            yield from self._until(lambda: question.done)
        finally:
            self._questions.remove(question)
        if refusal := question.refusal:
            tag = f" (tag {refusal[371]})" if 371 in refusal else ""
            raise Refused(f"the venue refused the {message_type} message: {refusal.text or 'no reason given'}{tag}")
        return question.answers

    def _ask(self, message_type: str, fields: Fields, id_tag: int | None = None) -> Steps[Message]:
        """Send a request, adding an identifier if it has none, and return the first message that carries it."""
        return (yield from self._ask_all(message_type, fields, lambda _: True, id_tag))[0]

    def _buy(self, quantity: int, symbol: str, price: Price | None = None, **terms: Unpack[Terms]) -> Steps[Message]:
        """Enter a buy order, at market if it has no price. Returns its first report, which may be a reject."""
        return self._ask("D", orders.new_order(Side.BUY, quantity, symbol, price, **terms))

    def _sell(self, quantity: int, symbol: str, price: Price | None = None, **terms: Unpack[Terms]) -> Steps[Message]:
        """Enter a sell order, at market if it has no price. Returns its first report, which may be a reject."""
        return self._ask("D", orders.new_order(Side.SELL, quantity, symbol, price, **terms))

    def _cancel(self, order: Message) -> Steps[Message]:
        """Cancel the order whose latest report this is. Returns a report (8), or a cancel reject (9)."""
        return self._ask("F", orders.cancellation(order))

    def _amend(
        self, order: Message, quantity: int | None = None, price: Price | None = None, tags: Fields = ()
    ) -> Steps[Message]:
        """Change an order's price or total quantity, fills included. Returns as `cancel` does."""
        return self._ask("G", orders.amendment(order, quantity, price, tags))

    def _cancel_all(self, symbol: str | None = None) -> Steps[int]:
        """Cancel every live order, or those in one contract, and return how many there were."""
        report = yield from self._ask("q", {530: 1 if symbol else 7, 55: symbol, 60: timestamp(time.time_ns())})
        if report[531] == "0":
            raise Refused(report.text)
        return int(report.get(533, 0))

    def _orders(self) -> Steps[list[Message]]:
        """A status report for each live order."""
        reports = yield from self._ask_all(
            "AF", {585: 7}, lambda report: report.get(912) == "Y" or report[37] == "NONE"
        )
        return [report for report in reports if report[37] != "NONE"]

    def _book(self, symbol: str, depth: int = 0, subscribe: bool = False) -> Steps[Book]:
        """A snapshot of `depth` levels (0 is all). With `subscribe`, updates for `Book.apply` follow in the inbox."""
        kinds = [(269, kind) for kind in (BID, OFFER, *STATISTICS)]
        scope = [(263, int(subscribe)), (264, depth), (265, 1 if subscribe else None)]
        answer = yield from self._ask("V", [*scope, (267, len(kinds)), *kinds, (146, 1), (55, symbol)])
        if answer.type != "W":
            raise Refused(answer.text or f"no market data for {symbol}")
        return Book(answer)

    def _unsubscribe(self, book: Book) -> Steps[int]:
        """Stop a book's updates."""
        return self._send("V", {262: book.request_id, 263: 2, 264: 0, 267: 1, 269: BID, 146: 1, 55: book.symbol})

    def _securities(self, symbol: str | None = None) -> Steps[list[Message]]:
        """The listed contracts: all of them, or those of one symbol or product code."""
        request = {559: 0 if symbol else 4, 55: symbol}
        fragments = yield from self._ask_all("x", request, lambda fragment: fragment.get(893) != "N")
        return [contract for fragment in fragments for contract in fragment.group(146)]

    def _command(self, line: str) -> Steps[str]:
        """Run a command line as `venue ctl` does, and return the answer. Raises `Refused` if it is refused."""
        answer = yield from self._ask("UA", {58: line})
        if answer[20001] != "Y":
            raise Refused(answer.text)
        return answer.text

    def _sync(self) -> Steps[None]:
        """Wait until the inbox has all that earlier requests caused."""
        yield from self._command("clock")

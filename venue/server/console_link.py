"""The core's end of the console. Nothing here waits for the console, and nothing that it does stops the venue."""

import logging
import select
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from functools import partial

import msgspec

from venue.console.alerts import Alerts
from venue.console.protocol import CommandRequest, Question, ViewRequest
from venue.console.views import market, supervision
from venue.door.packets import Kind, pack
from venue.engine.state import State
from venue.engine.terms.refusal import Refusal
from venue.gateway.engine_adapter import EngineAdapter
from venue.journal.letters import Outcome
from venue.journal.records import ConsoleCommand
from venue.market.units import SECOND
from venue.server.access import Access
from venue.server.api_requests import ApiRequests
from venue.server.child_process import RESTART_LIMIT, ChildProcess, Ended
from venue.server.counters import Counters
from venue.server.journal_writer import JournalWriter
from venue.server.reload import Reloader

log = logging.getLogger(__name__)

_MOST_UNSENT_BYTES = 4 << 20
_LAST_ANSWER_S = 0.2  # for the console to pass on before it dies with the venue
_MOST_LOOKS = 128
_LONGEST_SILENCE = 10 * SECOND
_decode = msgspec.json.Decoder(Question).decode
_VIEWS_OF_STATE: dict[str, Callable[[State, str], object]] = {
    "contracts": market.contracts,
    "contract": market.contract,
    "chain": market.chain,
    "members": supervision.members,
    "rfqs": supervision.rfqs,
    "approvals": supervision.approvals,
    "claims": supervision.claims,
}


class ConsoleLink:
    def __init__(
        self,
        helper: ChildProcess,
        poller: "select.poll",
        writer: JournalWriter,
        alerts: Alerts,
        counters: Counters,
        access: Access,
        reloader: Reloader,
        api: ApiRequests,
    ) -> None:
        self.view_requests: deque[tuple[int, ViewRequest]] = deque(maxlen=_MOST_LOOKS)
        self._helper, self._poller, self._writer, self._alerts = helper, poller, writer, alerts
        self._gateway, self._access, self._reloader = writer.machine.gateway, access, reloader
        self._api, self._starts = api, 0
        self._unsent = bytearray()
        self._awaited: dict[int, tuple[int, int, ConsoleCommand]] = {}  # by letter: the start, the question, and it
        self._heard_at: int | None = time.monotonic_ns()  # None once its silence or its end has been logged
        self._gateway.observers.append(counters.count)
        access.observers.append(self._owe_setup)
        self._connect()
        # A reload replaces the adapter and its state, so a view is given them each time.
        self._views: dict[str, Callable[[EngineAdapter, str], object]] = {
            "readings": lambda *_: counters.read(),
            "overview": lambda adapter, _: supervision.overview(adapter, alerts),
            "partition": lambda adapter, _: supervision.partition(adapter, alerts),
            "connections": lambda adapter, _: supervision.connections(adapter),
        }

    def _connect(self) -> None:
        self.descriptor = self._helper.link.fileno()
        self._helper.link.setblocking(False)
        self._poller.register(self.descriptor, select.POLLIN)
        self._owe_setup()

    def _owe_setup(self) -> None:
        self._owes_setup = True

    def _restart(self) -> None:
        self._poller.unregister(self.descriptor)
        self.descriptor, self._heard_at = -1, None
        self._starts += 1
        self._unsent.clear()
        self.view_requests.clear()
        if self._helper.restart():
            log.error("the console has ended, and is being started again; trading goes on")
            self._alerts.from_door("Console: it ended, and was started again")
            self._connect()
        else:
            log.error("the console has ended again after %s, and stays off; use `venue ctl`", RESTART_LIMIT)

    def read(self) -> None:
        try:
            packets = self._helper.read()
        except Ended:
            self._restart()
            return
        if self._heard_at is None:
            log.info("the console is running again")
        self._heard_at = time.monotonic_ns()
        for kind, number, payload in packets:
            if kind == Kind.NOTICE:
                log.info("%s", payload.decode())
                self._alerts.from_door(payload.decode())
            elif kind == Kind.DATA:
                question = _decode(payload)
                if isinstance(question, CommandRequest):
                    self._operate(number, question.entry)
                elif isinstance(question, ViewRequest):
                    self.view_requests.append((number, question))
                else:
                    self._api.answer(question, partial(self._reply, self._starts, number))

    def answer(self) -> None:
        """Call it only after the turn's commit. It builds one view, so that members never wait for more than one."""
        if self._owes_setup and self.descriptor >= 0 and len(self._unsent) < _MOST_UNSENT_BYTES:
            self._unsent += pack(Kind.SETUP, 0, msgspec.json.encode(self._access.console_setup()))
            self._owes_setup = False
        if self.view_requests:
            number, look = self.view_requests.popleft()
            self._queue(number, self._build(look))
        if self._unsent:
            try:
                with suppress(BlockingIOError):
                    del self._unsent[: self._helper.link.send(self._unsent)]
            except ConnectionError:
                self._unsent.clear()
        if self._api.crash and not self._api.is_waiting_for_door:
            time.sleep(_LAST_ANSWER_S)
            raise self._api.crash

    def check_pulse(self) -> None:
        if self._heard_at is not None and time.monotonic_ns() - self._heard_at > _LONGEST_SILENCE:
            log.warning("the console has stalled; trading goes on")
            self._heard_at = None

    def answer_command(self, letter: int, outcome: Outcome) -> None:
        """A member-wide command in a split market. After a restart nobody waits for it."""
        if letter in self._awaited:
            self._answer_command(*self._awaited.pop(letter), outcome)

    def _operate(self, number: int, entry: ConsoleCommand) -> None:
        peer, mailbox = self._gateway.adapter.peers.by_comp_id.get(entry.comp_id), self._gateway.mailbox
        if peer is None or not peer.connection.is_supervisor:  # The console has yet to hear of a reload.
            self._queue(number, {"is_done": False, "text": f"NotAllowed: {entry.comp_id} is no longer a supervisor"})
            return
        earlier = set(mailbox.awaited) if mailbox else set()
        self._writer.record(entry)
        self._reloader.answer_requests()
        if mailbox and (asked := mailbox.awaited.keys() - earlier):
            self._awaited[asked.pop()] = self._starts, number, entry
        else:
            self._answer_command(self._starts, number, entry, Outcome(*self._gateway.answer))

    def _answer_command(self, starts: int, number: int, entry: ConsoleCommand, outcome: Outcome) -> None:
        words = "done" if outcome.is_done else f"refused, {outcome.text}"
        log.info("%s (%s) at the console: %s: %s", entry.operator, entry.comp_id, entry.line, words)
        self._reply(starts, number, msgspec.json.encode(outcome))

    def _build(self, look: ViewRequest) -> object:
        adapter = self._gateway.adapter
        if look.view not in self._views and look.view not in _VIEWS_OF_STATE:
            return {"error": f"there is no view {look.view}"}
        try:
            if look.view in _VIEWS_OF_STATE:
                return _VIEWS_OF_STATE[look.view](adapter.state, look.key)
            return self._views[look.view](adapter, look.key)
        except Refusal as refusal:
            return {"error": str(refusal)}
        except Exception:  # a view changes nothing, so a fault in one is no reason to stop a market
            log.exception("the console's view %s failed", look.view)
            return {"error": f"the view {look.view} failed; the venue's log has the cause"}

    def _queue(self, number: int, answer: object) -> None:
        self._reply(self._starts, number, msgspec.json.encode(answer))

    def _reply(self, starts: int, number: int, payload: bytes) -> None:
        """A console that has started again gives out its numbers again."""
        if starts == self._starts and len(self._unsent) < _MOST_UNSENT_BYTES:
            self._unsent += pack(Kind.DATA, number, payload)

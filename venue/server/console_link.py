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
from venue.door.link import Kind, pack
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.journal.records import Operated
from venue.market.units import SECOND
from venue.server.child_process import ChildProcess
from venue.server.counters import Counters
from venue.server.journal_writer import JournalWriter

log = logging.getLogger(__name__)

_MOST_UNSENT_BYTES = 4 << 20
_MOST_LOOKS = 128
_LONGEST_SILENCE = 10 * SECOND
_decode = msgspec.json.Decoder(Question).decode


class ConsoleLink:
    def __init__(self, helper: ChildProcess, writer: JournalWriter, alerts: Alerts, counters: Counters) -> None:
        self.descriptor = helper.link.fileno()
        self.view_requests: deque[tuple[int, ViewRequest]] = deque(maxlen=_MOST_LOOKS)
        self._helper, self._writer, self._alerts = helper, writer, alerts
        self._gateway = writer.machine.gateway
        self._unsent = bytearray()
        self._heard_at: int | None = time.monotonic_ns()  # None once its silence or its end has been logged
        helper.link.setblocking(False)
        self._gateway.observers.append(counters.count)
        adapter, state = self._gateway.adapter, self._gateway.adapter.state
        self._views: dict[str, Callable[[str], object]] = {
            "readings": lambda _: counters.read(),
            "overview": lambda _: supervision.overview(adapter, alerts),
            "connections": lambda _: supervision.connections(adapter),
            "contracts": partial(market.contracts, state),
            "contract": partial(market.contract, state),
            "chain": partial(market.chain, state),
            "members": partial(supervision.members, state),
            "rfqs": partial(supervision.rfqs, state),
            "approvals": partial(supervision.approvals, state),
            "claims": partial(supervision.claims, state),
        }

    def read(self, poller: "select.poll") -> None:
        try:
            packets = self._helper.read()
        except VenueError:
            log.error("the console has ended; trading goes on, and `venue ctl` takes the same commands")
            poller.unregister(self.descriptor)
            self._heard_at = None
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
                    self._queue(number, self._operate(question.entry))
                else:
                    self.view_requests.append((number, question))

    def answer(self) -> None:
        """Call it only after the turn's commit. It builds one view, so that members never wait for more than one."""
        if self.view_requests:
            number, look = self.view_requests.popleft()
            self._queue(number, self._build(look))
        if self._unsent:
            try:
                with suppress(BlockingIOError):
                    del self._unsent[: self._helper.link.send(self._unsent)]
            except ConnectionError:
                self._unsent.clear()

    def check_pulse(self) -> None:
        if self._heard_at is not None and time.monotonic_ns() - self._heard_at > _LONGEST_SILENCE:
            log.warning("the console has stalled; trading goes on")
            self._heard_at = None

    def _operate(self, entry: Operated) -> object:
        self._writer.record(entry)
        is_done, text = self._gateway.answer
        outcome = "done" if is_done else f"refused, {text}"
        log.info("%s (%s) at the console: %s: %s", entry.operator, entry.comp_id, entry.line, outcome)
        return {"is_done": is_done, "text": text}

    def _build(self, look: ViewRequest) -> object:
        if look.view not in self._views:
            return {"error": f"there is no view {look.view}"}
        try:
            return self._views[look.view](look.key)
        except Refusal as refusal:
            return {"error": str(refusal)}
        except Exception:  # a view changes nothing, so a fault in one is no reason to stop a market
            log.exception("the console's view %s failed", look.view)
            return {"error": f"the view {look.view} failed; the venue's log has the cause"}

    def _queue(self, number: int, answer: object) -> None:
        if len(self._unsent) < _MOST_UNSENT_BYTES:
            self._unsent += pack(Kind.DATA, number, msgspec.json.encode(answer))

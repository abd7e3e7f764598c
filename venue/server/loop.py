"""The venue's one thread. Each turn: read, match, journal, sync, and only then send."""

import select
import time

from venue.console.alerts import Alerts
from venue.journal.records import Tick
from venue.market.units import MILLISECOND, SECOND
from venue.server import garbage_collection
from venue.server.acceptor import Acceptor
from venue.server.access import Access
from venue.server.api_requests import ApiRequests
from venue.server.child_process import ChildProcess, Ended
from venue.server.connections import Connections
from venue.server.console_link import ConsoleLink
from venue.server.counters import Counters, note
from venue.server.door_link import DoorLink
from venue.server.journal_writer import JournalWriter
from venue.server.partition_link import PartitionLink
from venue.server.pricing_link import PricingLink, PricingProcess
from venue.server.quarantine import Quarantine
from venue.server.reload import Files, Reloader
from venue.server.sandbox import Sandbox
from venue.server.session_hours import end_sessions

_HEARTBEAT_CHECK = 200 * MILLISECOND
_LONGEST_TURN = 8 * MILLISECOND
_LOGOUT_WAIT = 2 * SECOND


class Loop:
    def __init__(
        self,
        writer: JournalWriter,
        acceptor: Acceptor,
        door: ChildProcess,
        console: ChildProcess | None,
        alerts: Alerts,
        quarantine: Quarantine,
        pricing: PricingProcess,
        access: Access,
        files: Files,
        partition: PartitionLink | None = None,
    ) -> None:
        self.is_stopping = False
        self._partition = partition
        self._writer, self._gateway, self._acceptor = writer, writer.machine.gateway, acceptor
        self._next_heartbeat_check = 0
        self._next_session_end = 0
        self._poller = select.poll()
        self._door = DoorLink(door, self._poller, access)
        self._pricing = PricingLink(pricing, writer, self._poller)
        self._counters = Counters(self._gateway)
        self._connections = Connections(
            writer, acceptor, self._door, access, self._pricing, quarantine, alerts, self._counters
        )
        self.reloader = reloader = Reloader(files, access, writer, acceptor, self._pricing, self._connections.dismiss)
        self._connections.after_messages = reloader.answer_requests
        sandbox = Sandbox(writer, acceptor, self._connections, self._pricing, reloader, access, alerts)
        api = ApiRequests(self._gateway, self._door, sandbox)
        self._console = console and ConsoleLink(
            console, self._poller, writer, alerts, self._counters, access, reloader, api
        )
        access.observers.append(lambda: setattr(self, "_next_session_end", 0))  # a schedule may have changed
        writer.transmit = acceptor.transmit
        if partition is not None:
            partition.watch_with(self._poller)
            partition.take_up = reloader.take_up
            if self._console:
                partition.on_console_answer = self._console.answer_command

    def wait_for_door(self) -> None:
        """Its first packet says that it is accepting connections."""
        for packet in self._door.read():
            self._connections.on_packet(*packet)
        self._finish_turn()

    def run(self) -> None:
        while not self.is_stopping:
            self._turn()
        for session in self._connections.sessions.values():
            session.quickfix.logout("Shutdown: the venue is stopping")
        self._next_heartbeat_check = 0
        deadline = time.monotonic_ns() + _LOGOUT_WAIT
        while self._connections.sessions and time.monotonic_ns() < deadline:
            self._turn()
        self._connections.close_all()
        self._finish_turn()
        self._writer.checkpoint()

    def _turn(self) -> None:
        resending = self._connections.resend_some()
        console, backlog = self._console, self._connections.backlog
        has_work = backlog.queues or resending or self._pricing.has_work_here or (console and console.view_requests)
        ready = self._poller.poll(0 if has_work else self._wait_ms())
        partition = self._partition
        if partition is not None and partition.must_hold:
            partition.keep_in_touch()
            ready = self._poller.poll(0)
        if time.time_ns() >= self._next_session_end:
            self._next_session_end = end_sessions(self._acceptor, self._connections)
        woke_at = time.monotonic_ns()
        self._read(ready)
        if partition is not None:
            partition.keep_in_touch()
        has_requests = bool(backlog.queues)
        if has_requests:
            self._take_shares(woke_at + _LONGEST_TURN)
        if self._runs_timers() and self._gateway.adapter.engine.next_due() <= time.time_ns():
            self._writer.record(Tick())
        if time.monotonic_ns() >= self._next_heartbeat_check:
            self._next_heartbeat_check = time.monotonic_ns() + _HEARTBEAT_CHECK
            self._acceptor.poll()
            self._writer.keep_alive()
            self._pricing.look_for_drift()
            if console:
                console.check_pulse()
            if partition is not None:
                partition.note_posted()
        if partition is not None:
            partition.answer_overdue()
        self._pricing.ask_next()
        self._connections.take_waiting_commands()
        self._finish_turn()
        if has_requests:
            note(self._counters.turn, time.monotonic_ns() - woke_at)
        if console:
            console.answer()

    def _read(self, ready: list[tuple[int, int]]) -> None:
        for descriptor, _ in ready:
            if self._console and descriptor == self._console.descriptor:
                self._console.read()
            elif descriptor == self._pricing.descriptor:
                self._pricing.read()
            elif self._partition is None or not self._partition.read(descriptor):
                self._read_door()

    def _take_shares(self, deadline: int) -> None:
        """A long turn spreads the cost of the sync. It ends once someone has had all that it asked for, though."""
        backlog, served = self._connections.backlog, set()
        is_answer_waiting = False
        while backlog.queues:
            if next(iter(backlog.queues)) in served and is_answer_waiting:
                self._writer.put_off_snapshot()
                return
            served.add(number := self._connections.take_share())
            if backlog.queues.get(number):
                self._read(self._poller.poll(0))
            is_answer_waiting |= not backlog.end_turn(number)
            if time.monotonic_ns() >= deadline:
                return

    def _wait_ms(self) -> int:
        wait = self._next_heartbeat_check - time.monotonic_ns()
        if self._runs_timers():
            wait = min(wait, self._gateway.adapter.engine.next_due() - time.time_ns())
        wait_ms = max(-(-wait // MILLISECOND), 0)
        return wait_ms if self._partition is None else self._partition.wait_ms(wait_ms)

    def _runs_timers(self) -> bool:
        return not (self._gateway.configuration.manual_clock or self._writer.holds_timers)

    def _read_door(self) -> None:
        try:
            packets = self._door.read()
        except Ended:
            for number in list(self._connections.backlog.queues):
                self._connections.take_all(number)
            self._connections.notice("the front door has ended, and its connections with it; it is being started again")
            self._connections.close_all()
            self._finish_turn()
            self._door.restart()
        else:
            for kind, number, payload in packets:
                self._connections.on_packet(kind, number, payload)

    def _finish_turn(self) -> None:
        self._connections.queue_output()
        started_at = time.monotonic_ns()
        if self._writer.commit():
            note(self._counters.journal_sync, time.monotonic_ns() - started_at)
        self._door.flush()
        if self._partition is not None:
            self._partition.send()
        if self._writer.checkpoint_if_new_day():
            garbage_collection.collect_all()
        self._writer.tend_cache()
        garbage_collection.collect_new()

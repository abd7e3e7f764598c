"""Puts the venue together and runs it until it is told to stop."""

import gc
import logging
import signal
import sys
import time
from collections.abc import Callable
from contextlib import ExitStack, closing
from pathlib import Path

from attrs import evolve, frozen
from msgspec.structs import replace

from venue import resources
from venue.console.alerts import Alerts
from venue.console.protocol import Site
from venue.door.link import Tls
from venue.engine.terms.editions import CURRENT_EDITION
from venue.errors import VenueError
from venue.gateway.gateway import Gateway
from venue.journal.records import Configuration
from venue.market import table_notes
from venue.market.calendar import madrid
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.sessions_file import Sessions, parse_sessions
from venue.market.table_row import TableRow
from venue.market.textfile import read_text
from venue.server import data_folder, garbage_collection, partition_start, sandbox
from venue.server.acceptor import Acceptor, dictionaries_of
from venue.server.access import Access
from venue.server.added_sessions import read_with_added
from venue.server.archiver import Archiver, Retention
from venue.server.cache import WORK_BETWEEN_SNAPSHOTS_S, Cache
from venue.server.child_process import ChildProcess, listen
from venue.server.door_link import open_door
from venue.server.journal_writer import JournalWriter, recover
from venue.server.loop import Loop
from venue.server.partition_link import PartitionLink
from venue.server.pricing_link import PricingProcess
from venue.server.quarantine import Quarantine
from venue.server.reload import Files
from venue.server.standby_sessions import as_journaled
from venue.server.state_machine import StateMachine
from venue.server.stores import open_store
from venue.split.streams import url_of

log = logging.getLogger(__name__)

TAKEOVER_S = 0.5
_PORT_PATIENCE_S = 3


@frozen(kw_only=True)
class Options:
    data: Path
    market_text: str | None = None  # None: the journal's market, or the example for a new folder
    market_file: Path | None = None  # where that text came from, for `reload`
    contracts: Path | None = None  # None: the journal's table, if it has one
    sessions: Path | None = None
    port: int | None = None
    console_host: str = "127.0.0.1"
    console_port: int | None = None  # None: no console; 0: a free port
    console_tls: Tls | None = None
    allows_faults: bool = False
    is_demo: bool = False
    manual_clock: int | None = None
    journal: str | None = None  # a NATS URL; None: files in the data folder
    partition: str = ""  # empty: the whole market
    snapshot_every_s: float = WORK_BETWEEN_SNAPSHOTS_S
    takeover_s: float = TAKEOVER_S
    archive: Path | None = None
    retain_s: float | None = None  # None: nothing is ever removed


def serve(options: Options, on_ready: Callable[[int], None]) -> None:
    # Until the loop runs, as while a standby waits, there is nothing to finish.
    signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
    with ExitStack() as stack:
        pricing = stack.enter_context(closing(PricingProcess()))
        stack.enter_context(data_folder.locked(options.data))
        will_remove = options.retain_s is not None
        journal, partition = options.journal, None
        store = stack.enter_context(
            closing(open_store(options.data, journal, options.takeover_s, will_remove, options.partition))
        )
        if journal and options.partition:
            partition = stack.enter_context(closing(PartitionLink(journal, options.partition)))
            journal = url_of(journal, options.partition)
        if options.archive:
            retention = Retention(str(options.data), journal, str(options.archive), options.retain_s)
            stack.enter_context(closing(Archiver(retention)))
        door = stack.enter_context(closing(ChildProcess("venue.door")))
        console = (
            None
            if options.console_port is None
            else stack.enter_context(closing(ChildProcess("venue.console", dies_with_venue=True)))
        )
        path = options.sessions or data_folder.remembered_sessions(options.data) or resources.EXAMPLE_SESSIONS
        alerts, started_at = Alerts(), time.time_ns()

        def before_replay(gateway: Gateway) -> None:
            partition_start.check_journal(gateway, options.partition)
            alerts.watch(gateway)
            if options.journal:
                _prepare_takeover(options, path, gateway.configuration)

        cache = stack.enter_context(closing(Cache(options.data, options.snapshot_every_s)))
        machine = recover(store, before_replay, cache)
        if machine:
            partition_start.check_journal(machine.gateway, options.partition)  # it may have been split meanwhile
        known_market = machine.gateway.configuration.market if machine else read_text(resources.EXAMPLE_MARKET)
        # If the primary was reloaded while this standby followed it, a takeover must not undo that.
        was_reloaded = bool(machine and options.journal and machine.gateway.reloaded_at > started_at)
        if machine and (was_reloaded or partition):
            market_text, sessions = known_market, as_journaled(path, machine.gateway.configuration)
            table = machine.gateway.configuration.table
        else:
            market_text = options.market_text or known_market
            sessions = parse_sessions(read_with_added(path, options.data), parse_market(market_text), str(path))
            table = _table(options, market_text, machine)
        access = _access(options, path, sessions)
        for remark in sessions.remarks():
            log.warning("%s: %s", path, remark)
        patience_s = _PORT_PATIENCE_S if options.journal else 0
        _open_door(door, access, options.port, patience_s)
        if console:
            _open_console(console, options.console_host, options.console_port or 0, patience_s)

        configuration = Configuration(
            market_text,
            sessions.connections,
            options.manual_clock is not None,
            CURRENT_EDITION,
            table,
            options.allows_faults,
        )
        if partition and not machine:
            partition_start.check_file(partition.name, market_text, str(options.market_file or "the example market"))
        writer = JournalWriter(
            store, machine, configuration, options.manual_clock or time.time_ns(), sessions.settings, cache, partition
        )
        if partition:
            partition_start.check_in_market(writer.machine.gateway)
            partition_start.warn_of_unused_files(writer.machine.gateway, options.market_text, options.contracts)
        may_reset = options.allows_faults and not (options.journal or options.archive)
        sandbox.note_start(options.data, writer, may_reset, is_new=machine is None)
        if options.sessions:
            data_folder.remember_sessions(options.data, options.sessions)
        access.chosen.forget_replaced(sessions)
        alerts.watch(writer.machine.gateway)
        acceptor = Acceptor(sessions, writer.machine, options.data)
        files = Files(options.market_file, options.contracts)
        loop = Loop(
            writer, acceptor, door, console, alerts, Quarantine(options.data), pricing, access, files, partition
        )
        for number in (signal.SIGTERM, signal.SIGINT):
            signal.signal(number, lambda *_: setattr(loop, "is_stopping", True))
        if partition and not was_reloaded:
            loop.reloader.take_up_sessions()
        loop.wait_for_door()
        garbage_collection.take_over()
        words = [f"ready: FIX on {sessions.host}:{door.port}"]
        words += [f"console on {_url(options, console.port)}"] if console else []
        words += [f"partition {partition.name}"] if partition else []
        print(", ".join(words + ["faults allowed"] * options.allows_faults), flush=True)
        on_ready(door.port)
        try:
            loop.run()
        except sandbox.Crash as crash:
            crash.options = [f"--data={options.data}", f"--console-port={console.port if console else 0}"]
            crash.options += [f"--port={door.port}"] * (options.port is not None)
            raise


def _table(options: Options, market_text: str, machine: StateMachine | None) -> tuple[TableRow, ...]:
    known = machine.gateway.configuration.table if machine else ()
    if options.contracts is None:
        return known
    market = parse_market(market_text)
    market = evolve(market, table=read_table(options.contracts, market))
    today = madrid(max(options.manual_clock or time.time_ns(), machine.state.now if machine else 0)).date()
    if market.table != known:
        table_notes.check_not_all_expired(market, today, options.contracts)
    for remark in table_notes.remarks(market, today):
        log.warning("%s: %s", options.contracts, remark)
    return market.table


def _prepare_takeover(options: Options, path: Path, in_force: Configuration) -> None:
    """A standby does the slow work now, which is cached, and learns of a bad file before it is needed."""
    if options.partition:
        sessions = as_journaled(path, in_force)
    else:
        market = parse_market(options.market_text or in_force.market)
        sessions = parse_sessions(read_with_added(path, options.data), market, str(path))
        if options.contracts:
            read_table(options.contracts, market)
    _access(options, path, sessions)
    for connection in sessions.connections:
        dictionaries_of(connection.version)
    gc.enable()  # it is off for a quick start, but a standby may follow for weeks


def _access(options: Options, path: Path, sessions: Sessions) -> Access:
    site = None if options.console_port is None else Site(options.console_host, options.console_tls, options.is_demo)
    if site and options.partition and options.journal:
        site = replace(site, partition=options.partition, journal=options.journal)
    return Access(path, sessions, options.data, site, options.allows_faults)


def _open_door(door: ChildProcess, access: Access, port: int | None, patience_s: float) -> None:
    ports = access.sessions.ports if port is None else (port,)
    door.serve(*[listen(access.sessions.host, number, patience_s) for number in ports])
    if ports[1:]:
        log.info("FIX is also on port %s", ", ".join(map(str, ports[1:])))
    access.fix_port = door.port
    open_door(door, access)


def _open_console(console: ChildProcess, host: str, port: int, patience_s: float) -> None:
    try:
        console.serve(listen(host, port, patience_s))
    except VenueError as error:
        raise VenueError(f"the console {error}; choose another --console-port, or 0 for no console") from None


def _url(options: Options, port: int) -> str:
    host = f"[{options.console_host}]" if ":" in options.console_host else options.console_host
    return f"{'https' if options.console_tls else 'http'}://{host}:{port}"

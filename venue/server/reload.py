"""Takes up edited files in a running venue. All that can be refused is tried before anything changes."""

import logging
from collections.abc import Callable
from pathlib import Path

import msgspec
from attrs import evolve, frozen
from msgspec.structs import replace

from venue.door.link import Tls
from venue.engine.terms.events import Cancelled, Event
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.gateway.gateway import Gateway
from venue.gateway.reload_request import ReloadRequest
from venue.gateway.saved_gateway import SavedGateway
from venue.journal.records import Configuration, LoggedOff, Reloaded
from venue.market import changes, table_notes
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.sessions_file import Sessions, parse_sessions
from venue.market.textfile import read_text
from venue.pricing.theoreticals import price_listings
from venue.server import garbage_collection
from venue.server.acceptor import Acceptor
from venue.server.access import Access
from venue.server.added_sessions import read_with_added
from venue.server.journal_writer import JournalWriter
from venue.server.pricing_link import PricingLink
from venue.text import printable

log = logging.getLogger(__name__)

_MOST_LINES = 500
_MOST_LINE_LENGTH = 400
_LINES_IN_NOTICE = 20


@frozen
class Files:
    """Those that the venue was started with, besides its sessions."""

    market: Path | None
    contracts: Path | None


@frozen
class _Plan:
    configuration: Configuration | None  # None: nothing that the journal holds has changed
    sessions: Sessions
    tls: Tls | None
    ended: list[str]
    changes: list[str]
    remarks: list[str]


class Reloader:
    def __init__(
        self,
        files: Files,
        access: Access,
        writer: JournalWriter,
        acceptor: Acceptor,
        pricing: PricingLink,
        dismiss: Callable[[str], None],
    ) -> None:
        self._files, self._access, self._dismiss = files, access, dismiss
        self._writer, self._gateway, self._acceptor, self._pricing = writer, writer.machine.gateway, acceptor, pricing

    def answer_requests(self) -> None:
        """Call it straight after recording a supervisor's command, so that the answer is in the same batch."""
        for request in list(self._gateway.adapter.reload_requests):
            is_done, text, notice = self._reload(request)
            text = printable(text, keep_lines=True)
            self._writer.record(Reloaded(request.comp_id, request.client_id, request.route, is_done, text, notice))

    def _reload(self, request: ReloadRequest) -> tuple[bool, str, str]:
        """Whether it was done, the answer, and what to tell the supervisors."""
        self._pricing.finish()
        try:
            plan = self._plan(request.comp_id)
            if plan.changes and not request.is_preview:
                self._acceptor.prepare(plan.sessions)
                self._access.chosen.forget_replaced(plan.sessions)
        except (Refusal, VenueError) as error:
            cause = str(error) if isinstance(error, Refusal) else f"BadFile: {error}"
            log.warning("%s's reload was refused: %s", request.sender, cause)
            return False, f"{cause[: 2 * _MOST_LINE_LENGTH]} (nothing was changed)", ""
        remarks = _shortened(plan.remarks, _MOST_LINES)
        if not plan.changes:
            return True, "\n".join(["nothing has changed", *remarks]), ""
        lines = [*_shortened(plan.changes, _MOST_LINES), *remarks]
        if request.is_preview:
            return True, "\n".join(["a reload would change:", *lines]), ""
        self._apply(plan)
        notice = f"Reloaded: {request.sender} changed {'; '.join(_shortened(plan.changes, _LINES_IN_NOTICE))}"
        return True, "\n".join(["reloaded:", *lines]), printable(notice)

    def _plan(self, asker: str) -> _Plan:
        access, in_force = self._access, self._gateway.configuration
        files, today = self._files, self._gateway.adapter.state.ledger.day
        text = read_text(_ordinary(files.market)) if files.market else in_force.market
        market = parse_market(text, str(files.market or "market"))
        table = read_table(_ordinary(files.contracts), market) if files.contracts else in_force.table
        market = evolve(market, table=table)
        if in_table := table_notes.changes(in_force.table, table):
            table_notes.check_not_all_expired(market, today, files.contracts)
        sessions = parse_sessions(read_with_added(_ordinary(access.path), access.data), market, str(access.path))
        if keys := changes.keys_that_need_a_restart(access.sessions, sessions):
            raise Refusal("NeedsRestart", f"{access.path}: {', '.join(keys)} cannot change while the venue runs")
        ended = changes.ended_connections(access.sessions, sessions)
        if asker in ended:
            raise Refusal("NotAllowed", f"this would end {asker}'s own session; send it as a supervisor that stays")
        self._acceptor.check_room(sessions)
        tls, in_market = access.check(sessions), changes.market_changes(in_force.market, text) + in_table
        lines = in_market + changes.session_changes(access.sessions, sessions)
        lines += ["TLS: new files, for the connections made from now on"] * (tls != access.tls)
        remarks = [
            f"{peer.comp_id} is logged out" for peer in self._gateway.adapter.peers.online() if peer.comp_id in ended
        ]
        configuration = None
        if in_market or sessions.by_name() != access.sessions.by_name():
            configuration = replace(in_force, market=text, connections=sessions.connections, table=table)
            if cancelled := self._try_on_a_copy(configuration, ended):
                remarks.append(f"live orders that this cancels: {cancelled}")
        remarks += self._overrides() if in_market else []
        remarks += table_notes.remarks(market, today) if in_table else []
        if files.market is None:
            read = "the sessions file and the contracts were" if files.contracts else "the sessions file was"
            remarks.append(f"the venue was started without --market, so only {read} read")
        if table and files.contracts is None:
            remarks.append("the venue was started without --contracts, so the journal's table stays")
        return _Plan(configuration, sessions, tls, ended, lines, remarks + sessions.remarks())

    def _try_on_a_copy(self, configuration: Configuration, ended: list[str]) -> int:
        """Returns how many orders it cancels. The engine cannot undo a configuration that it has begun to take up."""
        state, happened = self._gateway.adapter.state, list[Event]()
        saved = msgspec.msgpack.decode(msgspec.msgpack.encode(self._gateway.save()), type=SavedGateway)
        copy = Gateway(saved, price_listings, state.stored)
        copy.observers.append(happened.extend)
        try:
            for name in ended:
                copy.apply(state.now, 0, LoggedOff(name))
            copy.apply(state.now, 0, configuration)
        except Refusal:
            raise
        except Exception:  # Only the copy is harmed, so this is no reason to stop a market.
            log.exception("a fault of the venue's, while trying the new files")
            raise Refusal("Fault", "the venue failed while trying the new files; its log has the cause") from None
        return sum(type(event) is Cancelled for event in happened)

    def _overrides(self) -> list[str]:
        ledger = self._gateway.adapter.state.ledger
        set_by_command = [f"limit {' '.join(key.split())}" for key, value in ledger.limits.items() if value != "none"]
        set_by_command += [f"iftl {member}" for member, limits in ledger.iftl_limits.items() if "" in limits]
        set_by_command += [f"underlying {code}" for code in ledger.inputs]
        return [f"`{words}` was set by command, which still comes before the file" for words in set_by_command]

    def _apply(self, plan: _Plan) -> None:
        for name in plan.ended:
            self._dismiss(name)
        self._acceptor.adopt(plan.sessions, plan.ended)
        if plan.configuration:
            self._writer.record(plan.configuration, at=0)  # at the time of the trial, so that it goes the same way
            garbage_collection.collect_all()  # the earlier state is all cycles
        self._access.take_up(plan.sessions, plan.tls)


def _ordinary(path: Path) -> Path:
    if path.exists() and not path.is_file():
        raise VenueError(f"{path}: only an ordinary file can be read again")  # a pipe would hold up the venue
    return path


def _shortened(lines: list[str], most: int) -> list[str]:
    return [line[:_MOST_LINE_LENGTH] for line in lines[:most]] + [f"and {len(lines) - most} more"] * (len(lines) > most)

"""Takes up edited files in a running venue. All that can be refused is tried before anything changes."""

import logging
from collections.abc import Callable
from pathlib import Path

from attrs import evolve, frozen
from msgspec.structs import replace

from venue.door.link import Tls
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.gateway.reload_request import ReloadRequest
from venue.journal.letters import RELOADED, Outcome, Reload
from venue.journal.records import Configuration, Reloaded, ReloadShared
from venue.market import changes, partitions, table_notes
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.model import Market
from venue.market.sessions_file import Sessions, parse_sessions
from venue.market.textfile import read_text
from venue.server import garbage_collection, shared_reload
from venue.server.acceptor import Acceptor
from venue.server.access import Access
from venue.server.added_sessions import read_with_added
from venue.server.journal_writer import JournalWriter
from venue.server.pricing_link import PricingLink
from venue.server.trial_run import try_on_a_copy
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
            asker = request.comp_id, request.client_id, request.route
            self._pricing.finish()
            try:
                reload = self._read_files(request)
                if self._gateway.mailbox is not None:
                    self._read_sessions(parse_market(reload.market), request.comp_id)
                    self._gateway.mailbox.check_room()
                    self._writer.record(ReloadShared(*asker, reload))
                    continue
                plan = self._plan(reload, request.comp_id)
                self._prepare(plan, reload)
            except (Refusal, VenueError) as error:
                self._writer.record(Reloaded(*asker, False, _refused(request.sender, error), ""))
            else:
                self._writer.record(Reloaded(*asker, True, *self._carry_out(plan, reload)))

    def take_up(self, reload: Reload) -> Outcome:
        """One that has come through the control channel, from this partition or another."""
        self._pricing.finish()
        try:
            plan = self._plan(reload, "")
            self._prepare(plan, reload)
        except (Refusal, VenueError) as error:
            return Outcome(False, _refused(reload.sender, error))
        return Outcome(True, self._carry_out(plan, reload)[0])

    def take_up_sessions(self) -> None:
        """A partition starts with its journal's connections, as its file may fit only once it has caught up."""
        in_force = self._gateway.configuration
        outcome = self.take_up(Reload(in_force.market, in_force.table, "the start", is_preview=False))
        if not outcome.is_done:
            log.warning("%s is not taken up, and the journal's connections stay until a reload", self._access.path)

    def _read_files(self, request: ReloadRequest) -> Reload:
        files, in_force = self._files, self._gateway.configuration
        text = read_text(_ordinary(files.market)) if files.market else in_force.market
        market = parse_market(text, name := str(files.market or "market"))
        if self._gateway.mailbox is not None:
            shared_reload.check_fits(self._gateway, text, name)
        table = read_table(_ordinary(files.contracts), market) if files.contracts else in_force.table
        if table_notes.changes(in_force.table, table):
            today = self._gateway.adapter.state.ledger.day
            table_notes.check_not_all_expired(evolve(market, table=table), today, files.contracts)
        return Reload(text, table, request.sender, request.is_preview)

    def _read_sessions(self, market: Market, asker: str) -> tuple[Sessions, list[str]]:
        """With the connections that they end."""
        access = self._access
        sessions = parse_sessions(read_with_added(_ordinary(access.path), access.data), market, str(access.path))
        if keys := changes.keys_that_need_a_restart(access.sessions, sessions):
            raise Refusal("NeedsRestart", f"{access.path}: {', '.join(keys)} cannot change while the venue runs")
        ended = changes.ended_connections(access.sessions, sessions)
        if asker in ended:
            raise Refusal("NotAllowed", f"this would end {asker}'s own session; send it as a supervisor that stays")
        return sessions, ended

    def _plan(self, reload: Reload, asker: str) -> _Plan:
        access, in_force, text, table = self._access, self._gateway.configuration, reload.market, reload.table
        market = evolve(parse_market(text), table=table)
        sessions, ended = self._read_sessions(market, asker)
        self._acceptor.check_room(sessions)
        in_table = table_notes.changes(in_force.table, table)
        tls, in_market = access.check(sessions), changes.market_changes(in_force.market, text) + in_table
        lines = in_market + changes.session_changes(access.sessions, sessions)
        lines += ["TLS: new files, for the connections made from now on"] * (tls != access.tls)
        remarks = [
            f"{peer.comp_id} is logged out" for peer in self._gateway.adapter.peers.online() if peer.comp_id in ended
        ]
        configuration = None
        if in_market or sessions.by_name() != access.sessions.by_name():
            configuration = replace(in_force, market=text, connections=sessions.connections, table=table)
            if cancelled := try_on_a_copy(self._gateway, configuration, ended):
                remarks.append(f"live orders that this cancels: {cancelled}")
        remarks += self._overrides() if in_market else []
        remarks += table_notes.remarks(market, self._gateway.adapter.state.ledger.day) if in_table else []
        remarks += self._moves(market) + self._files_not_read(reload)
        return _Plan(configuration, sessions, tls, ended, lines, remarks + sessions.remarks())

    def _prepare(self, plan: _Plan, reload: Reload) -> None:
        if plan.changes and not reload.is_preview:
            self._acceptor.prepare(plan.sessions)
            self._access.chosen.forget_replaced(plan.sessions)

    def _carry_out(self, plan: _Plan, reload: Reload) -> tuple[str, str]:
        """Returns the answer, and what to tell the supervisors."""
        head, notice = "a reload would change:" if plan.changes else "nothing has changed", ""
        if plan.changes and not reload.is_preview:
            self._apply(plan)
            changed = "; ".join(_shortened(plan.changes, _LINES_IN_NOTICE))
            head, notice = RELOADED, f"Reloaded: {reload.sender} changed {changed}"
        lines = [head, *_shortened(plan.changes, _MOST_LINES), *_shortened(plan.remarks, _MOST_LINES)]
        return printable("\n".join(lines), keep_lines=True), printable(notice)

    def _moves(self, market: Market) -> list[str]:
        placement = self._gateway.adapter.state.ledger.placement
        owners = {} if placement is None else placement.owners
        return [
            f"{code} moves from {owners[code]} to {home} at the next change of day"
            for code, home in partitions.homes(market).items()
            if owners.get(code, home) != home
        ]

    def _files_not_read(self, reload: Reload) -> list[str]:
        files, in_force, remarks = self._files, self._gateway.configuration, []
        if files.market is None and reload.market == in_force.market:
            read = "the sessions file and the contracts were" if files.contracts else "the sessions file was"
            remarks.append(f"the venue was started without --market, so only {read} read")
        if reload.table and files.contracts is None and reload.table == in_force.table:
            remarks.append("the venue was started without --contracts, so the journal's table stays")
        return remarks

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


def _refused(sender: str, error: Refusal | VenueError) -> str:
    cause = str(error) if isinstance(error, Refusal) else f"BadFile: {error}"
    log.warning("%s's reload was refused: %s", sender, cause)
    return printable(f"{cause[: 2 * _MOST_LINE_LENGTH]} (nothing was changed)", keep_lines=True)


def _ordinary(path: Path) -> Path:
    if path.exists() and not path.is_file():
        raise VenueError(f"{path}: only an ordinary file can be read again")  # a pipe would hold up the venue
    return path


def _shortened(lines: list[str], most: int) -> list[str]:
    return [line[:_MOST_LINE_LENGTH] for line in lines[:most]] + [f"and {len(lines) - most} more"] * (len(lines) > most)

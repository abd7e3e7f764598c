"""What only a venue that allows faults will do: go back to a clean market, add a connection, skip numbers, crash."""

import re
from pathlib import Path

from msgspec.structs import replace

from venue.console.alerts import Alerts
from venue.console.protocol import NewConnection
from venue.engine.terms.refusal import Refusal
from venue.errors import VenueError
from venue.journal.files import segments
from venue.journal.records import ConsoleCommand, Tick
from venue.market import changes
from venue.market.market_file import parse_market
from venue.market.sessions_file import Sessions, parse_sessions
from venue.market.textfile import read_text
from venue.server import added_sessions, garbage_collection
from venue.server.acceptor import Acceptor
from venue.server.access import Access
from venue.server.connections import Connections
from venue.server.journal_writer import JournalWriter
from venue.server.pricing_link import PricingLink
from venue.server.reload import Reloader

_CLEAN = "clean.snapshot"


class Crash(BaseException):
    """Ends the venue with no Logout and no snapshot. The command line then starts it again."""

    def __init__(self, down_s: float) -> None:
        self.down_s = down_s
        self.options: list[str] = []  # that bring it back on the same ports and data


def note_start(data: Path, writer: JournalWriter, may_reset: bool, is_new: bool) -> None:
    """A reset wipes the journal, so it is only for one that has allowed faults from its first record to now."""
    try:
        if not may_reset:
            (data / _CLEAN).unlink(missing_ok=True)
        elif is_new:
            _keep_as_clean(data, writer)
    except OSError as error:
        raise VenueError(f"cannot write {data / _CLEAN}: {error.strerror}") from None


def _keep_as_clean(data: Path, writer: JournalWriter) -> None:
    draft = (data / _CLEAN).with_suffix(".draft")
    draft.write_bytes(writer.machine.snapshot(0))
    draft.replace(data / _CLEAN)


class Sandbox:
    def __init__(
        self,
        writer: JournalWriter,
        acceptor: Acceptor,
        connections: Connections,
        pricing: PricingLink,
        reloader: Reloader,
        access: Access,
        alerts: Alerts,
    ) -> None:
        self._writer, self._acceptor, self._connections, self._pricing = writer, acceptor, connections, pricing
        self._reloader, self._access, self._alerts = reloader, access, alerts
        self._gateway = writer.machine.gateway

    def check_allowed(self) -> None:
        if not self._gateway.configuration.allows_faults:
            raise Refusal("NotAllowed", "this needs a venue that was started with --faults")

    def reset(self, keeps_added: bool) -> str:
        """The market stays as it is now configured."""
        data, configuration = self._access.data, self._gateway.configuration
        if not (data / _CLEAN).exists():
            words = "a reset wipes the journal, so it needs a data folder that has always run with --faults"
            raise Refusal("NotAllowed", f"{words}, with no --journal or --archive")
        sessions = self._access.sessions if keeps_added else self._without_added()
        configuration = replace(configuration, connections=sessions.connections)
        self._connections.close_all()
        self._pricing.drop_job()
        self._acceptor.adopt(sessions, changes.ended_connections(self._access.sessions, sessions))
        self._writer.start_again((data / _CLEAN).read_bytes())
        for path in segments(data)[:-1]:
            path.unlink()
        for session in self._acceptor.sessions.values():
            session.reset()
        if self._gateway.configuration != configuration:
            self._writer.record(configuration, at=0)
            _keep_as_clean(data, self._writer)
        self._writer.record(Tick(), lambda _: self._acceptor.transmit({name: [] for name in self._acceptor.sessions}))
        self._access.chosen.forget_all()
        self._access.take_up(sessions, self._access.tls)
        self._alerts.clear()
        garbage_collection.collect_recent()  # the earlier market is all cycles
        return "the market is clean, and every session starts again at 1"

    def _without_added(self) -> Sessions:
        access, file = self._access, self._access.data / added_sessions.FILE
        if not file.exists():
            return access.sessions
        try:
            sessions = parse_sessions(read_text(access.path), parse_market(self._gateway.configuration.market))
            self._acceptor.prepare(sessions)
        except VenueError as error:
            raise Refusal("BadFile", f"{access.path}: {error}") from None
        file.unlink()
        return sessions

    def add_connection(self, new: NewConnection, supervisor: str) -> str:
        """Asking again for one that is there does nothing, so each test can ask for its own."""
        if self._gateway.mailbox is not None:
            raise Refusal("NotAllowed", "every partition needs the session; add it to their files and send `reload`")
        sessions, file = self._access.sessions, self._access.data / added_sessions.FILE
        for one in sessions.connections:
            settings, stored = sessions.settings[one.comp_id], sessions.password_hashes[one.comp_id]
            if (settings.member_comp_id, settings.venue_comp_id, one.version) == new.identity:
                if not added_sessions.is_like(new, one, stored):
                    raise Refusal("DuplicateId", f"{one.comp_id} exists, with another member, trader, role or password")
                return one.comp_id
        earlier = file.read_text() if file.exists() else ""
        file.touch(0o600)
        file.write_text(earlier + added_sessions.section(new))
        self._writer.record(ConsoleCommand(supervisor, "API", "reload"))
        self._reloader.answer_requests()
        is_done, text = self._gateway.answer
        if not is_done:
            file.write_text(earlier)
            raise Refusal(*re.sub(r"^BadFile: .*?:\d+: ", "BadField: ", text).split(": ", 1))  # they wrote no file
        return self._access.sessions.connections[-1].comp_id

    def skip_numbers(self, name: str, count: int) -> str:
        """A resend fills the gap, since nothing was sent under those numbers."""
        session = self._acceptor.sessions[name]
        self._acceptor.collect(session)
        session.quickfix.setNextSenderMsgSeqNum(session.quickfix.getExpectedSenderNum() + count)
        self._connections.record_for(session, Tick())
        return f"the next message to {name} skips {count}"

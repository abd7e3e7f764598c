"""The venue without its I/O: a journal entry goes in, and each connection's messages come out."""

from copy import deepcopy

from attrs import evolve
from msgspec.structs import replace

from venue.engine.dispatch import engine, moving, snapshot
from venue.engine.dispatch.engine import Engine
from venue.engine.state import State
from venue.engine.state.finished import Stored
from venue.engine.terms.commands import Disconnect
from venue.engine.terms.refusal import Refusal
from venue.fix.wire import timestamp
from venue.gateway.command_language.interpreter import run_line
from venue.gateway.engine_adapter import EngineAdapter, Observer, Pricer
from venue.gateway.logon_state import LogonState
from venue.gateway.mailbox import Asker, ForAllPartitions, Mailbox
from venue.gateway.partition.post_office import PostOffice
from venue.gateway.peers import Peer, Peers
from venue.gateway.reload_request import ReloadAsked, ReloadRequest
from venue.gateway.requests import admin
from venue.gateway.requests.handlers import handle_all
from venue.gateway.saved_gateway import SavedGateway
from venue.journal.letters import CONTROL, RELOADED, CommandLine, Founding, Outcome
from venue.journal.records import (
    Configuration,
    ConsoleCommand,
    Entry,
    Heard,
    LoggedOff,
    LoggedOn,
    Messages,
    Reloaded,
    Reprice,
    WasSplit,
)
from venue.market import house
from venue.market.connections import with_own_members
from venue.market.contracts import affixes
from venue.market.market_file import parse_market
from venue.market.model import Market


def genesis(configuration: Configuration, now: int, seed: int, partition: str = "") -> SavedGateway:
    market = _market(configuration)
    first = engine.configure(engine.genesis(market, now, seed, configuration.edition), market, _traders(configuration))
    if partition:
        return as_partition(configuration, first.state, 0, partition, is_new=True)
    return SavedGateway(configuration, snapshot.save(first.state), 0, {})


def as_partition(configuration: Configuration, whole: State, report_id: int, name: str, is_new: bool) -> SavedGateway:
    """It starts with a letter that founds the market, in case no other partition has yet. `whole` is spent."""
    ledger, mailbox = whole.ledger, Mailbox(name)
    standing = dict(ledger.kills), dict(ledger.suspensions), dict(ledger.limits), deepcopy(ledger.iftl_limits)
    last_number = max(whole.last_order_id, ledger.last_name, report_id)
    founding = Founding(configuration.market, configuration.table, ledger.seed, *standing, last_number)
    mailbox.post(CONTROL, whole.now, founding)
    moving.narrow(whole, name, is_new)
    report_id = moving.number_after(whole, report_id)
    return SavedGateway(configuration, snapshot.save(whole), report_id, {}, mailbox)


class Gateway:
    def __init__(self, saved: SavedGateway, pricer: Pricer, stored: Stored | None = None) -> None:
        self._pricer = pricer
        self.observers: list[Observer] = []
        self.answer = (True, "")
        """To the latest ConsoleCommand entry: whether it was done, and the text."""
        self.reloaded_at = 0
        """The wall time of the latest reload that changed something, if this gateway saw it."""
        self.load(saved, stored)

    def load(self, saved: SavedGateway, stored: Stored | None = None) -> None:
        market = _market(saved.configuration)
        state = snapshot.restore(saved.engine, market, _traders(saved.configuration), stored)
        self.mailbox, self.split_into = saved.mailbox, saved.split_into
        self._build(saved.configuration, Engine(state), saved.last_report_id)
        for comp_id, logon_state in saved.logon_states.items():
            self._log_on(self.adapter.peers.by_comp_id[comp_id], logon_state)

    def apply(self, time: int, wall_time: int, entry: Entry) -> dict[str, list[str]]:
        """Returns the messages for each CompID, in order."""
        if isinstance(entry, Configuration):
            self._configure(entry)
        adapter = self.adapter
        adapter.message = ""
        adapter.reload_requests.clear()
        adapter.advance(time)
        if isinstance(entry, Messages):
            if self.post_office is not None:
                self.post_office.forwarder.before_requests_of(entry.comp_id)
            handle_all(adapter, adapter.peers.by_comp_id[entry.comp_id], entry.texts, wall_time)
        elif isinstance(entry, ConsoleCommand):
            self._operate(entry)
        elif isinstance(entry, Reloaded):
            self._answer_reload(entry, wall_time)
        elif isinstance(entry, Reprice):
            adapter.reprice_some(entry.symbols, entry.completes)
        elif isinstance(entry, LoggedOn):
            self._log_on(
                adapter.peers.by_comp_id[entry.comp_id], LogonState(entry.cancel_on_disconnect, entry.later_tags)
            )
        elif isinstance(entry, LoggedOff):
            self._log_off(adapter.peers.by_comp_id[entry.comp_id])
        elif isinstance(entry, WasSplit):
            self.split_into = entry.market
        if self.post_office is not None:
            self.post_office.apply(entry)
            if isinstance(entry, Heard) and entry.outcome is not None and entry.outcome.text.startswith(RELOADED):
                self.reloaded_at = wall_time
        return adapter.peers.take_outgoing()

    def digest(self) -> int:
        """Covers which orders came in, traded and left. Not the wording of reports, which a release may improve."""
        state = self.adapter.state
        return (state.digest + 1009 * state.last_order_id + 2003 * state.last_trade_id) % 2**32

    def save(self) -> SavedGateway:
        logon_states = {
            peer.comp_id: peer.logon_state for peer in self.adapter.peers.by_comp_id.values() if peer.logon_state
        }
        return SavedGateway(
            self.configuration,
            snapshot.save(self.adapter.state),
            self.adapter.reports.last_id,
            logon_states,
            self.mailbox,
            self.split_into,
        )

    def _build(self, configuration: Configuration, built: Engine, last_report_id: int) -> None:
        self.configuration = configuration
        self.adapter = EngineAdapter(
            built, Peers(configuration.connections), last_report_id, configuration.manual_clock, self._pricer
        )
        self.adapter.observers = self.observers
        self.post_office = None if self.mailbox is None else PostOffice(self.adapter, self.mailbox)

    def _configure(self, configuration: Configuration) -> None:
        """A connection that it removes, or gives to someone else, has been logged off already."""
        market, earlier = _market(configuration), self.adapter
        if self.mailbox is None or self.mailbox.is_founded:
            _check_same_contracts(self.adapter.state.market, market)
        built = engine.reconfigure(self.adapter.state, market, _traders(configuration), configuration.edition)
        if not configuration.allows_faults:
            built.state.ledger.staged.clear()
        self._build(configuration, built, earlier.reports.last_id)
        self.adapter.cause, self.adapter.reports.stamp = "configuration: ", timestamp(built.state.now)
        for peer in earlier.peers.by_comp_id.values():
            if peer.logon_state is not None:
                self._log_on(self.adapter.peers.by_comp_id[peer.comp_id], peer.logon_state)
        self.adapter.feed.carry_on_from(earlier.feed)

    def _answer_reload(self, entry: Reloaded, wall_time: int) -> None:
        if entry.notice:
            self.reloaded_at, self.adapter.cause = wall_time, "configuration: "
            self.adapter.tell_supervisors(entry.notice)
        self.answer = entry.is_done, entry.text
        if entry.client_id:
            asker = admin.command_asker(entry.comp_id, entry.client_id, entry.route)
            admin.answer(self.adapter, asker, Outcome(entry.is_done, entry.text))

    def _operate(self, entry: ConsoleCommand) -> None:
        name = f"{entry.operator} ({entry.comp_id})"
        self.adapter.cause = f"console: {name}: {entry.line}"
        by = replace(self.adapter.peers.by_comp_id[entry.comp_id].connection, comp_id=name)
        try:
            try:
                self.answer = True, run_line(self.adapter, by, entry.line)
            except ForAllPartitions:
                admin.ask_all(self.adapter, Asker(entry.comp_id), CommandLine(by, entry.line))
        except Refusal as refusal:
            self.answer = False, str(refusal)
        except ReloadAsked as asked:
            self.adapter.reload_requests.append(ReloadRequest(asked.is_preview, entry.comp_id, name))

    def _log_on(self, peer: Peer, logon_state: LogonState) -> None:
        peer.logon_state = logon_state
        for request_id, subscription in logon_state.subscriptions.items():
            self.adapter.feed.subscribe(peer, request_id, subscription)
        if logon_state.status_subscriptions:
            self.adapter.peers.status_subscribers[peer] = None

    def _log_off(self, peer: Peer) -> None:
        logon_state, peer.logon_state = peer.logon_state, None
        if logon_state is None:
            return
        self.adapter.peers.status_subscribers.pop(peer, None)
        for request_id, subscription in logon_state.subscriptions.items():
            self.adapter.feed.unsubscribe(peer, request_id, subscription)
        if peer.trader:
            self.adapter.cause = f"disconnection: {peer.comp_id}"
            self.adapter.run(Disconnect(peer.trader, peer.comp_id, logon_state.cancel_on_disconnect))


def _market(configuration: Configuration) -> Market:
    market = with_own_members(parse_market(configuration.market), configuration.connections)
    return evolve(house.with_house(market) if configuration.allows_faults else market, table=configuration.table)


def _traders(configuration: Configuration) -> list[tuple[str, str]]:
    traders = [(one.member, one.trader) for one in configuration.connections if one.trader]
    return traders + house.TRADERS if configuration.allows_faults else traders


def _check_same_contracts(old: Market, new: Market) -> None:
    if old.like_meff != new.like_meff:
        raise Refusal("ListedContracts", "like_meff cannot change, as it gives the symbols; use a new data folder")
    for code in (code for code in old.products if code in new.products):
        for key in ("family", "underlying", "multiplier", "future", "buyer_buys"):
            if getattr(old.products[code], key) != getattr(new.products[code], key):
                raise Refusal("ListedContracts", f"the {key} of {code} cannot change; list it under a new code")
        if affixes(old.products[code], old.like_meff) != affixes(new.products[code], new.like_meff):
            words = f"the style or settlement of {code} is in its symbols and cannot change; list it under a new code"
            raise Refusal("ListedContracts", words)
        before, after = old.products[code].strikes, new.products[code].strikes
        if before and after and before.symbol_unit != after.symbol_unit:
            raise Refusal("ListedContracts", f"the symbol_unit of {code} cannot change; list it under a new code")

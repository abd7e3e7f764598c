"""The venue without its I/O: a journal entry goes in, and each connection's messages come out."""

from msgspec import Struct
from msgspec.structs import replace

from venue.engine import engine, snapshot
from venue.engine.commands import Disconnect
from venue.engine.engine import Engine
from venue.engine.refusal import Refusal
from venue.gateway.command_language.interpreter import run_line
from venue.gateway.hub import Hub, Observer, Pricer
from venue.gateway.peers import Peer, Peers
from venue.gateway.presence import Presence
from venue.gateway.requests.handlers import handle
from venue.journal.records import Configuration, Entry, LoggedOff, LoggedOn, Messages, Operated, Reprice
from venue.market.connections import with_own_members
from venue.market.market_file import parse_market
from venue.market.model import Market


class SavedGateway(Struct, frozen=True):
    configuration: Configuration
    engine: snapshot.Snapshot
    last_report_id: int
    presences: dict[str, Presence]


def genesis(configuration: Configuration, now: int, seed: int) -> SavedGateway:
    market = _market(configuration)
    first = engine.configure(engine.genesis(market, now, seed, configuration.edition), market, _traders(configuration))
    return SavedGateway(configuration, snapshot.save(first.state), 0, {})


class Gateway:
    def __init__(self, saved: SavedGateway, pricer: Pricer) -> None:
        self._pricer = pricer
        self.observers: list[Observer] = []
        self.message = ""
        """The one being handled, for when it hits a fault."""
        self.answer = (True, "")
        """To the latest Operated entry: whether it was done, and the text."""
        market = _market(saved.configuration)
        state = snapshot.restore(saved.engine, market, _traders(saved.configuration))
        self._build(saved.configuration, Engine(state), saved.last_report_id)
        for comp_id, presence in saved.presences.items():
            self._attend(self.hub.peers.by_comp_id[comp_id], presence)

    def apply(self, time: int, wall_time: int, entry: Entry) -> dict[str, list[str]]:
        """Returns the messages for each CompID, in order."""
        if isinstance(entry, Configuration):
            self._configure(entry)
        hub = self.hub
        self.message = ""
        hub.advance(time)
        if isinstance(entry, Messages):
            peer = hub.peers.by_comp_id[entry.comp_id]
            for text in entry.texts:
                hub.cause = self.message = text
                handle(hub, peer, text, wall_time)
        elif isinstance(entry, Operated):
            self._operate(entry)
        elif isinstance(entry, Reprice):
            hub.reprice_some(entry.symbols)
        elif isinstance(entry, LoggedOn):
            self._attend(hub.peers.by_comp_id[entry.comp_id], Presence(entry.cancel_on_disconnect, entry.later_tags))
        elif isinstance(entry, LoggedOff):
            self._leave(hub.peers.by_comp_id[entry.comp_id])
        return hub.peers.take_outgoing()

    def digest(self) -> int:
        """Covers which orders came in, traded and left. Not the wording of reports, which a release may improve."""
        state = self.hub.state
        return (state.digest + 1009 * state.last_order_id + 2003 * state.last_trade_id) % 2**32

    def save(self) -> SavedGateway:
        presences = {peer.comp_id: peer.presence for peer in self.hub.peers.by_comp_id.values() if peer.presence}
        return SavedGateway(self.configuration, snapshot.save(self.hub.state), self.hub.reports.last_id, presences)

    def _build(self, configuration: Configuration, built: Engine, last_report_id: int) -> None:
        self.configuration = configuration
        self.hub = Hub(
            built, Peers(configuration.connections), last_report_id, configuration.manual_clock, self._pricer
        )
        self.hub.observers = self.observers

    def _configure(self, configuration: Configuration) -> None:
        """Only at start-up, when nobody is connected."""
        market = _market(configuration)
        _check_same_contracts(self.hub.state.market, market)
        built = engine.reconfigure(self.hub.state, market, _traders(configuration), configuration.edition)
        self._build(configuration, built, self.hub.reports.last_id)

    def _operate(self, entry: Operated) -> None:
        name = f"{entry.operator} ({entry.comp_id})"
        self.hub.cause = f"console: {name}: {entry.line}"
        by = replace(self.hub.peers.by_comp_id[entry.comp_id].connection, comp_id=name)
        try:
            self.answer = True, run_line(self.hub, by, entry.line)
        except Refusal as refusal:
            self.answer = False, str(refusal)

    def _attend(self, peer: Peer, presence: Presence) -> None:
        peer.presence = presence
        for request_id, watch in presence.watches.items():
            self.hub.feed.subscribe(peer, request_id, watch)
        if presence.status_watches:
            self.hub.peers.status_watchers[peer] = None

    def _leave(self, peer: Peer) -> None:
        presence, peer.presence = peer.presence, None
        if presence is None:
            return
        self.hub.peers.status_watchers.pop(peer, None)
        for request_id, watch in presence.watches.items():
            self.hub.feed.unsubscribe(peer, request_id, watch)
        if peer.trader:
            self.hub.cause = f"disconnection: {peer.comp_id}"
            self.hub.run(Disconnect(peer.trader, peer.comp_id, presence.cancel_on_disconnect))


def _market(configuration: Configuration) -> Market:
    return with_own_members(parse_market(configuration.market), configuration.connections)


def _traders(configuration: Configuration) -> list[tuple[str, str]]:
    return [(connection.member, connection.trader) for connection in configuration.connections if connection.trader]


def _check_same_contracts(old: Market, new: Market) -> None:
    for code in old.products.keys() & new.products.keys():
        for key in ("family", "underlying", "multiplier", "future", "buyer_buys"):
            if getattr(old.products[code], key) != getattr(new.products[code], key):
                raise Refusal("ListedContracts", f"the {key} of {code} cannot change; list it under a new code")
        before, after = old.products[code].strikes, new.products[code].strikes
        if before and after and before.symbol_unit != after.symbol_unit:
            raise Refusal("ListedContracts", f"the symbol_unit of {code} cannot change; list it under a new code")

"""One drop copy for the whole market: each partition sends a connection's reports on to its home partition."""

from collections.abc import Iterator

from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.mailbox import Mailbox
from venue.gateway.peers import Peer
from venue.journal.letters import CONTROL, Copies, Home, copies_channel
from venue.market.connections import Connection

_REPORTS = ("35=8\x01", "35=AE\x01")
_NEWS = "35=B\x01"
_LETTER_LENGTH = 50_000  # so that a letter is always one NATS message


class Forwarder:
    def __init__(self, adapter: EngineAdapter, mailbox: Mailbox) -> None:
        self._adapter, self._state, self._mailbox = adapter, adapter.state, mailbox
        self._unasked: dict[str, int] = {}
        self._find_peers()

    def announce(self) -> None:
        """Call it when this partition's connections may have changed."""
        mailbox, peers = self._mailbox, self._adapter.peers.by_comp_id.values()
        own = [peer.connection for peer in peers if peer.connection.home_partition == mailbox.name]
        if own != mailbox.homes.get(mailbox.name, []):
            mailbox.homes[mailbox.name] = own
            mailbox.post(CONTROL, self._state.now, Home(own))
        self._find_peers()

    def hear(self, home: str, letter: Home) -> None:
        if home != self._mailbox.name:
            self._mailbox.homes[home] = letter.connections
            self._find_peers()

    def missing(self) -> list[tuple[str, str]]:
        """Each drop copy that this partition makes no reports for, after its home."""
        return [(home, one.comp_id) for home, one in self._announced() if _same_peer(self._adapter, one) is None]

    def before_requests_of(self, comp_id: str) -> None:
        """The answers to its own queries stay here."""
        self._unasked = {peer.comp_id: len(peer.outgoing) for _, peer in self._away if peer.comp_id == comp_id}

    def forward(self, with_news: bool) -> None:
        """Call it at the end of an entry. The home partition makes its own news of what is member-wide."""
        kinds = (*_REPORTS, _NEWS) if with_news else _REPORTS
        for home, peer in self._away:
            unasked = peer.outgoing[: self._unasked.get(peer.comp_id)]
            for texts in _in_bundles([text for text in unasked if text.startswith(kinds)]):
                self._mailbox.post(copies_channel(home), self._state.now, Copies(peer.connection, texts))
        self._unasked = {}

    def _announced(self) -> list[tuple[str, Connection]]:
        return [(home, one) for home, connections in self._mailbox.homes.items() for one in connections]

    def _find_peers(self) -> None:
        """Until a home has spoken, as when it has never started, this partition's own file stands in."""
        mailbox, adapter = self._mailbox, self._adapter
        wanted = self._announced()
        in_file = [(peer.connection.home_partition, peer.connection) for peer in adapter.peers.by_comp_id.values()]
        wanted += [(home, one) for home, one in in_file if home and home not in mailbox.homes]
        self._away = [
            (home, peer) for home, one in wanted if home != mailbox.name and (peer := _same_peer(adapter, one))
        ]
        for home, _ in wanted:
            mailbox.channel(copies_channel(home))  # so that its courier starts


def _in_bundles(texts: list[str]) -> Iterator[list[str]]:
    bundle, length = list[str](), 0
    for text in texts:
        if bundle and length + len(text) > _LETTER_LENGTH:
            yield bundle
            bundle, length = [], 0
        bundle.append(text)
        length += len(text)
    if bundle:
        yield bundle


def deliver(adapter: EngineAdapter, origin: str, copies: Copies) -> None:
    if (peer := _same_peer(adapter, copies.to)) is not None:
        peer.pass_on(copies.texts)
    else:
        words = f"{len(copies.texts)} reports from partition {origin} are for {copies.to.comp_id}"
        adapter.tell_supervisors(f"Undelivered: {words}, which is missing or different in this partition's sessions")


def _same_peer(adapter: EngineAdapter, other: Connection) -> Peer | None:
    """If two sessions files differ, one member's reports must not reach another."""
    peer = adapter.peers.by_comp_id.get(other.comp_id)
    own = peer and (peer.connection.member, peer.connection.role, peer.connection.version)
    return peer if own == (other.member, other.role, other.version) else None

"""One drop copy for the whole market: each partition sends a connection's reports on to its home partition."""

from collections.abc import Iterator

from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.mailbox import Mailbox
from venue.journal.letters import Copies, copies_channel
from venue.market.connections import Connection

_REPORTS = ("35=8\x01", "35=AE\x01")
_NEWS = "35=B\x01"
_LETTER_LENGTH = 50_000  # so that a letter is always one NATS message


class Forwarder:
    def __init__(self, adapter: EngineAdapter, mailbox: Mailbox) -> None:
        self._state, self._mailbox = adapter.state, mailbox
        peers = adapter.peers.by_comp_id.values()
        self._away = [peer for peer in peers if peer.connection.home_partition not in ("", mailbox.name)]
        self._unasked: dict[str, int] = {}

    def before_requests_of(self, comp_id: str) -> None:
        """The answers to its own queries stay here."""
        self._unasked = {peer.comp_id: len(peer.outgoing) for peer in self._away if peer.comp_id == comp_id}

    def forward(self, with_news: bool) -> None:
        """Call it at the end of an entry. The home partition makes its own news of what is member-wide."""
        kinds = (*_REPORTS, _NEWS) if with_news else _REPORTS
        for peer in self._away:
            unasked = peer.outgoing[: self._unasked.pop(peer.comp_id, None)]
            for texts in _in_bundles([text for text in unasked if text.startswith(kinds)]):
                channel = copies_channel(peer.connection.home_partition)
                self._mailbox.post(channel, self._state.now, Copies(peer.connection, texts))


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
    """If the two sessions files differ, one member's reports must not reach another."""
    peer = adapter.peers.by_comp_id.get(copies.to.comp_id)
    if peer is not None and _identity(peer.connection) == _identity(copies.to):
        peer.pass_on(copies.texts)
    else:
        words = f"{len(copies.texts)} reports from partition {origin} are for {copies.to.comp_id}"
        adapter.tell_supervisors(f"Undelivered: {words}, which is missing or different in this partition's sessions")


def _identity(connection: Connection) -> object:
    return connection.member, connection.role, connection.version

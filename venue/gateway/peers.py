"""The connections as the gateway sees them, and the messages waiting to go to each."""

from venue.fix import fix42
from venue.fix.wire import FIX42, FIXT
from venue.fix.writing import message
from venue.gateway.logon_state import LogonState
from venue.market.connections import Connection, Role, trader_name


class Peer:
    def __init__(self, connection: Connection, waiting: "list[Peer]") -> None:
        self.connection = connection
        self.comp_id = connection.comp_id
        self.trader = trader_name(connection.member, connection.trader) if connection.role is Role.TRADER else ""
        self.is_fixt = connection.version == FIXT
        self.is_fix42 = connection.version == FIX42
        self.logon_state: LogonState | None = None
        self.outgoing: list[str] = []
        self._waiting = waiting

    def takes_later_tags(self) -> bool:
        """Whether tags from after FIX 4.4 may be sent unasked."""
        return self.is_fixt or (self.logon_state is not None and self.logon_state.later_tags)

    def is_subscriber(self) -> bool:
        return self.logon_state is not None and bool(self.logon_state.subscriptions)

    def send_text(self, text: str) -> None:
        """Queue a message that starts at MsgType(35) and has no other header field but its route."""
        if not self.outgoing:
            self._waiting.append(self)
        self.outgoing.append(fix42.translate(text, self.takes_later_tags()) if self.is_fix42 else text)

    def pass_on(self, texts: list[str]) -> None:
        """Messages that another partition has already put in this connection's version."""
        if not self.outgoing:
            self._waiting.append(self)
        self.outgoing += texts

    def insert(self, place: int, texts: list[str]) -> None:
        """Put messages ahead of those queued since `outgoing` had this length."""
        if texts and not self.outgoing:
            self._waiting.append(self)
        if self.is_fix42:
            texts = [fix42.translate(text, self.takes_later_tags()) for text in texts]
        self.outgoing[place:place] = texts

    def send(self, kind: str, *parts: str, **named: object) -> None:
        self.send_text(message(kind, *parts, **named))


class Peers:
    def __init__(self, connections: tuple[Connection, ...]) -> None:
        self._waiting: list[Peer] = []
        self.by_comp_id = {connection.comp_id: Peer(connection, self._waiting) for connection in connections}
        self.by_trader = {peer.trader: peer for peer in self.by_comp_id.values() if peer.trader}
        self.status_subscribers: dict[Peer, None] = {}
        self.by_member: dict[str, list[Peer]] = {}
        for peer in self.by_comp_id.values():
            self.by_member.setdefault(peer.connection.member, []).append(peer)
        self.drop_copies = {
            name: self.of(peer.connection.member, Role.DROP_COPY) for name, peer in self.by_trader.items()
        }

    def of(self, member: str, role: Role) -> list[Peer]:
        """The supervisors and the clearing house belong to the member with no name."""
        return [peer for peer in self.by_member.get(member, []) if peer.connection.role is role]

    def online(self) -> list[Peer]:
        return [peer for peer in self.by_comp_id.values() if peer.logon_state is not None]

    def take_outgoing(self) -> dict[str, list[str]]:
        outgoing = {}
        for peer in self._waiting:
            outgoing[peer.comp_id], peer.outgoing = peer.outgoing, []
        self._waiting.clear()
        return outgoing

"""A running venue, and the levers that a test pulls on it."""

from collections.abc import Iterable
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Self

from venue.client import AsyncClient, Book, Client, Refused
from venue.client.orders import Price
from venue.errors import VenueError
from venue.testing.process import TIMEOUT_S, VenueProcess
from venue.testing.relay import HOST, Relay

_PASSWORD = "demo"
_SUPERVISOR, _BIDDER, _OFFERER = "OPS", "SIMA1", "SIMB1"


@dataclass(frozen=True, kw_only=True)
class Login:
    """What a FIX engine needs to connect. `comp_id` is its SenderCompID."""

    host: str
    port: int
    comp_id: str
    password: str = field(repr=False)
    target_comp_id: str


class Exchange:
    """Runs the example market on a manual clock for the length of a `with` block.

    Each method returns once the venue has acted, and raises `venue.client.Refused` if it will not.
    The journal and the log are kept in `folder`, or else deleted at the end.
    """

    def __init__(self, *, clock: str = "2027-01-04T10:00:00", folder: Path | None = None) -> None:
        self._clock, self._folder = clock, folder
        self._cleanup = ExitStack()
        self._process: VenueProcess | None = None
        self._relays: dict[str, Relay] = {}
        self._own_clients: dict[str, Client] = {}

    def __enter__(self) -> Self:
        with ExitStack() as cleanup:
            folder = self._folder or Path(cleanup.enter_context(TemporaryDirectory(prefix="venue-")))
            self._process = cleanup.enter_context(VenueProcess(folder, clock=self._clock))
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._process, self._relays, self._own_clients = None, {}, {}
        self._cleanup.close()

    def login(self, comp_id: str = "ALFA1") -> Login:
        """Where and as whom your own engine connects. Each CompID has a port of its own."""
        if comp_id in (_SUPERVISOR, _BIDDER, _OFFERER):
            raise VenueError(f"{comp_id} is the test kit's own connection; use another, such as ALFA1")
        if comp_id not in self._relays:
            self._relays[comp_id] = Relay(self._port())
            self._cleanup.callback(self._relays[comp_id].close)
        port = self._relays[comp_id].port
        return Login(host=HOST, port=port, comp_id=comp_id, password=_PASSWORD, target_comp_id="VENUE")

    def client(self, comp_id: str = "ALFA1", *, cancel_on_disconnect: bool = False) -> Client:
        """A new blocking client, logged on."""
        return self._connect(comp_id, self.login(comp_id).port, cancel_on_disconnect)

    def async_client(self, comp_id: str = "ALFA1", *, cancel_on_disconnect: bool = False) -> AsyncClient:
        """A new asyncio client, which `async with` logs on."""
        port, fields = self.login(comp_id).port, _logon_fields(cancel_on_disconnect)
        return AsyncClient(comp_id, _PASSWORD, host=HOST, port=port, timeout_s=TIMEOUT_S, logon_fields=fields)

    def stage_book(
        self, symbol: str, *, bids: Iterable[tuple[int, Price]] = (), offers: Iterable[tuple[int, Price]] = ()
    ) -> None:
        """Replace the staged orders in a contract with these, each a (quantity, price). Those that cross trade."""
        bidder, offerer = self._own(_BIDDER), self._own(_OFFERER)
        bidder.cancel_all(symbol)
        offerer.cancel_all(symbol)
        for enter, orders in ((bidder.buy, bids), (offerer.sell, offers)):
            for quantity, price in orders:
                report = enter(quantity, symbol, price)
                if report[150] == "8":
                    raise Refused(f"cannot stage {quantity} {symbol} at {price}: {report.text}")

    def book(self, symbol: str) -> Book:
        """A contract's book as the market sees it now."""
        return self._own(_SUPERVISOR).book(symbol)

    def start_auction(self, scope: str) -> None:
        """Start a volatility auction. A scope is a contract, a product, an underlying or `all`."""
        self.command(f"auction start {scope}")

    def end_auction(self, scope: str) -> None:
        """Uncross now."""
        self.command(f"auction end {scope}")

    def halt(self, scope: str) -> None:
        self.command(f"halt {scope}")

    def resume(self, scope: str) -> None:
        """End a halt. An auction follows, until `end_auction` or the clock ends it."""
        self.command(f"resume {scope}")

    def kill(self, member: str) -> None:
        """Cancel all the orders of a member, such as ALFA, and refuse its new ones."""
        self.command(f"kill {member}")

    def reinstate(self, member: str) -> None:
        self.command(f"reinstate {member}")

    def cancel_trade(self, trade: int | str) -> None:
        """Cancel a trade by its number, which a fill has in SecondaryExecID(527)."""
        self._review(trade, f"cancel {trade}")

    def reprice_trade(self, trade: int | str, price: Price) -> None:
        self._review(trade, f"reprice {trade} {price}")

    def drop_connection(self, comp_id: str = "ALFA1") -> None:
        """Cut a connection with no Logout to either side. It may connect again at once."""
        if comp_id not in self._relays or not self._relays[comp_id].cut():
            raise VenueError(f"{comp_id} has no connection to drop")
        self._own(_SUPERVISOR).sync()

    def advance_clock(self, duration: str) -> None:
        """Move the clock on by a duration such as `500ms`, `5m` or `1d`, running all that falls due."""
        self.command(f"clock advance {duration}")

    def set_clock(self, time: str) -> None:
        """Move the clock on to a time such as `2027-01-05T09:00:00`: Madrid's, unless it has an offset."""
        self.command(f"clock set {time}")

    def command(self, line: str) -> str:
        """Send any line of docs/running/commands.md as the supervisor, and return the answer."""
        return self._own(_SUPERVISOR).command(line)

    def _review(self, trade: int | str, decision: str) -> None:
        self.command(f"review open {trade} {trade} staged by a test")
        try:
            self.command(f"review {decision}")
        except Refused:
            self.command(f"review keep {trade}")  # A trade that is left under review could not be corrected again.
            raise

    def _port(self) -> int:
        if self._process is None:
            raise VenueError("the exchange is not running: use it inside `with Exchange() as exchange:`")
        return self._process.port

    def _own(self, comp_id: str) -> Client:
        if comp_id not in self._own_clients:
            self._own_clients[comp_id] = self._connect(comp_id, self._port())
        return self._own_clients[comp_id]

    def _connect(self, comp_id: str, port: int, cancel_on_disconnect: bool = False) -> Client:
        # With no heartbeats, a client outlasts a slow test or a pause in the debugger.
        fields = _logon_fields(cancel_on_disconnect)
        client = Client(
            comp_id, _PASSWORD, host=HOST, port=port, heartbeat_s=0, timeout_s=TIMEOUT_S, logon_fields=fields
        )
        self._cleanup.callback(client.drop)
        client.connect()
        return client


def _logon_fields(cancel_on_disconnect: bool) -> dict[int, str]:
    return {20002: "Y"} if cancel_on_disconnect else {}

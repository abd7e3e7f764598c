"""A running venue, and the levers that a test pulls on it."""

import shlex
from collections import deque
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, Self, TypeVar

from venue.client import AsyncClient, Book, Client, LogonRefused, Refused
from venue.client.http import Http
from venue.client.options import EXAMPLE_PASSWORD as _PASSWORD
from venue.client.orders import Price
from venue.errors import VenueError
from venue.fix.message_names import message_type
from venue.fix.wire import FIX44, FIXT, VENUE_COMP_ID
from venue.market import house
from venue.market.textfile import suggest
from venue.testing import background, fix_log, lobster
from venue.testing import sessions as kit_sessions
from venue.testing.process import TIMEOUT_S, VenueProcess
from venue.testing.relay import HOST, Relay
from venue.testing.sessions import Known
from venue.testing.wire import WireMessage

AnyClient = TypeVar("AnyClient", Client, AsyncClient)
_MOST_FLOWS = 20
_MOST_TRAFFIC = 10_000
_MESSAGES_SHOWN = 30


@dataclass(frozen=True, kw_only=True)
class Login:
    """What a FIX engine needs to connect. `comp_id` is its SenderCompID."""

    host: str
    port: int
    comp_id: str
    password: str = field(repr=False)
    target_comp_id: str
    version: str = FIX44  # BeginString(8)


class Exchange:
    """Runs a market on a manual clock for the length of a `with` block: the example, unless you give your own files.

    Each method returns once the venue has acted, and raises `venue.client.Refused` if it will not.
    The journal and the log are kept in `folder`, or else deleted at the end.
    """

    def __init__(
        self,
        *,
        clock: str = "2027-01-04T10:00:00",
        folder: Path | None = None,
        market: Path | str | None = None,
        sessions: Path | str | None = None,
        contracts: Path | str | None = None,
    ) -> None:
        self._clock, self._folder = clock, folder
        self._market, self._sessions, self._contracts = (
            Path(one).absolute() if one else None for one in (market, sessions, contracts)
        )
        self._cleanup, self._until_reset = ExitStack(), ExitStack()
        self._process: VenueProcess | None = None
        self._forget_connections()

    def __enter__(self) -> Self:
        self._given = kit_sessions.prepare(self._market, self._sessions)
        with ExitStack() as cleanup:
            folder = self._folder or Path(cleanup.enter_context(TemporaryDirectory(prefix="venue-")))
            folder.mkdir(parents=True, exist_ok=True)
            (file := folder / "kit-sessions.cfg").touch(0o600)
            file.write_text(self._given.text)
            arguments = ["--faults", *(["--contracts", str(self._contracts)] if self._contracts else [])]
            process = VenueProcess(
                folder, clock=self._clock, market=self._market, sessions=file, console=True, arguments=arguments
            )
            self._process = cleanup.enter_context(process)
            cleanup.callback(self._forget_connections)
            self._cleanup = cleanup.pop_all()
        return self

    def __exit__(self, *_: object) -> None:
        self._process = None
        self._cleanup.close()

    @property
    def console_url(self) -> str:
        """Of the console and the HTTP API."""
        return self._venue().console_url

    def reset(self) -> None:
        """Go back to a clean market. Every connection is closed, and those that were added are gone."""
        self._forget_connections()
        if not self._venue().is_running:
            self.restart()
        self._api().post("reset")

    def add_connection(
        self,
        comp_id: str,
        *,
        target_comp_id: str = VENUE_COMP_ID,
        version: str = FIX44,
        password: str = "",
        role: str = "trader",
        member: str = "",
        trader: str = "",
    ) -> Login:
        """A trader with no `member` is a member of its own. With no `password`, any Logon will do."""
        keys = {"comp_id": comp_id, "target_comp_id": target_comp_id, "version": version, "password": password}
        name = self._api().post("connections", keys | {"role": role, "member": member, "trader": trader})
        self._added[name] = Known(comp_id, target_comp_id, version if version.startswith("FIX.4") else FIXT, password)
        return self.login(name)

    def login(self, comp_id: str = "ALFA1") -> Login:
        """Where and as whom your own engine connects. Each CompID has a port of its own."""
        venue = self._venue()
        known = (self._given.known | self._added).get(comp_id) or Known(comp_id, VENUE_COMP_ID, FIX44, _PASSWORD)
        if comp_id == self._given.supervisor:
            raise VenueError(f"{comp_id} is the test kit's own connection; use another, such as ALFA1")
        if comp_id not in self._relays:
            self._relays[comp_id] = Relay(venue.port)
            self._until_reset.callback(self._relays[comp_id].close)
        names = {"comp_id": known.comp_id, "target_comp_id": known.target_comp_id, "version": known.version}
        return Login(host=HOST, port=self._relays[comp_id].port, password=known.password or "", **names)

    def client(
        self, comp_id: str = "ALFA1", *, cancel_on_disconnect: bool = False, password: str | None = None
    ) -> Client:
        """A new blocking client, logged on."""
        return self._connect(comp_id, self.login(comp_id).port, cancel_on_disconnect, password)

    def async_client(
        self, comp_id: str = "ALFA1", *, cancel_on_disconnect: bool = False, password: str | None = None
    ) -> AsyncClient:
        """A new asyncio client, which `async with` logs on."""
        return self._make(
            AsyncClient, comp_id, self.login(comp_id).port, cancel_on_disconnect, password, heartbeat_s=30
        )

    def stage_book(
        self, symbol: str, *, bids: Iterable[tuple[int, Price]] = (), offers: Iterable[tuple[int, Price]] = ()
    ) -> None:
        """Replace the staged orders in a contract with these, each a (quantity, price). Those that cross trade."""
        sides = ([(size, f"{Decimal(str(price)):f}") for size, price in side] for side in (bids, offers))
        try:
            for line in house.staging_lines(symbol, *sides):
                self.command(line)
        except Refused as refusal:
            code, what, *words = str(refusal).split(": ", 2)
            raise Refused(f"{what}: {code}: {words[0]}" if words else f"cannot stage {symbol}: {refusal}") from None

    def orders(self, scope: str = "", *, member: str = "") -> list[dict[str, Any]]:
        """Everyone's live orders, as the HTTP API gives them."""
        return list(self._api().get("orders", scope=scope, member=member))

    def trades(self, scope: str = "", *, member: str = "") -> list[dict[str, Any]]:
        """Today's trades, as the HTTP API gives them."""
        return list(self._api().get("trades", scope=scope, member=member))

    def traffic(self, comp_id: str = "", *, type: str = "", order: str = "") -> list[WireMessage]:
        """The latest messages both ways, oldest first. The kit's own are left out."""
        kind = message_type(type)
        found = self._api().get("traffic", connection=comp_id, type=kind, order=order, limit=_MOST_TRAFFIC)
        return [WireMessage(one) for one in found if comp_id or one["connection"] not in self._own_names]

    def fault(self, comp_id: str, name: str, **terms: object) -> None:
        """Make something go wrong for a connection, such as `fault("ALFA1", "drop", type="8")`."""
        self._api().post("faults", {"connection": comp_id, "fault": name} | terms)

    def crash(self) -> None:
        """Kill the venue's process. It stays down until `restart`."""
        if self._venue().is_running:
            with suppress(VenueError):
                self._traffic_before_crash.extend(self.traffic())
        self._venue().crash()
        for client in self._own_clients.values():
            client.drop()
        self._own_clients.clear()

    def restart(self) -> None:
        """Start it again from its journal, after a crash; if it is running, crash it first. FIX ports stay the same."""
        self.crash()
        self._venue().start()

    def simulate(self, steps: int, *, seed: int = 1) -> None:
        """Have the simulated members quote and trade for that many steps. The same seed does the same."""
        crowd = self._simulated(seed)
        crowd.pause()
        for _ in range(steps):
            crowd.members.step()

    def start_simulation(self, *, seed: int = 1, steps_a_second: float = 10) -> None:
        """Have them go on in the background, until `stop_simulation` or the end of the test."""
        if steps_a_second <= 0:
            raise VenueError("steps_a_second must be above 0")
        self.simulate(1, seed=seed)
        self._simulated(seed).start(steps_a_second)

    def stop_simulation(self) -> None:
        """Their orders stay."""
        if self._background is not None:
            self._background.pause()

    def replay(self, file: Path | str, symbol: str = "", *, as_recorded: bool = False) -> list[str]:
        """Play a log of FIX messages, or a LOBSTER message file in one contract. Returns the refusals' reasons."""
        if fix_log.is_fix_log(path := Path(file)):
            if symbol:
                raise VenueError(f"{path} is a FIX log, whose messages name their own contracts")
            return fix_log.play(path, self._flow)
        if not symbol:
            raise VenueError(f"{path} holds no FIX message; for a LOBSTER file, name the contract to play it in")
        events, contracts = list(lobster.read_events(path)), self._api().get("contracts", scope=symbol)
        if not as_recorded:
            base, tick = (Decimal(contracts[0][key]) for key in ("base_price", "tick"))
            events = list(lobster.fitted(events, base, tick, most=5))
        lobster.Replay(self._flow(""), symbol).play(events)
        return []

    def book(self, symbol: str) -> Book:
        """A contract's book as the market sees it now."""
        return self._own().book(symbol)

    def start_auction(self, scope: str) -> None:
        """Start a volatility auction. A scope is a contract, a product, an underlying or `all`."""
        self.command(f"auction start {_quoted(scope)}")

    def end_auction(self, scope: str) -> None:
        """Uncross now."""
        self.command(f"auction end {_quoted(scope)}")

    def halt(self, scope: str) -> None:
        self.command(f"halt {_quoted(scope)}")

    def resume(self, scope: str) -> None:
        """End a halt. An auction follows, until `end_auction` or the clock ends it."""
        self.command(f"resume {_quoted(scope)}")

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
        self._own().sync()

    def advance_clock(self, duration: str) -> None:
        """Move the clock on by a duration such as `500ms`, `5m` or `1d`, running all that falls due."""
        self.command(f"clock advance {duration}")

    def set_clock(self, time: str) -> None:
        """Move the clock on to a time such as `2027-01-05T09:00:00`: Madrid's, unless it has an offset."""
        self.command(f"clock set {time}")

    def command(self, line: str) -> str:
        """Send any line of docs/running/commands.md as the supervisor, and return the answer."""
        return self._own().command(line)

    def _last_messages(self) -> str:
        """For the report of a failed test."""
        lines = [*map(repr, self._traffic_before_crash), "(the venue crashed)"] if self._traffic_before_crash else []
        try:
            lines += map(repr, self.traffic()) if self._venue().is_running else []
        except VenueError as error:
            lines.append(f"(cannot read the traffic: {error})")
        return "\n".join(lines[-_MESSAGES_SHOWN:]) or "There were none."

    def _review(self, trade: int | str, decision: str) -> None:
        self.command(f"review open {trade} {trade} staged by a test")
        try:
            self.command(f"review {decision}")
        except Refused:
            self.command(f"review keep {trade}")  # A trade that is left under review could not be corrected again.
            raise

    def _venue(self) -> VenueProcess:
        if self._process is None:
            raise VenueError("the exchange is not running: use it inside `with Exchange() as exchange:`")
        return self._process

    def _api(self) -> Http:
        return Http(self.console_url, self._given.supervisor, _PASSWORD, timeout_s=TIMEOUT_S)

    def _forget_connections(self) -> None:
        self._relays: dict[str, Relay] = {}
        self._own_clients: dict[str, Client] = {}
        self._added: dict[str, Known] = {}
        self._flows: dict[str, str] = {}  # a recorded sender, to the connection that plays it
        self._own_names: set[str] = set()
        self._traffic_before_crash: deque[WireMessage] = deque(maxlen=_MESSAGES_SHOWN)
        self._background: background.Background | None = None
        self._until_reset.close()

    def _known(self, name: str) -> Known:
        known = self._given.known | self._added
        if name not in known:
            raise LogonRefused(f"there is no connection {name}{suggest(name, known)} (`add_connection` makes one)")
        return known[name]

    def _simulated(self, seed: int) -> background.Background:
        if self._background is None:
            for comp_id in background.COMP_IDS:
                if comp_id not in self._given.known:
                    self.add_connection(comp_id, password=_PASSWORD)
            self._own_names.update(background.COMP_IDS)
            self._background = background.Background(self._venue().port, seed)
            self._until_reset.callback(self._background.close)
        if self._background.seed != seed:
            raise VenueError(
                f"the simulated members began with seed {self._background.seed}, and keep it until a reset"
            )
        return self._background

    def _flow(self, sender: str) -> Client:
        if sender not in self._flows:
            if len(self._flows) >= _MOST_FLOWS:
                raise VenueError(f"a recorded flow can have {_MOST_FLOWS} senders")
            name = self._flows[sender] = f"FL{len(self._flows) + 1}"
            self.add_connection(name)
            self.command(f"limit member {name} ALL volume maximum")
        return self._own(self._flows[sender])

    def _own(self, comp_id: str = "") -> Client:
        """The supervisor, unless another is named."""
        port, comp_id = self._venue().port, comp_id or self._given.supervisor
        if comp_id not in self._own_clients or not self._own_clients[comp_id].connected:
            self._own_names.add(comp_id)
            self._own_clients[comp_id] = self._connect(comp_id, port)
        return self._own_clients[comp_id]

    def _connect(self, name: str, port: int, cancel_on_disconnect: bool = False, password: str | None = None) -> Client:
        # With no heartbeats, a client outlasts a slow test or a pause in the debugger.
        client = self._make(Client, name, port, cancel_on_disconnect, password, heartbeat_s=0)
        self._until_reset.callback(client.drop)
        client.connect()
        return client

    def _make(
        self, kind: type[AnyClient], name: str, port: int, cancels: bool, password: str | None, heartbeat_s: int
    ) -> AnyClient:
        known, fields = self._known(name), {20002: "Y"} if cancels else {}
        if (password := known.password if password is None else password) is None:
            raise VenueError(f"the sessions file has only a hash of {name}'s password, so give it with password=")
        client = kind(
            known.comp_id, password, host=HOST, port=port, version=known.version, heartbeat_s=heartbeat_s,
            timeout_s=TIMEOUT_S, logon_fields=fields,
        )  # fmt: skip
        client.session.venue_comp_id = known.target_comp_id
        return client


def _quoted(scope: str) -> str:
    """Unless the caller has quoted it, or added the command's options."""
    return scope if '"' in scope or " --" in scope else shlex.quote(scope)

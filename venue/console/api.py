"""The HTTP API. Each route is a method whose types give both its checks and its OpenAPI description."""

import shlex
from decimal import Decimal
from typing import Annotated, Literal

import msgspec
from aiohttp import web
from msgspec import Meta, Struct
from msgspec.structs import replace

from venue.console import lists
from venue.console import traffic as recorded
from venue.console.core import Core
from venue.console.logins import Session
from venue.console.partitions import Partition, Roll
from venue.console.protocol import CommandRequest, DoorRequest, ListRequest, NewConnection, SandboxRequest
from venue.console.routing import Route, route
from venue.door.questions import Answer, TrafficQuestion, WireFault
from venue.errors import VenueError
from venue.fix.message_names import message_type
from venue.journal.records import ConsoleCommand
from venue.market import house

ROUTES: list[Route] = []
Count = Annotated[int, Meta(ge=1, le=1_000_000)]
Number = Annotated[int, Meta(ge=0, lt=1 << 62)]
Milliseconds = Annotated[int, Meta(ge=0, le=600_000)]
Name = Annotated[str, Meta(max_length=200)]


class _Input(Struct, forbid_unknown_fields=True):
    pass


class Nothing(_Input):
    pass


class Command(Struct):
    line: str


class Outcome(Struct):
    """A refusal has `ok` false, and an answer that starts with its code. `is_done` and `text` repeat the two."""

    ok: bool
    answer: str
    is_done: bool
    text: str


class OfContract(_Input):
    symbol: Name


class OfScope(_Input):
    scope: Name = ""


class Selection(_Input):
    scope: Name = ""
    member: Name = ""
    after: Number = 0


class TrafficFilter(_Input):
    connection: Name = ""
    type: Name = ""
    order: Name = ""
    after: Number = 0
    limit: Annotated[int, Meta(ge=1, le=10_000)] = 1000


class StagedOrder(_Input):
    quantity: Count
    price: Decimal


class Staging(_Input):
    symbol: Name
    bids: list[StagedOrder] = []
    offers: list[StagedOrder] = []


class Fault(_Input):
    connection: Name
    fault: Literal[
        "delay",
        "drop",
        "repeat",
        "garble",
        "gap",
        "silence",
        "logout",
        "disconnect",
        "refuse",
        "race",
        "parts",
        "clear",
    ]
    direction: Literal["in", "out"] | None = None
    count: Count | None = None
    type: Name | None = None
    milliseconds: Milliseconds | None = None
    quantity: Count | None = None
    text: Annotated[str, Meta(pattern="^[ -~]{0,200}(?!\\n)$")] | None = None


class Reset(_Input):
    keep_connections: bool = False


class Downtime(_Input):
    milliseconds: Milliseconds = 0


_ON_MESSAGES = ("direction", "count", "type")
_FAULT_FIELDS = {
    **dict.fromkeys(["drop", "repeat", "garble"], _ON_MESSAGES),
    "delay": (*_ON_MESSAGES, "milliseconds"),
    "silence": ("milliseconds",),
    "logout": ("text",),
    "refuse": ("count", "text"),
    "race": ("quantity",),
    **dict.fromkeys(["gap", "parts"], ("count",)),
}
_USUAL_MS = {"delay": 1000, "silence": 600_000}


class Api:
    def __init__(self, core: Core, roll: Roll | None) -> None:
        self._core, self._roll = core, roll

    @route(ROUTES, "POST", "command")
    async def command(self, who: Session, given: Command) -> Outcome:
        """Send a command as `venue ctl` takes it. It is journaled."""
        # Its words can reach members inside a FIX field.
        if not given.line.isprintable() or max(given.line, default="") > "\xff":
            raise web.HTTPBadRequest(text="a command is one line of printable Latin-1 text")
        return _outcome(await self._core.ask(CommandRequest(ConsoleCommand(who.comp_id, who.operator, given.line))))

    @route(ROUTES, "GET", "book")
    async def book(self, _: Session, given: OfContract) -> lists.Book:
        """A contract's book."""
        return msgspec.json.decode(await self._list(ListRequest("book", given.symbol)), type=lists.Book)

    @route(ROUTES, "GET", "orders")
    async def orders(self, _: Session, given: Selection) -> list[lists.LiveOrder]:
        """Live orders and sides of quotes, oldest first: up to 5,000 after an OrderID."""
        found = await self._list(ListRequest("orders", given.scope, given.member, given.after))
        return msgspec.json.decode(found, type=list[lists.LiveOrder])

    @route(ROUTES, "GET", "trades")
    async def trades(self, _: Session, given: Selection) -> list[lists.Trade]:
        """Today's trades, oldest first: up to 5,000 after a trade's number."""
        found = await self._list(ListRequest("trades", given.scope, given.member, given.after))
        return msgspec.json.decode(found, type=list[lists.Trade])

    @route(ROUTES, "GET", "contracts")
    async def contracts(self, _: Session, given: OfScope) -> list[lists.Contract]:
        """The contracts of a product or an underlying, or all."""
        return msgspec.json.decode(await self._list(ListRequest("contracts", given.scope)), type=list[lists.Contract])

    @route(ROUTES, "GET", "connections")
    async def connections(self, _: Session, __: Nothing) -> list[lists.Connection]:
        """Who may log on, and who has."""
        return msgspec.json.decode(await self._list(ListRequest("connections")), type=list[lists.Connection])

    @route(ROUTES, "GET", "partitions")
    async def partitions(self, _: Session, __: Nothing) -> list[Partition]:
        """A split market's partitions, and how each is. It is empty for a market that is not split."""
        return self._roll.partitions() if self._roll else []

    @route(ROUTES, "GET", "traffic")
    async def traffic(self, _: Session, given: TrafficFilter) -> list[recorded.Message]:
        """The latest FIX messages both ways, oldest first, with passwords masked."""
        question = TrafficQuestion(given.connection, given.after // recorded.MESSAGES_A_PIECE - 1)
        pieces = (await self._ask_door(question)).pieces
        return recorded.read(pieces, given.type, given.order, given.after, given.limit)

    @route(ROUTES, "POST", "stage")
    async def stage(self, who: Session, given: Staging) -> Outcome:
        """Replace a contract's staged orders. Needs --faults."""
        if any(not -20 < one.price.adjusted() < 20 for one in (*given.bids, *given.offers) if one.price):
            raise web.HTTPBadRequest(text="a price has too many digits")
        bids, offers = ([(one.quantity, f"{one.price:f}") for one in side] for side in (given.bids, given.offers))
        for line in house.staging_lines(given.symbol, bids, offers):
            if not (outcome := await self.command(who, Command(line))).ok:
                return outcome
        return _said(True, f"staged {len(bids) + len(offers)} in {given.symbol}")

    @route(ROUTES, "POST", "faults")
    async def faults(self, who: Session, given: Fault) -> Outcome:
        """Make something go wrong for one connection. Needs --faults."""
        name, connection = given.fault, shlex.quote(given.connection)
        for field in Fault.__struct_fields__[2:]:
            if getattr(given, field) is not None and field not in _FAULT_FIELDS.get(name, ()):
                raise web.HTTPBadRequest(text=f"the fault {name} takes no {field}")
        if name == "gap":
            return _outcome(
                await self._core.ask(SandboxRequest("gap", who.comp_id, given.connection, given.count or 1))
            )
        if name == "refuse":
            words = shlex.quote(given.text) if given.text else ""
            return await self.command(who, Command(f"stage refusal {connection} --count {given.count or 1} {words}"))
        if name == "race":
            return await self.command(who, Command(f"stage race {connection} {given.quantity or ''}"))
        if name == "parts":
            return await self.command(who, Command(f"stage parts {connection} {given.count or 2}"))
        if name == "clear":
            await self.command(who, Command(f"stage clear {connection}"))
        span_ms = _USUAL_MS.get(name, 0) if given.milliseconds is None else given.milliseconds
        try:
            kind = message_type(given.type or "")
        except VenueError as error:
            raise web.HTTPBadRequest(text=str(error)) from None
        terms = given.direction == "in", given.count or 1, kind, span_ms, given.text or ""
        refusal = (await self._ask_door(WireFault(given.connection, name, *terms))).refusal
        return _said(not refusal, refusal or f"{name} for {given.connection}")

    @route(ROUTES, "POST", "connections")
    async def add_connection(self, who: Session, given: NewConnection) -> Outcome:
        """Add a connection; the answer is its name. Needs --faults."""
        return _outcome(await self._core.ask(SandboxRequest("add", who.comp_id, given.comp_id, new=given)))

    @route(ROUTES, "POST", "reset")
    async def reset(self, who: Session, given: Reset) -> Outcome:
        """Close every FIX connection, wipe the journal, and go back to the market's first moment. Needs --faults."""
        return _outcome(await self._core.ask(SandboxRequest("reset", who.comp_id, count=int(given.keep_connections))))

    @route(ROUTES, "POST", "crash")
    async def crash(self, who: Session, given: Downtime) -> Outcome:
        """End the venue with no Logout, and start it again from its journal after a time. Needs --faults."""
        return _outcome(await self._core.ask(SandboxRequest("crash", who.comp_id, count=given.milliseconds)))

    async def _list(self, request: ListRequest) -> bytes:
        answer = await self._core.ask(replace(request, scope="") if request.scope.lower() == "all" else request)
        if answer.startswith(b'{"is_done"'):
            raise web.HTTPBadRequest(text=_outcome(answer).answer)
        return answer

    async def _ask_door(self, question: TrafficQuestion | WireFault) -> Answer:
        return msgspec.msgpack.decode(await self._core.ask(DoorRequest(question)), type=Answer)


def _outcome(answer: bytes) -> Outcome:
    said = msgspec.json.decode(answer)
    return _said(said["is_done"], said["text"])


def _said(is_done: bool, text: str) -> Outcome:
    return Outcome(is_done, text, is_done, text)

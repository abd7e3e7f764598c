"""The demo's order ticket: an ordinary member, which speaks FIX to the venue's public port."""

import asyncio
from typing import Annotated, Literal

from msgspec import Meta, Struct, structs

from venue.client import AsyncClient, ClientError, Message, Refused, Side, TimeInForce
from venue.client.options import EXAMPLE_PASSWORD
from venue.console.blotter import Blotter, Request
from venue.console.protocol import Told

COMP_ID = "ALFA2"  # the welcome text and `venue client` offer other connections
_WINDOW_S = 60
_MOST_WAITING = 8

Text = Annotated[str, Meta(max_length=64)]
Count = Annotated[int, Meta(ge=0, le=10**9)]
Way = Literal["buy", "sell"]


class _Action(Struct, frozen=True, forbid_unknown_fields=True, tag_field="action", tag=str.lower):
    pass


class Enter(_Action, frozen=True):
    symbol: Text
    side: Way
    quantity: Count
    price: Text = ""  # none is a market order
    lasting: Literal["DAY", "IOC", "FOK"] = "DAY"


class Cancel(_Action, frozen=True):
    order: Text


class Ask(_Action, frozen=True):
    symbol: Text
    quantity: Count


class Accept(_Action, frozen=True):
    response: Text
    side: Way


class Protect(_Action, frozen=True):
    symbol: Text
    limit: Count


Action = Enter | Cancel | Ask | Accept | Protect


class Desk:
    """It logs on at its first action, so until then the connection is free for a member's own engine."""

    def __init__(self, port: int) -> None:
        self._client = AsyncClient(COMP_ID, EXAMPLE_PASSWORD, port=port, timeout_s=4, on_raw=self._hear, inbox_size=1)
        self._blotter, self._is_in_use = Blotter(), False
        self._turn, self._waiting = asyncio.Lock(), 0

    async def view(self) -> dict[str, object]:
        if self._is_in_use and not self._client.connected and not self._waiting:
            await self.act(None)
        # As a list, since a browser would sort an object's keys by number.
        return structs.asdict(self._blotter) | {"orders": list(self._blotter.orders.values())}

    async def act(self, action: Action | None) -> Told:
        if self._waiting >= _MOST_WAITING:
            return Told(False, "Earlier requests are still waiting for the venue")
        self._waiting += 1
        try:
            async with self._turn:
                await self._log_on()
                return Told(True, await self._send(action) if action else "")
        except ClientError as error:
            return Told(False, str(error))
        finally:
            self._waiting -= 1

    def _hear(self, direction: str, raw: bytes) -> None:
        if direction == "in":
            self._blotter.note(Message.parse(raw))

    async def _log_on(self) -> None:
        """The market may have been reset meanwhile, so only what the venue now reports is kept."""
        if not self._client.connected:
            self._blotter, self._is_in_use = Blotter(), False
            await self._client.connect()
            await self._client.orders()
            self._is_in_use = True

    async def _send(self, action: Action) -> str:
        match action:
            case Enter(symbol, side, quantity, price, lasting):
                enter = self._client.buy if side == "buy" else self._client.sell
                report = await enter(quantity, symbol, price or None, time_in_force=TimeInForce[lasting])
                _require(report[150] != "8", report)
                return f"Order {report[37]} was accepted"
            case Cancel(order):
                return await self._cancel(order)
            case Ask(symbol, quantity):
                return await self._ask(symbol, quantity)
            case Accept(response, side):
                return await self._accept(response, side)
            case Protect(symbol, limit):
                report = await self._client.ask("UD", {55: symbol, 20010: _WINDOW_S, 20013: limit})
                _require(report[20001] == "Y", report)
                return f"Delta Protection trips above {limit} in {_WINDOW_S} s" if limit else "Delta Protection is off"

    async def _cancel(self, order_id: str) -> str:
        if (order := self._blotter.orders.get(order_id)) is None:
            raise Refused("The blotter has no such order")
        report = await self._client.cancel(
            Message([(11, order.client_id), (55, order.symbol), (54, Side[order.side.upper()])])
        )
        _require(report.type == "8", report)
        return f"Order {order_id} was cancelled"

    async def _ask(self, symbol: str, quantity: int) -> str:
        await self._close_request()
        # Noted first, since a response can come in the same read as the answer.
        request = self._blotter.request = Request(self._client.new_id(), symbol, quantity)
        try:
            answer = await self._client.ask("R", {131: request.id, 146: 1, 55: symbol, 38: quantity})
            _require(answer.type == "AI", answer)
        except ClientError:
            self._blotter.request = None
            raise
        return f"The members were asked for a price in {quantity} {symbol}"

    async def _accept(self, response: str, side: Way) -> str:
        if (request := self._blotter.request) is None:
            raise Refused("No request for quote is open")
        if not request.is_firm:
            answer = await self._client.ask("R", {131: request.id, 146: 1, 55: request.symbol, 537: 1})
            _require(answer.type == "AI", answer)
            request.is_firm = True
        fill = await self._client.ask("AJ", {117: response, 694: 1, 55: request.symbol, 54: Side[side.upper()]})
        _require(fill.type == "8", fill)
        await self._close_request()
        return f"{'Bought' if side == 'buy' else 'Sold'} {fill[32]} {request.symbol} at {fill[31]} by RFQ"

    async def _close_request(self) -> None:
        request, self._blotter.request = self._blotter.request, None
        if request:
            await self._client.send("Z", {131: request.id, 117: self._client.new_id(), 298: 4})


def _require(is_done: bool, answer: Message) -> None:
    if not is_done:
        raise Refused(answer.text)

"""Takes a request to the partition that it names, and serves those that the other consoles bring."""

from typing import TYPE_CHECKING

import msgspec
from aiohttp import web

from venue.console.api import ROUTES, Api
from venue.console.core import Core, NoAnswer
from venue.console.logins import Session
from venue.console.partitions import Relayed, Reply, Roll
from venue.console.protocol import NewConnection, Site, ViewRequest
from venue.console.routing import Route
from venue.market.textfile import suggest

if TYPE_CHECKING:
    from venue.console.relay import Relay

_VIEW = "view"
_ROUTES = {f"{one.verb} {one.path}": one for one in ROUTES}
_REFUSALS: dict[int, type[web.HTTPError]] = {400: web.HTTPBadRequest, 403: web.HTTPForbidden}


class Switchboard:
    """An empty partition is this one, or the whole market. Answers are JSON."""

    _relay: "Relay"

    def __init__(self, core: Core, site: Site) -> None:
        self._core, self._roll = core, Roll(site.partition) if site.partition else None
        self._api = Api(core, self._roll)
        if self._roll:
            from venue.console.relay import Relay

            self._relay = Relay(site.journal, self._roll, core, self._serve)

    async def look(self, who: Session, partition: str, look: ViewRequest) -> bytes:
        if self._is_here(partition):
            return await self._core.look(look)
        return await self._send(who, partition, _VIEW, look)

    async def call(self, who: Session, partition: str, route: Route, given: object) -> bytes:
        if self._is_here(partition):
            return msgspec.json.encode(await route.method(self._api, who, given))
        if isinstance(given, NewConnection):
            words = f"a password is not sent through NATS; add the connection at the console of partition {partition}"
            raise web.HTTPBadRequest(text=words)
        return await self._send(who, partition, f"{route.verb} {route.path}", given)

    async def close(self) -> None:
        if self._roll:
            await self._relay.close()

    def _is_here(self, partition: str) -> bool:
        if not partition:
            return True
        if self._roll is None:
            raise web.HTTPBadRequest(text="this market is not split, so a request names no partition")
        if partition not in (names := self._roll.names):
            if self._roll.find(self._roll.here) is None:
                raise NoAnswer("the venue has yet to say which partitions there are")
            raise web.HTTPBadRequest(text=f"there is no partition {partition[:20]}{suggest(partition[:20], names)}")
        return partition == self._roll.here

    async def _send(self, who: Session, partition: str, route: str, given: object) -> bytes:
        reply = await self._relay.ask(partition, Relayed(who.comp_id, who.operator, route, msgspec.json.encode(given)))
        if reply.status != 200:
            raise _REFUSALS.get(reply.status, web.HTTPServiceUnavailable)(text=reply.body.decode(errors="replace"))
        return reply.body

    async def _serve(self, request: Relayed) -> Reply:
        """Each partition has its own sessions file, and that says who may supervise it."""
        assert self._roll is not None, "only a partition is asked"
        if request.comp_id not in self._core.supervisors:
            return Reply(403, f"{request.comp_id} is not a supervisor on partition {self._roll.here}".encode())
        try:
            if request.route == _VIEW:
                return Reply(200, await self._core.look(msgspec.json.decode(request.given, type=ViewRequest)))
            if (route := _ROUTES.get(request.route)) is None:
                return Reply(400, f"partition {self._roll.here} has no route {request.route}".encode())
            who, given = (
                Session(request.comp_id, request.operator, 0, ""),
                msgspec.json.decode(request.given, type=route.given),
            )
            return Reply(200, await self.call(who, "", route, given))
        except web.HTTPError as error:
            return Reply(error.status, (error.text or "").encode())
        except NoAnswer as error:
            return Reply(503, f"partition {self._roll.here}: {error}".encode())

"""The console's routes, and the checks that every request passes."""

import asyncio
import ipaddress
import logging
import socket
from contextlib import suppress
from functools import partial
from pathlib import Path

import msgspec
from aiohttp import BasicAuth, web
from aiohttp.http import HttpProcessingError
from aiohttp.typedefs import Handler

from venue.console import metrics, routing
from venue.console.api import ROUTES
from venue.console.core import Core, NoAnswer
from venue.console.desk import COMP_ID, Action, Desk
from venue.console.history import Histories, Wanted
from venue.console.logins import SESSION_S, Attempt, Logins, Session
from venue.console.protocol import Readings, Setup, ViewRequest
from venue.console.switchboard import Switchboard
from venue.door import tls
from venue.door.packets import Kind
from venue.door.refusal import Refusal

_STATIC = Path(__file__).parent / "static"
_MOST_BODY_BYTES = 1 << 14
_MOST_KEY_LENGTH = 100
_API_PATHS = {one.path for one in ROUTES}
_PAGES_OWN = ("/api/login", "/api/logout", "/api/session")
_MONITORING = ("/health", "/metrics")
_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; "
    "img-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'",
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-store",
}


class Site:
    def __init__(self, core: Core, setup: Setup, port: int) -> None:
        self._core, self._logins = core, Logins(core.supervisors)
        self._names = {"localhost", setup.site.host.lower()}
        self.switchboard, self._has_tls = Switchboard(core, setup.site), setup.site.tls is not None
        self._partition = setup.site.partition
        self._histories = Histories(setup.data, is_split=bool(self._partition))
        self._desk = Desk(setup.fix_port) if setup.site.is_demo else None
        self._cookie = f"venue_{port}"  # browsers share cookies between the ports of a host

    def application(self) -> web.Application:
        application = web.Application(middlewares=[_as_json, self._guard], client_max_size=_MOST_BODY_BYTES)
        application.on_response_prepare.append(_add_headers)
        application.add_routes(
            [
                web.get("/", _page),
                web.static("/static", _STATIC),
                web.get("/health", self._health),
                web.get("/metrics", self._metrics),
                web.post("/api/login", self._log_in),
                web.post("/api/logout", self._log_out),
                web.get("/api/session", self._who),
                web.get("/api/view/{view:[a-z]{1,20}}", self._view),
                web.post("/history", self._history),
                web.get(routing.DESCRIPTION, self._describe),
                *(web.route(one.verb, one.path, partial(self._call, one)) for one in ROUTES),
            ]
        )
        if self._desk:
            application.router.add_get("/desk", partial(self._blotter, self._desk))
            application.router.add_post("/desk", partial(self._trade, self._desk))
        return application

    @web.middleware
    async def _guard(self, request: web.Request, handler: Handler) -> web.StreamResponse:
        if request.path not in _MONITORING and not self._is_own_host(request):
            raise web.HTTPForbidden(text="open the console by its address, as localhost, or as its --console-host")
        # A browser names the page's origin in every POST. A program names none, and has no cookie to be tricked with.
        origin = request.headers.get("Origin")
        is_suspect = origin is not None or (request.method == "POST" and request.path not in _API_PATHS)
        is_suspect |= request.method == "POST" and self._cookie in request.cookies
        if is_suspect and (origin or "").partition("://")[2] != request.host:
            raise web.HTTPForbidden(text="the request's Origin is not the console")
        try:
            return await handler(request)
        except NoAnswer as error:
            raise web.HTTPServiceUnavailable(text=str(error)) from None
        except (msgspec.DecodeError, UnicodeError) as error:
            raise web.HTTPBadRequest(text=f"the request's JSON is wrong: {error}") from None

    def _is_own_host(self, request: web.Request) -> bool:
        """Any other name could be a stranger's, pointed at this address so that their page counts as ours."""
        with suppress(ValueError):
            name = request.url.host or ""
            return name in self._names or bool(ipaddress.ip_address(name))
        return False

    def _session(self, request: web.Request) -> Session:
        session = self._logins.find(request.cookies.get(self._cookie, ""))
        if session is None:
            raise web.HTTPUnauthorized(text="log in first")
        return session

    async def _log_in(self, request: web.Request) -> web.Response:
        attempt = msgspec.json.decode(await request.read(), type=Attempt)
        try:
            token = await self._logins.open(request.remote or "", attempt)
        except Refusal as refusal:
            self._core.log(f"ConsoleLogin: refused from {request.remote}. {refusal}")
            raise web.HTTPUnauthorized(text=str(refusal)) from None
        self._core.log(f"ConsoleLogin: {attempt.operator.strip()} ({attempt.comp_id}) from {request.remote}")
        response = web.json_response({})
        response.set_cookie(
            self._cookie, token, max_age=SESSION_S, httponly=True, samesite="Strict", secure=self._has_tls
        )
        return response

    async def _log_out(self, request: web.Request) -> web.Response:
        self._logins.close(request.cookies.get(self._cookie, ""))
        response = web.json_response({})
        response.del_cookie(self._cookie)
        return response

    async def _who(self, request: web.Request) -> web.Response:
        session = self._session(request)
        desk = COMP_ID if self._desk else ""
        where = {"partition": self._partition} if self._partition else {}
        return web.json_response({"comp_id": session.comp_id, "operator": session.operator, "desk": desk, **where})

    async def _history(self, request: web.Request) -> web.Response:
        self._session(request)
        return routing.json_response(await self._histories.tell(msgspec.json.decode(await request.read(), type=Wanted)))

    async def _blotter(self, desk: Desk, request: web.Request) -> web.Response:
        self._session(request)
        return routing.json_response(await desk.view())

    async def _trade(self, desk: Desk, request: web.Request) -> web.Response:
        self._session(request)
        return routing.json_response(await desk.act(msgspec.json.decode(await request.read(), type=Action)))

    async def _view(self, request: web.Request) -> web.Response:
        who, partition = self._session(request), request.query.get(routing.PARTITION, "")
        look = ViewRequest(request.match_info["view"], request.query.get("key", "")[:_MOST_KEY_LENGTH])
        return web.Response(body=await self.switchboard.look(who, partition, look), content_type="application/json")

    async def _describe(self, request: web.Request) -> web.Response:
        await self._caller(request)
        return web.json_response(routing.describe(ROUTES))

    async def _call(self, route: routing.Route, request: web.Request) -> web.Response:
        who, partition = await self._caller(request), request.query.get(routing.PARTITION, "")
        answer = await self.switchboard.call(who, partition, route, await route.read(request))
        return web.Response(body=answer, content_type="application/json")

    async def _caller(self, request: web.Request) -> Session:
        if "Authorization" not in request.headers:
            return self._session(request)
        try:
            given = BasicAuth.decode(request.headers["Authorization"], encoding="utf-8")
        except ValueError:
            raise web.HTTPUnauthorized(text="give a supervisor's CompID and password as HTTP Basic") from None
        try:
            return await self._logins.basic(request.remote or "", given.login, given.password)
        except Refusal as refusal:
            self._core.log(f"ConsoleLogin: refused from {request.remote}. {refusal}")
            raise web.HTTPUnauthorized(text=str(refusal)) from None

    async def _health(self, _: web.Request) -> web.Response:
        await self._core.look(ViewRequest("readings"))
        return web.Response(text="ok\n")

    async def _metrics(self, _: web.Request) -> web.Response:
        readings = msgspec.json.decode(await self._core.look(ViewRequest("readings")), type=Readings)
        return web.Response(body=metrics.render(readings), headers={"Content-Type": "text/plain; version=0.0.4"})


@web.middleware
async def _as_json(request: web.Request, handler: Handler) -> web.StreamResponse:
    """A program gets its refusals as JSON, and is asked for a password. A page must not bring up that dialog."""
    try:
        return await handler(request)
    except web.HTTPError as error:
        if not request.path.startswith("/api/") or request.path in _PAGES_OWN or "Cookie" in request.headers:
            raise
        headers = (
            {"WWW-Authenticate": 'Basic realm="venue"'}
            if error.status == 401 and "Sec-Fetch-Dest" not in request.headers
            else {}
        )
        body = msgspec.json.encode(routing.Problem(False, error.text or ""))
        return web.Response(body=body, status=error.status, headers=headers, content_type="application/json")


async def _page(_: web.Request) -> web.FileResponse:
    return web.FileResponse(_STATIC / "index.html")


async def _add_headers(_: web.Request, response: web.StreamResponse) -> None:
    response.headers.update(_HEADERS)


async def serve(listener: socket.socket, link: socket.socket) -> None:
    # aiohttp would print a traceback, with the peer's own bytes, for each request that is not HTTP.
    logging.getLogger("aiohttp.server").addFilter(lambda record: not _is_peers_fault(record))
    _, core = await asyncio.get_running_loop().create_connection(Core, sock=link)
    setup = await core.setup
    site = Site(core, setup, listener.getsockname()[1])
    runner = web.AppRunner(site.application(), access_log=None, shutdown_timeout=0.1)
    await runner.setup()
    await web.SockSite(runner, listener, ssl_context=tls.context(setup.site.tls) if setup.site.tls else None).start()
    while not core.ended.is_set():
        core.send(Kind.READY)
        with suppress(TimeoutError):
            await asyncio.wait_for(core.ended.wait(), 1)
    await runner.cleanup()
    await site.switchboard.close()


def _is_peers_fault(record: logging.LogRecord) -> bool:
    return isinstance(record.exc_info and record.exc_info[1], HttpProcessingError | ConnectionError)

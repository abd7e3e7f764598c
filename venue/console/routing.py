"""Serves the API's typed methods over HTTP, and describes them in OpenAPI."""

from collections.abc import Awaitable, Callable
from importlib.metadata import version
from typing import Any, NamedTuple, TypeVar, get_args

import msgspec
from aiohttp import web

Method = TypeVar("Method", bound=Callable[..., Awaitable[object]])
DESCRIPTION = "/api/openapi.json"
PARTITION = "partition"
_WHICH_PARTITION = {
    "name": PARTITION,
    "in": "query",
    "required": False,
    "description": "In a split market, the partition that is to answer. The default is this console's own",
    "schema": {"type": "string"},
}
_REFUSALS = {
    "400": "The request is malformed, or names something that does not exist",
    "401": "It needs a supervisor's CompID and password",
    "403": "It comes from another site's page, asks for another host, or is not by that partition's supervisor",
    "503": "The venue, or that partition, does not answer",
}


class Problem(msgspec.Struct):
    ok: bool
    answer: str


class Route(NamedTuple):
    verb: str
    path: str
    method: Callable[..., Awaitable[object]]
    given: Any  # the query of a GET, or the body of a POST
    answer: Any

    async def read(self, request: web.Request) -> object:
        query = {name: value for name, value in request.query.items() if name != PARTITION}
        try:
            if self.verb == "GET":
                return msgspec.convert(query, self.given, strict=False)
            body = await request.read() or b"{}"
            given = msgspec.json.decode(body, type=self.given)
            if PARTITION in msgspec.json.decode(body, type=dict[str, msgspec.Raw]):  # it would act on the wrong one
                raise web.HTTPBadRequest(text=f"name the partition in the URL, as ?{PARTITION}=NAME")
            return given
        except msgspec.ValidationError as error:
            part = "query" if self.verb == "GET" else "JSON"
            raise web.HTTPBadRequest(text=f"the request's {part} is wrong: {error}{self._choices(error)}") from None

    def _choices(self, error: Exception) -> str:
        for name, kind in self.given.__annotations__.items():
            if str(error).startswith("Invalid enum") and str(error).endswith(f"`$.{name}`"):
                choices = [word for one in get_args(kind) for word in get_args(one) or [one] if isinstance(word, str)]
                return f"; it is one of {', '.join(choices)}"
        return ""


def json_response(answer: object) -> web.Response:
    return web.Response(body=msgspec.json.encode(answer), content_type="application/json")


def route(table: list[Route], verb: str, name: str) -> Callable[[Method], Method]:
    def declare(method: Method) -> Method:
        *_, given, answer = method.__annotations__.values()
        table.append(Route(verb, f"/api/{name}", method, given, answer))
        return method

    return declare


def describe(routes: list[Route]) -> dict[str, object]:
    kinds = [Problem, *(kind for one in routes for kind in (one.given, one.answer))]
    (problem, *schemas), components = msgspec.json.schema_components(kinds, ref_template="#/components/schemas/{name}")
    refusals = {status: {"description": words, **_json(problem)} for status, words in _REFUSALS.items()}
    itself = {
        "operationId": "openapi",
        "responses": {"200": {"description": "This description", **_json({})}, **refusals},
    }
    paths: dict[str, dict[str, object]] = {DESCRIPTION: {"get": itself}}
    for one, given, answer in zip(routes, schemas[::2], schemas[1::2], strict=True):
        responses = {"200": {"description": "The answer", **_json(answer)}, **refusals}
        operation = {"operationId": one.method.__name__, "summary": one.method.__doc__, "responses": responses}
        query = components[one.given.__name__]
        parameters = [
            {"name": name, "in": "query", "required": name in query["required"], "schema": schema}
            for name, schema in query["properties"].items()
        ]
        more: dict[str, object] = {"parameters": [*parameters, _WHICH_PARTITION]}
        if one.verb != "GET":
            more = {"parameters": [_WHICH_PARTITION], "requestBody": _json(given)}
        paths.setdefault(one.path, {})[one.verb.lower()] = operation | more
    return {
        "openapi": "3.1.0",
        "info": {"title": "Venue", "version": version("derivatives-venue")},
        "security": [{"supervisor": []}],
        "paths": paths,
        "components": {"schemas": components, "securitySchemes": {"supervisor": {"type": "http", "scheme": "basic"}}},
    }


def _json(schema: object) -> dict[str, object]:
    return {"content": {"application/json": {"schema": schema}}}

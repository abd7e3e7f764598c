"""Calls the venue's HTTP API."""

import base64
import http.client
import json
import ssl
from collections.abc import Mapping
from contextlib import closing
from typing import Any
from urllib.parse import urlencode, urlsplit

from venue.client.errors import Disconnected, Refused
from venue.errors import VenueError


class Http:
    def __init__(
        self, url: str, comp_id: str, password: str, tls: ssl.SSLContext | None = None, timeout_s: float = 60
    ) -> None:
        self._url, self._tls, self._timeout_s = url, tls, timeout_s
        self._headers = {"Authorization": f"Basic {base64.b64encode(f'{comp_id}:{password}'.encode()).decode()}"}
        if not url.startswith(("http://", "https://")):
            raise VenueError(f"{url!r} is not an address like http://127.0.0.1:9880")

    def get(self, route: str, **query: object) -> Any:
        given = {name: value for name, value in query.items() if value not in (None, "")}
        return self._call("GET", f"{route}?{urlencode(given)}", None)

    def post(self, route: str, body: Mapping[str, object] | None = None) -> str:
        """Returns the answer, or raises Refused."""
        outcome = self._call("POST", route, json.dumps(body or {}, default=str))
        if not outcome["ok"]:
            raise Refused(outcome["answer"])
        return str(outcome["answer"])

    def _call(self, verb: str, route: str, body: str | None) -> Any:
        parts = urlsplit(self._url)
        try:
            connection = (
                http.client.HTTPSConnection(parts.netloc, timeout=self._timeout_s, context=self._tls)
                if parts.scheme == "https"
                else http.client.HTTPConnection(parts.netloc, timeout=self._timeout_s)
            )
            with closing(connection):
                connection.request(verb, f"/api/{route}", body, self._headers)
                response = connection.getresponse()
                answer = json.load(response)
        except (OSError, ValueError, http.client.HTTPException) as error:
            cause = (
                "nothing listens there; is the venue running, with its console?"
                if isinstance(error, ConnectionRefusedError)
                else error
            )
            raise Disconnected(f"no answer from the API at {self._url}: {cause}") from None
        if response.status != 200:
            raise Refused(answer["answer"])
        return answer

"""The core's answers to the HTTP API's questions, but for commands."""

import logging
from collections.abc import Callable

import msgspec

from venue.console import lists
from venue.console.protocol import DoorRequest, ListRequest, SandboxRequest
from venue.door.questions import Answer, Forget, TrafficQuestion, WireFault
from venue.engine.terms.refusal import Refusal
from venue.gateway.gateway import Gateway
from venue.market.textfile import suggest
from venue.market.units import NEVER
from venue.server.door_link import DoorLink
from venue.server.sandbox import Crash, Sandbox

log = logging.getLogger(__name__)


class ApiRequests:
    def __init__(self, gateway: Gateway, door: DoorLink, sandbox: Sandbox) -> None:
        self._gateway, self._door, self._sandbox = gateway, door, sandbox
        self.crash: Crash | None = None  # due once its answer has gone

    @property
    def is_waiting_for_door(self) -> bool:
        return self._door.is_awaited

    def answer(self, request: ListRequest | DoorRequest | SandboxRequest, reply: Callable[[bytes], None]) -> None:
        """A reply is MessagePack for the door's questions, and JSON for the others."""
        try:
            if isinstance(request, ListRequest):
                reply(msgspec.json.encode(lists.build(self._gateway.adapter, request)))
            elif isinstance(request, DoorRequest):
                if isinstance(request.question, WireFault):
                    self._check(request.question.connection)
                    log.info("a fault on purpose: %s, for %s", request.question.name, request.question.connection)
                self._door.ask(request.question, reply)
            else:
                done = msgspec.json.encode({"is_done": True, "text": self._act(request)})
                # The door answers once it has taken in all that this did, so a member can then log on.
                nothing = TrafficQuestion(request.connection, NEVER)
                self._door.ask(Forget() if request.what == "reset" else nothing, lambda _: reply(done))
        except Refusal as refusal:
            if isinstance(request, DoorRequest):
                reply(msgspec.msgpack.encode(Answer(str(refusal))))
            else:
                reply(msgspec.json.encode({"is_done": False, "text": str(refusal)}))

    def _check(self, connection: str) -> None:
        self._sandbox.check_allowed()
        if connection not in (known := self._gateway.adapter.peers.by_comp_id):
            raise Refusal("UnknownConnection", f"there is no connection {connection}{suggest(connection, known)}")

    def _act(self, request: SandboxRequest) -> str:
        self._sandbox.check_allowed()
        log.info("%s through the API: %s %s", request.supervisor, request.what, request.connection)
        if request.what == "reset":
            return self._sandbox.reset(keeps_added=bool(request.count))
        if request.new is not None:
            return self._sandbox.add_connection(request.new, request.supervisor)
        if request.what == "gap":
            self._check(request.connection)
            return self._sandbox.skip_numbers(request.connection, request.count)
        self.crash = Crash(request.count / 1000)
        return "the venue is about to crash, and will start again"

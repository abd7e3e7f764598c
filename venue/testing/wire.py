"""One message as it crossed the wire."""

from collections.abc import Mapping
from typing import Any

from venue.client import Message
from venue.client.traffic import describe


class WireMessage:
    """`direction` is `in` from the member, or `out` from the venue. `note` says why it was refused or altered."""

    def __init__(self, recorded: Mapping[str, Any]) -> None:
        self.connection: str = recorded["connection"]
        self.direction: str = recorded["direction"]
        self.note: str = recorded["note"]
        self.message = Message((field["tag"], field["value"]) for field in recorded["fields"])
        self._recorded = recorded

    def __repr__(self) -> str:
        return describe(self._recorded)

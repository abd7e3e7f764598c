"""What was asked of the venue, read from the text that asked for it."""

import shlex
from functools import lru_cache
from typing import Final, NamedTuple

from scripts.simulation.market_setup import CONNECTIONS, SUPERVISOR
from scripts.simulation.readers.fields import Fields, message_type, read_entries, read_fields
from venue.journal.records import ConsoleCommand, Entry, LoggedOff, Messages
from venue.market.connections import Connection, trader_name

DISCONNECTION: Final = "disconnection"
COMMAND_LINE: Final = "UA"
_BY_COMP_ID: Final = {one.comp_id: one for one in CONNECTIONS}
_FIELDS_ARE_READ: Final = ("q", "Z", "UD", "R", "S")
_NARROWINGS: Final = frozenset(["1", "54", "131", "453", "1461"])


class Request(NamedTuple):
    kind: str  # a MsgType, or DISCONNECTION; empty for the passing of time
    sender: Connection
    fields: Fields
    words: tuple[str, ...] = ("",)  # of a command line

    @property
    def trader(self) -> str:
        return trader_name(self.sender.member, self.sender.trader)

    def cancels_all_orders(self) -> bool:
        return self.kind == "q" and self.fields["530"] == "7" and _NARROWINGS.isdisjoint(self.fields)

    def cancels_all_quotes(self) -> bool:
        return self.kind == "Z" and self.fields.get("298") == "4" and _NARROWINGS.isdisjoint(self.fields)


NOBODYS: Final = Request("", SUPERVISOR, {})


def read_request(entry: Entry | None, cause: str) -> Request:
    """`cause` is the part of the entry that the venue is carrying out."""
    if isinstance(entry, Messages) and cause.startswith("35="):
        return _read_message(entry.comp_id, cause)
    if isinstance(entry, ConsoleCommand) and cause.startswith("console:"):
        return Request(COMMAND_LINE, _BY_COMP_ID[entry.comp_id], {}, _words(entry.line))
    if isinstance(entry, LoggedOff) and cause.startswith(DISCONNECTION):
        return Request(DISCONNECTION, _BY_COMP_ID[entry.comp_id], {})
    return NOBODYS


@lru_cache(maxsize=1)  # each checker asks in turn
def _read_message(comp_id: str, text: str) -> Request:
    kind, sender = message_type(text), _BY_COMP_ID[comp_id]
    if kind == COMMAND_LINE:
        return Request(kind, sender, {}, _words(read_fields(text).get("58", "")))
    if kind == "DH":  # as the command line that does the same
        parties = {party["452"]: party["448"] for party in read_entries(text, "448")}
        verb = "reinstate" if read_fields(text)["2329"] == "2" else "kill"
        return Request(COMMAND_LINE, sender, {}, (verb, *[parties[role] for role in ("1", "12") if role in parties]))
    return Request(kind, sender, read_fields(text) if kind in _FIELDS_ARE_READ else {})


def _words(line: str) -> tuple[str, ...]:
    return tuple(shlex.split(line)) or ("",)

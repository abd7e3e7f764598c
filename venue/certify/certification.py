"""What a step works with: the member's FIX as the relay saw it, and the venue's own supervisor and traders."""

import time
from collections.abc import Callable, Mapping
from contextlib import suppress
from decimal import Decimal, InvalidOperation

from attrs import define, field

from venue.certify.relay import Relay, RelayedMessage
from venue.client import Client, Message, Refused
from venue.client.http import Http
from venue.testing.process import VenueProcess

SYMBOL = "FIBXF7"
MEMBERS = {"BETA1": "BETA", "GAMA1": "GAMA"}
_NUMERIC_TAGS = (7, 14, 32, 34, 38, 44, 99, 151)
_DEFAULTS = {59: "0", 43: "N", 141: "N"}

Wanted = Mapping[int, object]
Announce = Callable[[dict[str, object]], None]


class Failed(Exception):
    """The member did not do what the step needs."""


def differences(message: Message, wanted: Wanted) -> list[str]:
    return [
        f"tag {tag} is {message.get(tag, 'missing')}, not {value}"
        for tag, value in wanted.items()
        if not _same(tag, message.get(tag, _DEFAULTS.get(tag, "")), str(value))
    ]


def _same(tag: int, found: str, wanted: str) -> bool:
    try:
        return Decimal(found) == Decimal(wanted) if tag in _NUMERIC_TAGS else found == wanted
    except InvalidOperation:
        return False


@define
class Certification:
    relay: Relay
    supervisor: Client
    seller: Client
    buyer: Client
    timeout_s: float
    announce: Announce
    venue: VenueProcess
    step: str = ""
    member: str = ""
    connection: str = ""
    since: int = 0  # where the record stood at the latest instruction or event: answers are sought from there
    order: Message = field(factory=lambda: Message(()))  # the answer to the member's latest request

    def mark(self) -> None:
        self.since = len(self.relay.record)

    def instruct(self, action: str, text: str, **details: object) -> None:
        self.mark()
        delivered = (seen.message for seen in reversed(self.relay.record) if not (seen.from_member or seen.lost))
        after = next((int(message[34]) for message in delivered if message.get(43) != "Y"), 0)
        self.announce({"event": "do", "step": self.step, "action": action, "text": text, "after": after, **details})

    def wait(self, subject: str, matches: Callable[[RelayedMessage], object]) -> Message:
        deadline_s, position = time.monotonic() + self.timeout_s, self.since
        while True:
            for seen in self.relay.record[position:]:
                if matches(seen):
                    return seen.message
            position = len(self.relay.record)
            if (left_s := deadline_s - time.monotonic()) <= 0:
                raise Failed(f"waited {self.timeout_s:g} s for {subject}")
            self.relay.pump(left_s)

    def from_member(self, subject: str, wanted: Wanted) -> Message:
        return self.wait(subject, lambda seen: seen.from_member and not differences(seen.message, wanted))

    def from_venue(self, subject: str, wanted: Wanted) -> Message:
        return self.wait(subject, lambda seen: not seen.from_member and not differences(seen.message, wanted))

    def fault(self, name: str, **terms: object) -> None:
        """For the member's connection."""
        api = Http(self.venue.console_url, self.supervisor.comp_id, self.supervisor.password)
        api.post("faults", {"connection": self.connection, "fault": name} | terms)

    def crash(self) -> None:
        self.venue.crash()
        self.relay.cut()
        self.venue.start()
        for client in (self.supervisor, self.seller, self.buyer):
            client.drop()
            client.connect()

    def tidy(self, after_failure: bool) -> None:
        """Leave an empty book in continuous trading, so that no step depends on the one before."""
        self.relay.lose_next = None
        self.seller.cancel_all()
        self.buyer.cancel_all()
        if after_failure and self.member:
            self.fault("clear")
            for line in (f"kill {self.member}", f"reinstate {self.member}", f"auction end {SYMBOL}"):
                with suppress(Refused):  # already killed, or in no auction
                    self.supervisor.command(line)
        self.relay.pump(0)

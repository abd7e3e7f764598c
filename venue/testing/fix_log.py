"""Plays the orders and quotes in a log of FIX messages."""

import re
from collections.abc import Callable, Iterator
from pathlib import Path

from venue.client import Client, Message
from venue.errors import VenueError
from venue.fix import messages
from venue.market.textfile import read_text

_MESSAGE = re.compile(r"8=FIXT?\.\d\.\d([\x01|]).*?\1(?:10=[^\x01|]*\1)")
_PLAYED = frozenset(["D", "F", "G", "q", "S", "i", "Z", "UD"])
_ENVELOPE = messages.tags(messages.HEADER) | messages.tags(messages.TRAILER)
_REFUSALS = {"3": {}, "j": {}, "9": {}, "8": {150: "8"}, "AI": {297: "5"}, "b": {297: "5"}, "UE": {20001: "N"}}
_MOST_UNANSWERED = 500


def is_fix_log(path: Path) -> bool:
    return bool(_MESSAGE.search(read_text(path, may_be_windows=True)))


def play(path: Path, connection_for: Callable[[str], Client]) -> list[str]:
    """In the log's order, whoever sent each. Returns why any were refused."""
    refusals: list[str] = []
    latest: Client | None = None
    for count, message in enumerate(_requests(path)):
        client = connection_for(message.get(49, ""))
        if latest is not None and (client is not latest or count % _MOST_UNANSWERED == 0):
            refusals += _refusals(latest)
        client.send(message.type, [pair for pair in message.pairs if pair[0] not in _ENVELOPE])
        latest = client
    if latest is None:
        raise VenueError(f"{path} holds no order, cancel, amendment or quote")
    return refusals + _refusals(latest)


def _requests(path: Path) -> Iterator[Message]:
    """A resend, and a response to a request for quote, are left out."""
    for found in _MESSAGE.finditer(read_text(path, may_be_windows=True)):
        fields = (field.partition("=") for field in found[0].split(found[1]))
        message = Message((int(tag), value) for tag, _, value in fields if tag.isdecimal())
        if message.get(35) in _PLAYED and message.get(43) != "Y" and 131 not in message:
            yield message


def _refusals(client: Client) -> list[str]:
    client.sync()
    return [one.text for one in client.poll() if one.type in _REFUSALS and _REFUSALS[one.type].items() <= one.items()]

"""A message of the API's traffic, as lines to read."""

from collections.abc import Mapping
from typing import Any

from venue.text import printable

_ENVELOPE = frozenset({8, 9, 10, 35, 49, 52, 56})


def describe(message: Mapping[str, Any], is_raw: bool = False) -> str:
    arrow = "->" if message["direction"] == "in" else "<-"
    named = [
        f"{field['name']}({field['tag']})={field['value']}{f' [{meaning}]' if (meaning := field['meaning']) else ''}"
        for field in message["fields"]
        if field["tag"] not in _ENVELOPE or message["type"] == "A"
    ]
    body = (
        message["message"]
        if is_raw or not message["type"]
        else f"{message['name'] or message['type']}  {' '.join(named)}"
    )
    line = printable(f"{message['time'][11:23]} {message['connection'] or '?'} {arrow} {body}")
    return f"{line}\n    ! {printable(message['note'])}" if message["note"] else line

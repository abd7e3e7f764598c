"""A type of message as a person gives it: its MsgType, or its name."""

import difflib
import re

from venue.errors import VenueError
from venue.fix import messages


def message_type(text: str) -> str:
    """Any short code passes, since a member may send a type that the venue does not read."""
    known = {message.name: kind for kind, message in (messages.APPLICATION | messages.SESSION).items()}
    if re.fullmatch("[0-9A-Za-z]{0,2}", text):
        return text
    for name, kind in known.items():
        if name.lower() == text.lower():
            return kind
    meant = "".join(f"; did you mean {name}?" for name in difflib.get_close_matches(text, known, 1, 0.4))
    raise VenueError(f"type: {text!r} is neither a MsgType nor the name of a message{meant}")

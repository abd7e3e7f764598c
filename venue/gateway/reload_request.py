"""The gateway reads no files, so it leaves `reload` to the server, which journals the answer."""

from typing import NamedTuple


class ReloadAsked(Exception):
    """Raised by the command in place of an answer."""

    def __init__(self, is_preview: bool) -> None:
        self.is_preview = is_preview


class ReloadRequest(NamedTuple):
    is_preview: bool
    comp_id: str
    sender: str  # with the operator's name, at the console
    client_id: str = ""  # empty from the console
    route: str = ""

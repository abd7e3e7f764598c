"""What QuickFIX calls as it runs the sessions."""

import operator
from typing import Any

import _quickfix
import quickfix

from venue.server.fix_session import FixSession


class Callbacks(quickfix.Application):  # type: ignore[misc]
    """A message is valid only during its callback, and an exception here ends the process."""

    toApp = staticmethod(operator.is_)  # nothing to do, and a builtin does it without a Python frame

    def __init__(self) -> None:
        super().__init__()
        self.by_session_id: dict[str, FixSession] = {}
        self.received: list[str] = []
        self.sessions_to_poll: dict[str, FixSession] = {}

    def fromApp(self, message: Any, _: Any) -> None:
        self.received.append(_quickfix.Message_toString(message))

    def fromAdmin(self, message: Any, session_id: Any) -> None:
        self._mark_for_poll(session_id).before_session_message(message)

    def toAdmin(self, message: Any, session_id: Any) -> None:
        self._mark_for_poll(session_id).before_sending_session_message(message)

    def onLogout(self, session_id: Any) -> None:
        self._mark_for_poll(session_id)

    def onLogon(self, _: Any) -> None:
        pass

    def onCreate(self, _: Any) -> None:
        pass

    def _mark_for_poll(self, session_id: Any) -> FixSession:
        session = self.by_session_id[session_id.toString()]
        self.sessions_to_poll[session.comp_id] = session
        return session

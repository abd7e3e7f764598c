"""Logs out the sessions whose hours are over, and starts those whose period is over again at 1."""

import logging
import time

from venue.journal.records import Tick
from venue.server.acceptor import Acceptor
from venue.server.connections import Connections

log = logging.getLogger(__name__)

_NEVER = 1 << 63


def end_sessions(acceptor: Acceptor, connections: Connections) -> int:
    """Returns the wall time at which to call it again."""
    now = time.time_ns()
    sessions = [session for session in acceptor.sessions.values() if session.settings.schedule]
    for session in sessions:
        is_over = session.has_outlived_schedule(now)
        if is_over or not session.settings.is_open(now):
            connections.log_out(session, "SessionClosed: the session's hours have ended", resets=is_over)
        if is_over and session.has_outlived_schedule(now):
            session.reset()
            connections.record_for(session, Tick())
        if is_over:
            log.info("%s starts again at sequence number 1, by its schedule", session.comp_id)
    ends = [schedule.next_end(now) for session in sessions for schedule in session.settings.schedules]
    return min(ends, default=_NEVER)

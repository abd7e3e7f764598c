"""What each connection has sent and the core has not yet handled. They take turns, so a flood delays only itself."""

import re
from collections import deque
from typing import Final

from venue.fix.wire import SESSION_TYPES

_SESSION_MESSAGE: Final = re.compile(rb"[^\x01]*\x01[^\x01]*\x0135=[%b]\x01" % "".join(sorted(SESSION_TYPES)).encode())


class Backlog:
    """The door stops reading a connection that has too much here, which bounds it."""

    def __init__(self, share_bytes: int) -> None:
        self._share_bytes = share_bytes
        self.queues: dict[int, deque[bytes]] = {}  # by connection number; the one whose turn is next comes first

    def add(self, number: int, messages: bytes) -> None:
        if number not in self.queues:
            self.queues[number] = deque()
        self.queues[number].append(messages)

    def take(self, number: int) -> bytes:
        """One share: a session message, or a run of application messages, since each step has a fixed cost."""
        queue = self.queues[number]
        share = queue.popleft()
        if queue and not _SESSION_MESSAGE.match(share):
            while queue and len(share) + len(queue[0]) <= self._share_bytes and not _SESSION_MESSAGE.match(queue[0]):
                share += queue.popleft()
        return share

    def end_turn(self, number: int) -> bool:
        """It goes behind the others, those that came meanwhile included. Returns whether it has more waiting."""
        queue = self.queues.pop(number, None)
        if queue:
            self.queues[number] = queue
        return bool(queue)

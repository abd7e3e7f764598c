"""Forks a child that shares the venue's memory as it is, and nothing else."""

import ctypes
import logging
import os
import signal
from collections.abc import Callable

log = logging.getLogger(__name__)

_PR_SET_PDEATHSIG = 1
_prctl = ctypes.CDLL(None).prctl


def fork(job: str, work: Callable[[], object], kept_descriptor: int) -> int:
    """Returns the child's process ID. It exits with 0 if the work returned, and dies with the venue."""
    venue = os.getpid()
    if child := os.fork():
        return child
    try:
        die_with_parent()
        # These may be sent to the whole group, and the venue ends its children.
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        # The port, the journal and the data folder's lock must end with the venue.
        os.closerange(3, kept_descriptor)
        os.closerange(kept_descriptor + 1, os.sysconf("SC_OPEN_MAX"))
        if os.getppid() == venue:
            _result = work()  # held until the exit, since freeing it would copy every page that it is on
            os._exit(0)
    except BaseException as error:
        log.warning("%s failed: %s", job, error)
    os._exit(1)


def die_with_parent() -> None:
    _prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def kill(child: int) -> None:
    os.kill(child, signal.SIGKILL)
    os.waitpid(child, 0)

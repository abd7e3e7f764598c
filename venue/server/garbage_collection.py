"""Keeps the garbage collector's pauses short by never letting it walk the whole market.

Orders are freed by reference counting as they leave. So only new objects are searched for cycles, between turns, and
the survivors are set aside. Delisted contracts do form cycles; they wait for the full collection at the change of day.
"""

import gc

_NEW_OBJECTS = 5000


def take_over() -> None:
    gc.disable()
    gc.freeze()


def collect_new() -> None:
    if gc.get_count()[0] > _NEW_OBJECTS:
        gc.collect(0)


def collect_recent() -> None:
    """All that was made since the start or the last `collect_all`."""
    gc.collect()


def collect_all() -> None:
    gc.unfreeze()
    gc.collect()
    gc.freeze()

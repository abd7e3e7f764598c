"""Chooses where the journal lives, and keeps one data folder to one of the two places."""

import importlib.util
from pathlib import Path

from venue.errors import VenueError
from venue.journal.durable import sync_names
from venue.journal.files import FileStore, segments
from venue.journal.store import Store


def open_store(data: Path, url: str | None, takeover_s: float, will_remove: bool = False) -> Store:
    marker = data / "journal-is-in-nats"
    if url is None:
        if marker.exists():
            raise VenueError(f"the journal of {data} is in NATS; give --journal, or a new data folder")
        return FileStore(data)
    if segments(data):
        raise VenueError(f"{data} holds a journal in files, which --journal would leave behind; give a new data folder")
    require_nats()
    from venue.journal.replicated import ReplicatedStore

    store = ReplicatedStore(url, takeover_s, not marker.exists(), will_remove)
    marker.touch()
    sync_names(data)
    return store


def require_nats() -> None:
    if importlib.util.find_spec("nats") is None:
        raise VenueError("a journal in NATS needs the nats-py package; install the venue with its `nats` extra")

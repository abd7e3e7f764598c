"""Chooses where the journal lives, and keeps one data folder to one of the two places."""

import importlib.util
from contextlib import closing
from pathlib import Path

from venue.errors import VenueError
from venue.journal.durable import sync_names
from venue.journal.files import FileStore, segments
from venue.journal.letters import CONTROL
from venue.journal.store import Store
from venue.server.data_folder import OF_PARTITIONS
from venue.split.streams import url_of

IN_NATS = "journal-is-in-nats"


def open_store(data: Path, url: str | None, takeover_s: float, will_remove: bool = False, partition: str = "") -> Store:
    marker = data / IN_NATS
    if (data / OF_PARTITIONS).exists():
        raise VenueError(f"{data} holds a split market, which one venue cannot run; give another data folder")
    if url is None:
        if marker.exists():
            raise VenueError(f"the journal of {data} is in NATS; give --journal, or a new data folder")
        return FileStore(data)
    if segments(data):
        raise VenueError(f"{data} holds a journal in files, which --journal would leave behind; give a new data folder")
    require_nats()
    from venue.journal.replicated import ReplicatedStore

    if not marker.exists():
        _check_split_or_whole(url, partition)
    store = ReplicatedStore(url_of(url, partition) if partition else url, takeover_s, not marker.exists(), will_remove)
    marker.touch()
    sync_names(data)
    return store


def _check_split_or_whole(url: str, partition: str) -> None:
    """Either slip would start an empty market beside the real one."""
    from venue.journal.stream import Stream

    with closing(Stream(url)) as whole, closing(Stream(url_of(url, CONTROL))) as control:
        if partition and whole.exists() and not control.exists():
            raise VenueError(f"{whole.label} holds a market that is not split; use `venue split`, or another name")
        if not partition and control.exists():
            raise VenueError(f"the market at {whole.label} is split; give --partition")


def require_nats() -> None:
    if importlib.util.find_spec("nats") is None:
        raise VenueError("a journal in NATS needs the nats-py package; install the venue with its `nats` extra")

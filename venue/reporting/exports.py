"""Copies journals from NATS into folders. It needs the `nats` extra."""

import json
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any

from venue.errors import VenueError
from venue.journal import archive
from venue.journal.files import segment_path, segments
from venue.journal.letters import CONTROL
from venue.journal.replicated import oldest_snapshot
from venue.journal.stream import Stream
from venue.journal.stream_segments import Span, StreamSegments
from venue.market.partitions import is_name
from venue.market.textfile import suggest
from venue.reporting import coverage
from venue.reporting.journals import BEFORE_THE_SPLIT
from venue.reporting.reader import opening_state
from venue.server import data_folder
from venue.server.state_machine import StateMachine
from venue.split.streams import url_of


class _MarketStream(Stream):
    """The one with the market's own name, which a market that began split does not have."""

    def parts(self) -> list[str]:
        """What follows the market's name in the names of other streams."""
        names: list[str] = []
        while page := self._page(len(names))["streams"]:
            if page[-1] in names:  # past the end, some servers repeat the last page
                break
            names += page
        start = url_of(self.name, "")
        return [name.removeprefix(start) for name in names if name.startswith(start)]

    def _page(self, offset: int) -> Any:
        return self._persist(lambda: self._request("$JS.API.STREAM.NAMES", json.dumps({"offset": offset}).encode()))


def export(url: str, data: Path, partition: str, archives: Path | None) -> Iterator[str]:
    """Yields what to tell the operator. A split market gets a folder in `data` for each journal."""
    with data_folder.locked(data), closing(_MarketStream(url)) as whole:
        with closing(Stream(url_of(url, CONTROL))) as control:
            is_split = control.exists()
        if not (is_split or whole.exists()):
            raise VenueError(f"there is no {whole.label}")
        if partition and not is_split:
            raise VenueError(f"the market at {whole.label} is not split; leave out --partition")
        _check_empty(data)
        if not is_split:
            yield from _copy(whole, data, archives)
            return
        known = [name for name in sorted(whole.parts()) if is_name(name) and _is_journal_of(url, name)]
        if partition and partition not in known:
            raise VenueError(f"the market at {whole.label} has no partition {partition}{suggest(partition, known)}")
        urls = {name: url_of(url, name) for name in known if partition in ("", name)}
        urls |= {BEFORE_THE_SPLIT: url} if not partition and whole.exists() else {}
        own_archives = {name: _archive_of(archives, name, is_alone=bool(partition)) for name in urls}
        for name in urls:
            _check_empty(data / name)
        if archives and not any(own_archives.values()):
            raise VenueError(f"--archive {archives} must hold each partition's archive in a folder of that name")
        (data / data_folder.OF_PARTITIONS).touch()
        for name, own_url in urls.items():
            with data_folder.locked(data / name), closing(Stream(own_url)) as stream:
                yield from _copy(stream, data / name, own_archives[name], name)
        latest = (opening_state(segments(data / name)[-1]) for name in known if not partition)
        for name in sorted({name for state in latest for name in coverage.partitions_of(state)} - set(known)):
            yield f"{coverage.INCOMPLETE}partition {name} has no journal in NATS; it may never have been started"


def _is_journal_of(url: str, name: str) -> bool:
    """Another market's name could begin with this one's."""
    with closing(Stream(url_of(url, name))) as stream:
        if (snapshot := oldest_snapshot(stream)) is None:
            return False
    placement = StateMachine(snapshot).state.ledger.placement
    return placement is not None and placement.name == name


def _archive_of(archives: Path | None, name: str, is_alone: bool) -> Path | None:
    """The folder itself is the archive of the one partition that is asked for, or else of the unsplit market."""
    if archives is None:
        return None
    if (archives / name).is_dir():
        return archives / name
    return archives if is_alone or (name == BEFORE_THE_SPLIT and segments(archives)) else None


def _check_empty(data: Path) -> None:
    if segments(data):
        raise VenueError(f"{data} already holds a journal")


def _copy(stream: Stream, data: Path, own_archive: Path | None, name: str = "") -> Iterator[str]:
    source = StreamSegments(stream)
    try:
        for number, span in source.numbered(own_archive) if own_archive else _numbered_alone(source, stream, name):
            archive.store(segment_path(data, number), source.chunks(span))
    except OSError as error:
        raise VenueError(f"cannot copy the journal to {data}: {error}") from None
    if own_archive:
        data_folder.link(data, archive.LINK, own_archive)
    elif stream.span()[0] > 1:
        whose = name and f" of {name}"
        yield f"Older segments have been removed from the stream{whose}; give --archive to read them too"
    yield f"wrote {len(segments(data))} segments to {data}"


def _numbered_alone(source: StreamSegments, stream: Stream, name: str) -> list[tuple[int, Span]]:
    """A partition's segment 1 is taken for its beginning, so a copy that lacks the beginning starts at 2."""
    numbered = source.numbered(None)
    skipped = bool(name) and stream.span()[0] > 1
    return [(number + skipped, span) for number, span in numbered]

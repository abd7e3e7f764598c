"""Finds a market's journals: one, or one for each partition and perhaps the one from before the split."""

from collections.abc import Iterator
from functools import cached_property
from pathlib import Path

from venue.engine.terms.ledger import Placement
from venue.errors import VenueError
from venue.journal.archive import with_archived
from venue.reporting.reader import Progress, opening_state
from venue.server.data_folder import OF_PARTITIONS
from venue.server.stores import IN_NATS

BEFORE_THE_SPLIT = "before-split"
"""The folder of the unsplit journal in an export. No partition can have this name."""


class Journal:
    def __init__(self, paths: list[Path], folder: Path) -> None:
        self.paths, self.folder = paths, folder

    @cached_property
    def placement(self) -> Placement | None:
        return opening_state(self.paths[0]).ledger.placement

    @property
    def partition(self) -> str:
        return self.placement.name if self.placement else ""

    @property
    def title(self) -> str:
        """What tells it from the others of a split market."""
        return f"partition {self.partition}" if self.partition else "the market before the split"


def find_journals(folders: list[Path]) -> list[Journal]:
    """The unsplit one comes first, and then the partitions by their numbers."""
    found = list({one.folder.resolve(): one for folder in folders for one in _in_folder(folder)}.values())
    if len(found) == 1:
        return found
    by_name: dict[str, Journal] = {}
    for journal in found:
        if (other := by_name.setdefault(journal.partition, journal)) is not journal:
            whose = f"of {journal.title}" if journal.partition else "of a whole market"
            raise VenueError(f"{other.folder} and {journal.folder} each hold a journal {whose}; give only one")
    _check_one_market(found)
    return sorted(found, key=lambda one: one.placement.number if one.placement else -1)


def is_split(journals: list[Journal]) -> bool:
    return len(journals) > 1 or bool(journals[0].partition)


def shares_of(progress: Progress | None, readings: list[list[Path]]) -> list[Progress | None]:
    """One for each reading, which together tell of them all."""
    done, total = [0] * len(readings), sum(path.stat().st_size for paths in readings for path in paths)

    def share(index: int, tell: Progress) -> Progress:
        def note(done_bytes: int, _: int) -> None:
            done[index] = done_bytes
            tell(sum(done), total)

        return note

    return [share(index, progress) if progress else None for index in range(len(readings))]


def _in_folder(folder: Path) -> list[Journal]:
    if paths := with_archived(folder):
        return [Journal(paths, folder)]
    if found := [one for one in _below(folder) if one.partition or one.folder.name == BEFORE_THE_SPLIT]:
        return found
    if (folder / OF_PARTITIONS).exists() or (folder / IN_NATS).exists():
        raise VenueError(
            f"{folder} holds no journal, as that is in NATS; copy it with `venue export`, and name the copy"
        )
    raise VenueError(f"{folder} holds no journal; name the venue's data folder with --data")


def _below(folder: Path) -> Iterator[Journal]:
    for inner in sorted(folder.glob("*/")):
        if paths := with_archived(inner):
            yield Journal(paths, inner)


def _check_one_market(journals: list[Journal]) -> None:
    """All of a market's journals have its secret seed, but for a partition that has yet to hear of the market."""
    ledgers = [(one, opening_state(one.paths[-1]).ledger) for one in journals]
    seeds = {ledger.seed: one for one, ledger in ledgers if ledger.placement is None or ledger.placement.owners}
    if len(seeds) > 1:
        one, other, *_ = seeds.values()
        raise VenueError(f"{one.folder} and {other.folder} hold journals of different markets")

"""Says what of a split market the journals that were given leave out."""

from collections.abc import Iterable

from venue.engine.state import State
from venue.reporting.journals import Journal
from venue.reporting.reader import Reader

INCOMPLETE = "Incomplete: "
_CURE = "`venue export` copies every partition"


def partitions_of(state: State) -> set[str]:
    """One that the market file has dropped counts for as long as it holds an underlying."""
    placement = state.ledger.placement
    return set() if placement is None else {*state.market.partitions, *placement.owners.values()}


def missing(journals: list[Journal], readers: Iterable[Reader]) -> list[str]:
    """Each reader has stopped at the time that is asked about."""
    needed: set[str] = set()
    for reader in readers:
        needed |= set(reader.state.market.partitions) if reader.was_split else partitions_of(reader.state)
    lacking = sorted(needed - {journal.partition for journal in journals})
    return [f"{INCOMPLETE}the market has a partition {name}, whose journal was not given; {_CURE}" for name in lacking]

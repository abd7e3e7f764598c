"""What is checked as a venue starts, so that a partition is the one that its journal and the market say."""

import logging
from pathlib import Path

from venue.errors import VenueError
from venue.gateway.gateway import Gateway
from venue.market import changes, partitions, table_notes
from venue.market.contracts_table import read_table
from venue.market.market_file import parse_market
from venue.market.textfile import suggest

log = logging.getLogger(__name__)


def check_file(name: str, text: str, file: str) -> None:
    partitions.check_split(text, file)
    if name not in (known := parse_market(text, file).partitions):
        hint = suggest(name, known) if known else "; it has no `partitions`"
        raise VenueError(f"{file} has no partition {name}{hint}")


def check_journal(gateway: Gateway, name: str) -> None:
    if gateway.split_into:
        raise VenueError(f"this market was split, and goes on as {gateway.split_into}; run it with --partition")
    if (own := gateway.mailbox.name if gateway.mailbox else "") != name:
        whose = (
            f"that of partition {own}, which runs only with --partition and --journal" if own else "not a partition's"
        )
        raise VenueError(f"this journal is {whose}")


def check_in_market(gateway: Gateway) -> None:
    """Once it has caught up."""
    state = gateway.adapter.state
    placement = state.ledger.placement
    assert placement is not None, "only a partition asks"
    partition = state.market.partitions.get(placement.name)
    if partition is None or partition.number != placement.number:
        raise VenueError(
            f"the market has no partition {placement.name} with the number {placement.number}."
            " Add it to the market file of a partition that runs, and send `reload` there first"
        )


def warn_of_unused_files(gateway: Gateway, market_text: str | None, contracts: Path | None) -> None:
    in_force = gateway.configuration
    differences = changes.market_changes(in_force.market, market_text or in_force.market)
    try:
        table = read_table(contracts, parse_market(in_force.market)) if contracts else in_force.table
        differences += table_notes.changes(in_force.table, table)
    except VenueError as error:
        differences.append(str(error))
    if differences:
        log.warning(
            "this partition's files differ from the market in force, and are not used (%s)."
            " A split market changes only by `reload`, which sends them to every partition",
            "; ".join(differences[:5]),
        )

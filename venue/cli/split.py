"""Split a stopped market's data into its partitions, between days. GTD orders keep their numbers and priority."""

import argparse
from contextlib import closing
from pathlib import Path

from venue.errors import VenueError
from venue.gateway.command_language.grammar import table
from venue.journal.files import segments
from venue.server import data_folder
from venue.server.startup import TAKEOVER_S
from venue.server.stores import IN_NATS, open_store, require_nats


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--data", type=Path, default="venue-data", metavar="DIR", help="default: %(default)s")
    parser.add_argument(
        "--journal",
        required=True,
        metavar="URL",
        help="nats://HOST:PORT,.../NAME, for the partitions; the market's own if its journal is in NATS already",
    )
    parser.add_argument("--market", type=Path, metavar="FILE", help="names the partitions (default: the journal's)")


def run(args: argparse.Namespace) -> int:
    require_nats()
    from venue.server.splitting import split

    is_in_nats = (args.data / IN_NATS).exists()
    if not (is_in_nats or segments(args.data)):
        raise VenueError(f"{args.data} holds no journal; name the venue's data folder with --data")
    with (
        data_folder.locked(args.data),
        closing(open_store(args.data, args.journal if is_in_nats else None, TAKEOVER_S)) as store,
    ):
        states = split(store, args.journal, args.market)
    rows: list[tuple[object, ...]] = [
        (name, state.ledger.day, len(state.listings), len(state.live_orders())) for name, state in states.items()
    ]
    print(table(("partition", "first day", "contracts", "GTD orders"), rows))
    print("\nStart each with `venue run --partition NAME`, this --journal, your --sessions and a new data folder.")
    print(f"FIX sequence numbers carry on at {next(iter(states))}, and start from 1 at the others.")
    print(f"Keep {args.data}: the records of the days before the split are read from it.")
    return 0

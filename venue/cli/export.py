"""Copy a journal from NATS into a new data folder, for `venue report`, `explain` and `replay`.

A market that is not split can also be run from the copy.
"""

import argparse
from pathlib import Path

from venue.errors import VenueError
from venue.server.stores import require_nats


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--journal", required=True, metavar="URL", help="nats://HOST:PORT,.../STREAM")
    add("--data", type=Path, required=True, metavar="DIR", help="a split market's partitions each get a folder in it")
    add("--partition", default="", metavar="NAME", help="of a split market, copy only this one")
    add(
        "--archive",
        type=Path,
        metavar="DIR",
        help="the stream's archive, for its older segments; of a split market, the folder that holds each partition's",
    )


def run(args: argparse.Namespace) -> int:
    require_nats()
    from venue.reporting.exports import export

    if args.archive and not args.archive.is_dir():
        raise VenueError(f"--archive {args.archive} is not a folder")
    for line in export(args.journal, args.data, args.partition, args.archive):
        print(line)
    return 0

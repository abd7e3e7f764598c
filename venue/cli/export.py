"""Copy a journal from NATS into a new data folder, for `venue report`, `explain` and `replay`, or to run from files."""

import argparse
from contextlib import closing
from pathlib import Path

from venue.errors import VenueError
from venue.journal.files import FileStore, segments
from venue.server.data_folder import locked
from venue.server.stores import require_nats


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--journal", required=True, metavar="URL", help="nats://HOST:PORT,.../STREAM")
    parser.add_argument("--data", type=Path, required=True, metavar="DIR")


def run(args: argparse.Namespace) -> int:
    require_nats()
    from venue.journal.replicated import SNAPSHOT, Frames
    from venue.journal.stream import Stream

    with (
        locked(args.data),
        closing(FileStore(args.data)) as files,
        closing(Stream(args.journal)) as stream,
    ):
        if not stream.exists():
            raise VenueError(f"there is no {stream.label}")
        if segments(args.data):
            raise VenueError(f"{args.data} already holds a journal")
        for kind, frame in Frames(stream, 0).up_to(stream.last_number()):
            (files.begin_segment if kind == SNAPSHOT else files.append)(frame)
    print(f"wrote {len(segments(args.data))} segments to {args.data}")
    return 0

"""Copy a journal from NATS into a new data folder, for `venue report`, `explain` and `replay`, or to run from files."""

import argparse
from contextlib import closing
from pathlib import Path

from venue.errors import VenueError
from venue.journal import archive
from venue.journal.files import segment_path, segments
from venue.server import data_folder
from venue.server.stores import require_nats


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--journal", required=True, metavar="URL", help="nats://HOST:PORT,.../STREAM")
    parser.add_argument("--data", type=Path, required=True, metavar="DIR")
    parser.add_argument("--archive", type=Path, metavar="DIR", help="the stream's archive, for its older segments")


def run(args: argparse.Namespace) -> int:
    require_nats()
    from venue.journal.stream import Stream
    from venue.journal.stream_segments import StreamSegments

    if args.archive and not args.archive.is_dir():
        raise VenueError(f"--archive {args.archive} is not a folder")
    with data_folder.locked(args.data), closing(Stream(args.journal)) as stream:
        if not stream.exists():
            raise VenueError(f"there is no {stream.label}")
        if segments(args.data):
            raise VenueError(f"{args.data} already holds a journal")
        source = StreamSegments(stream)
        try:
            for number, span in source.numbered(args.archive):
                archive.store(segment_path(args.data, number), source.chunks(span))
        except OSError as error:
            raise VenueError(f"cannot copy the journal to {args.data}: {error}") from None
        if args.archive:
            data_folder.link(args.data, archive.LINK, args.archive)
        elif stream.span()[0] > 1:
            print("Older segments have been removed from the stream; give --archive to read them too")
    print(f"wrote {len(segments(args.data))} segments to {args.data}")
    return 0

"""Check the journal against its digests, or show a book as it stood."""

import argparse
from functools import partial

from venue.cli.arguments import explained
from venue.errors import VenueError
from venue.market.calendar import format_time, parse_time
from venue.market.units import NEVER, parse_count
from venue.reporting import books, command_line, coverage
from venue.reporting.journals import Journal, is_split, shares_of
from venue.reporting.reader import Progress, Reader


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--book", metavar="SYMBOL", help="show this book, order by order; by default as it is now")
    moment = parser.add_mutually_exclusive_group()
    moment.add_argument("--at", type=explained(parse_time), metavar="TIME", help="such as 2027-01-04T10:00:00 (Madrid)")
    moment.add_argument("--record", type=explained(parse_count), metavar="N", help="after a record that explain names")
    command_line.add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    if not args.book and (args.at, args.record) != (None, None):
        raise VenueError("--at and --record need --book SYMBOL")
    command_line.show(args.data, partial(_book, args) if args.book else _check)
    return 0


def _book(args: argparse.Namespace, journals: list[Journal], progress: Progress | None) -> list[str]:
    if args.record is not None:
        return books.after_record(journals, args.book, args.record, progress)
    return books.at_time(journals, args.book, args.at or NEVER, progress)


def _check(journals: list[Journal], progress: Progress | None) -> list[str]:
    lines, readers = [], []
    for journal, share in zip(journals, shares_of(progress, [one.paths for one in journals]), strict=True):
        readers.append(reader := Reader(journal.paths, progress=share))
        reader.run()
        extent = f"{reader.count} records in {len(journal.paths)} segment{'s' * (len(journal.paths) > 1)}"
        extent += f" of {journal.title}" * is_split(journals)
        lines.append(f"ok: {extent} replay to their digests, up to {format_time(reader.state.now)}")
    return lines + coverage.missing(journals, readers)

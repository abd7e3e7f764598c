"""Write a trading day's reports from the journal, as CSV files and in the layouts of MEFF's daily files."""

import argparse
from datetime import date
from pathlib import Path

from venue.cli.arguments import explained
from venue.meff.daily_files import write_daily_files
from venue.reporting import command_line, coverage
from venue.reporting.daily_report import TABLES, latest_day, write_reports
from venue.reporting.journals import Journal
from venue.reporting.reader import Progress


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--day", type=explained(_parse_day), metavar="DATE", help="default: the journal's latest")
    parser.add_argument("--out", type=Path, default="reports", metavar="DIR", help="default: %(default)s")
    parser.add_argument("--csv-only", action="store_true", help="leave out MEFF's layouts, which take a second replay")
    command_line.add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    def write(journals: list[Journal], progress: Progress | None) -> list[str]:
        day = args.day or latest_day(journals)
        lines = write_reports(journals, day, args.out, progress)
        if not args.csv_only:
            lines.insert(len(TABLES), write_daily_files(journals, day, args.out, progress))  # before any warning
        return lines

    # A scheduled job reads no warning.
    return int(any(line.startswith(coverage.INCOMPLETE) for line in command_line.show(args.data, write)))


def _parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a date like 2027-01-04") from None

"""Write a trading day's reports from the journal, as CSV files."""

import argparse
from datetime import date
from pathlib import Path

from venue.cli.arguments import explained
from venue.reporting import command_line
from venue.reporting.daily_report import write_reports


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--day", type=explained(_parse_day), metavar="DATE", help="default: the journal's latest")
    parser.add_argument("--out", type=Path, default="reports", metavar="DIR", help="default: %(default)s")
    command_line.add_data_argument(parser)


def run(args: argparse.Namespace) -> int:
    return command_line.show(args.data, lambda paths, progress: write_reports(paths, args.day, args.out, progress))


def _parse_day(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise ValueError(f"{text!r} is not a date like 2027-01-04") from None

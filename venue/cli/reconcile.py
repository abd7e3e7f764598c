"""Load the cash market's file of orders and trades, and compare it with what the xRolling providers reported."""

import argparse
import shlex
from pathlib import Path

from venue.client import options
from venue.market.cash_file import COLUMNS, read_cash_file
from venue.text import printable


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=f"CSV with the columns {', '.join(COLUMNS)}")
    parser.add_argument("--apply", action="store_true", help="correct prices and volumes, instead of only showing them")
    parser.add_argument(
        "--dry-run", action="store_true", help="print the commands that the file becomes, and send nothing"
    )
    options.add_connection_arguments(parser, "OPS")


def run(args: argparse.Namespace) -> int:
    lines = [
        shlex.join(["cash", row.trade or row.order, *row[2:], *([row.order] if row.trade else [])])
        for row in read_cash_file(args.file)
    ]
    if args.dry_run:
        print("\n".join(lines))
        return 0
    with options.log_on(args) as client:
        for line in lines:
            client.command(line)
        print(printable(client.command("reconcile --apply" if args.apply else "reconcile"), keep_lines=True))
    return 0

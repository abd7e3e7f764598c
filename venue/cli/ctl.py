"""Send one operator command to a running venue; `venue ctl help` lists them."""

import argparse
import shlex
import sys

from venue.client import Refused
from venue.client.options import add_connection_arguments, log_on
from venue.text import printable

OPERATOR = "OPS"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_connection_arguments(parser, OPERATOR)
    parser.add_argument("words", nargs=argparse.REMAINDER, metavar="COMMAND ...", help="such as: halt FIBXF7")


def run(args: argparse.Namespace) -> int:
    # Connection options may follow the command too. Every other word is the venue's to read.
    trailing = argparse.ArgumentParser("venue ctl", add_help=False, allow_abbrev=False)
    add_connection_arguments(trailing, OPERATOR)
    _, words = trailing.parse_known_args(args.words, args)
    with log_on(args) as client:
        try:
            print(printable(client.command(shlex.join(words or ["help"])), keep_lines=True))
        except Refused as refusal:
            print(printable(str(refusal)), file=sys.stderr)
            return 1
    return 0

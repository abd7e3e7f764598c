"""Finds the subcommand, and imports only that one."""

import argparse
import gc
import importlib
import io
import os
import sys

from venue import compiled
from venue.errors import VenueError
from venue.text import printable

COMMANDS = {
    "demo": "run a market that is always open, with simulated members trading",
    "init": "write a market file and sessions.cfg to edit, with fresh passwords",
    "import": "make a market file and a contracts table from MEFF's daily files",
    "check": "check a market file and sessions.cfg, and say what they list",
    "password": "hash a password for sessions.cfg",
    "run": "run the venue",
    "cluster": "run a split market on this machine, with NATS servers and standbys, to try it",
    "split": "split a stopped market's data into its partitions",
    "ctl": "send an operator's command over a FIX admin connection",
    "traffic": "show the FIX messages of a running venue",
    "reconcile": "check xRolling hedges against the cash market's file",
    "explain": "tell an order's life from the journal",
    "replay": "check the journal, or show a book as it stood",
    "report": "write a trading day's reports as CSV files",
    "export": "copy a journal from NATS into a data folder",
    "client": "an interactive member terminal",
    "dictionary": "write a member's FIX dictionary",
    "certify": "take your own FIX system through a certification script",
}
_MODULES = {"import": "import_files"}  # a keyword cannot name a module


def main(arguments: list[str] | None = None) -> int:
    arguments = sys.argv[1:] if arguments is None else arguments
    parser = argparse.ArgumentParser(prog="venue", description="A derivatives exchange, reached over FIX.")
    parser.add_argument(
        "--version", dest="shows_release", action="store_true", help="show the release, and whether it runs compiled"
    )
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = subparsers.add_parser(name, help=summary)
        if arguments[:1] == [name]:
            # Starting makes many objects and no garbage. Searching them for cycles would double the time it takes.
            gc.disable()
            module = importlib.import_module(f"venue.cli.{_MODULES.get(name, name)}")
            subparser.description = module.__doc__
            module.add_arguments(subparser)
            subparser.set_defaults(run=module.run)
    args = parser.parse_args(arguments or ["--help"])
    if args.shows_release:
        print(_version())
        return 0
    gc.freeze()
    if arguments[0] not in ("run", "demo"):
        gc.enable()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # a name that the terminal cannot show is no reason to stop
    try:
        return int(args.run(args))
    except VenueError as error:
        print(f"venue: {printable(str(error), keep_lines=True)}", file=sys.stderr)
        return 1
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
    except KeyboardInterrupt:
        return 130


def _version() -> str:
    from importlib.metadata import version  # slow to import

    return f"venue {version('derivatives-venue')}, {compiled.describe()}"

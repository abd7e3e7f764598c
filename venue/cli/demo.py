"""Run the example market, open at any hour, with simulated members trading in it."""

import argparse
import shlex
import shutil
import subprocess
import sys
import tempfile
from contextlib import ExitStack
from pathlib import Path

from venue.cli.run import add_server_arguments, serve, start_again
from venue.client.base import DEFAULT_PORT
from venue.demo.market import demo_market
from venue.server.sandbox import Crash

WELCOME = """
The example market is open. Four simulated members trade, quote futures, spreads and options, and answer RFQs.
{console}
In another terminal:

    {venue} client{port}
        trade as a member; it suggests a first order
    {venue} ctl{port} help
        list the supervisor's commands

Your own FIX engine can log on at 127.0.0.1:{number} as BETA1 (FIX 4.4) or GAMA1 (FIX 5.0 SP2),
with TargetCompID VENUE and the password demo. Ctrl-C stops the demo."""
CONSOLE = """
Start in the console, at the address above: log in as OPS with the password demo. Its ticket leads you through
a first trade, an RFQ and a tripped protection, and shows the FIX messages that each took.
"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add_server_arguments(parser)
    parser.set_defaults(data=None, faults=True, is_demo=True)
    parser.add_argument("--remove-data", action="store_true", help=argparse.SUPPRESS)  # its own, after a crash
    parser.add_argument("--seed", type=int, default=1, help="seeds the simulated members (default: %(default)s)")


def run(args: argparse.Namespace) -> int:
    if args.data is None:
        args.data, args.remove_data = Path(tempfile.mkdtemp(prefix="venue-demo-")), True
    try:
        return _serve(args)
    except Crash as crash:
        crash.options += ["--remove-data"] * args.remove_data
        start_again(crash)
    finally:
        if args.remove_data:
            shutil.rmtree(args.data, ignore_errors=True)


def _serve(args: argparse.Namespace) -> int:
    with ExitStack() as cleanup:

        def on_ready(port: int) -> None:
            command = [sys.executable, "-P", "-m", "venue.demo", f"--port={port}", f"--seed={args.seed}"]
            members = cleanup.enter_context(subprocess.Popen(command, stdin=subprocess.DEVNULL))
            cleanup.callback(members.kill)
            option = "" if port == DEFAULT_PORT else f" --port {port}"
            console = "" if args.console_port is None else CONSOLE
            print(WELCOME.format(venue=_program(), port=option, number=port, console=console), flush=True)

        serve(args, demo_market(args.contracts), on_ready)
    return 0


def _program() -> str:
    """What to type to run this same installation, whose folder may not be on the PATH."""
    program = Path(sys.argv[0])
    if program.name != "venue" or shutil.which("venue") == str(program):
        return "venue"
    return shlex.quote(str(program.absolute()))

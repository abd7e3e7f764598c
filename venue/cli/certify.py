"""Take your own FIX system through a certification script, on a private example venue.

Instructions go to standard error in words, and to standard output as lines of JSON."""

import argparse
import json
import signal
import sys
from pathlib import Path

from venue.certify.runner import certify
from venue.certify.script import SCRIPT, choose
from venue.client.base import DEFAULT_PORT
from venue.errors import VenueError
from venue.text import printable

MAX_TIMEOUT_S = 86_400
_WORDS = {
    "ready": "Listening on {host}:{port}",
    "do": "{step}: {text}",
    "result": "{step}: {outcome} {reason}",
    "end": "Verdict: {verdict}. The report is in {report}",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("--port", type=int, default=DEFAULT_PORT, help="on loopback; 0 picks a free one (default: %(default)s)")
    add("--timeout", type=float, default=60, metavar="SECONDS", help="for each wait (default: %(default)s)")
    add("--only", nargs="+", action="extend", default=[], metavar="STEP", help=f"from: {', '.join(SCRIPT)}")
    add("--skip", nargs="+", action="extend", default=[], metavar="STEP", help="leave these out")
    add("--recovery", action="store_true", help="add the steps in which the venue goes wrong on purpose, or crashes")
    add("--like", choices=["meff"], type=str.lower, help="hold your system to MEFF's field lengths")
    add("--report", type=Path, default=Path("certification"), metavar="FOLDER", help="default: %(default)s")


def run(args: argparse.Namespace) -> int:
    if not 0 <= args.port < 65536:
        raise VenueError(f"--port {args.port} is not from 0 to 65535")
    if not 0 < args.timeout <= MAX_TIMEOUT_S:
        raise VenueError(f"--timeout must be above 0 and at most {MAX_TIMEOUT_S} seconds")
    chosen = choose(args.only, args.skip, args.recovery)
    for ending in (signal.SIGINT, signal.SIGTERM):
        signal.signal(ending, signal.default_int_handler)
    report = certify(chosen, args.port, args.timeout, args.report, _announce, bool(args.like), args.recovery)
    _announce({"event": "end", "verdict": report.verdict, "report": str(args.report)})
    if report.stopped:
        raise VenueError(f"the run ended early: {report.stopped}")
    return int(report.verdict == "failed")


def _announce(event: dict[str, object]) -> None:
    print(printable(_WORDS[str(event["event"])].format_map(event).rstrip()), file=sys.stderr)
    print(json.dumps(event), flush=True)

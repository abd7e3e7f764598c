"""Run the venue. It picks up from its data folder, after a clean stop or a crash alike."""

import argparse
import logging
import os
import signal
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import NoReturn

from venue.cli.arguments import explained
from venue.door.link import Tls
from venue.errors import VenueError
from venue.market import partitions
from venue.market.calendar import parse_time
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_port
from venue.market.textfile import read_text
from venue.market.units import HOUR, MILLISECOND, SECOND, parse_duration
from venue.server import partition_start, startup
from venue.server.cache import WORK_BETWEEN_SNAPSHOTS_S
from venue.server.sandbox import Crash
from venue.text import printable

DEFAULT_DATA = Path("venue-data")
_SNAPSHOT_EVERY = int(WORK_BETWEEN_SNAPSHOTS_S * SECOND)


def add_server_arguments(parser: argparse.ArgumentParser) -> None:
    port = explained(parse_port)
    parser.add_argument("--contracts", type=Path, metavar="FILE", help="a CSV table of the contracts to list")
    parser.add_argument("--data", type=Path, metavar="DIR", help=f"the journal's folder (run: {DEFAULT_DATA})")
    parser.add_argument("--port", type=port, metavar="N", help="the FIX port; 0 picks a free one (default: 9878)")
    parser.add_argument(
        "--console-port",
        type=explained(_parse_console_port),
        default=9880,
        metavar="N",
        help="0 turns the console off; auto picks a free port (default: %(default)s)",
    )
    parser.add_argument("--console-host", default="127.0.0.1", metavar="HOST", help="default: %(default)s")
    parser.add_argument("--console-certificate", metavar="FILE", help="serve the console and the API over TLS")
    parser.add_argument(
        "--console-key", metavar="FILE", help="that certificate's private key, if it is in another file"
    )


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--market", type=Path, metavar="FILE", help="default: the data folder's, else the example")
    parser.add_argument("--sessions", type=Path, metavar="FILE", help="default: the data folder's, else the example")
    add_server_arguments(parser)
    parser.add_argument(
        "--manual-clock",
        type=explained(parse_time),
        metavar="TIME",
        help="hold the clock at TIME, such as 2027-01-04T10:00:00 (Madrid), until an operator moves it",
    )
    parser.add_argument("--faults", action="store_true", help="for tests only: allow staging, faults and resets")
    parser.add_argument(
        "--journal",
        metavar="URL",
        default=os.environ.get("VENUE_JOURNAL"),
        help="keep the journal in NATS, at nats://HOST:PORT,.../STREAM, and stand by while another venue writes to it"
        " (or set VENUE_JOURNAL)",
    )
    parser.add_argument(
        "--partition",
        type=explained(_parse_partition),
        default="",
        metavar="NAME",
        help="run this one of the market file's partitions; each is given the same --journal",
    )
    parser.add_argument(
        "--takeover-after",
        type=explained(_parse_takeover),
        default=startup.TAKEOVER_S,
        metavar="DURATION",
        help="how long a primary may be silent before this standby takes over (default: 500ms)",
    )
    parser.add_argument(
        "--snapshot-every",
        type=explained(parse_duration),
        default=_SNAPSHOT_EVERY,
        metavar="DURATION",
        help="take a snapshot after this much work, which is about what a restart must replay (default: 300ms)",
    )
    parser.add_argument("--archive", type=Path, metavar="DIR", help="copy each closed segment of the journal there")
    parser.add_argument(
        "--retain",
        type=explained(_parse_retain),
        metavar="DURATION",
        help="remove archived segments from the journal this long after they closed, such as 7d (default: never)",
    )


def run(args: argparse.Namespace) -> int:
    if args.retain and not args.archive:
        raise VenueError("--retain needs --archive DIR, since nothing is removed that has not been archived")
    market_text = None
    if args.market:
        parse_market(market_text := read_text(args.market), str(args.market))
    if args.partition and not args.journal:
        raise VenueError("--partition needs --journal nats://..., since partitions reach each other through NATS")
    if args.partition and market_text:
        partition_start.check_file(args.partition, market_text, str(args.market))
    try:
        return serve(args, market_text, lambda _: None)
    except Crash as crash:
        start_again(crash)


def serve(args: argparse.Namespace, market_text: str | None, on_ready: Callable[[int], None]) -> int:
    handler = logging.StreamHandler()
    handler.setFormatter(_OneLine("%(asctime)s %(levelname)-7s %(message)s"))
    logging.basicConfig(level=logging.INFO, handlers=[handler])
    options = startup.Options(
        data=args.data or DEFAULT_DATA,
        market_text=market_text,
        market_file=getattr(args, "market", None),
        contracts=args.contracts,
        sessions=getattr(args, "sessions", None),
        port=args.port,
        console_host=args.console_host,
        console_port=args.console_port,
        console_tls=_console_tls(args),
        allows_faults=args.faults,
        is_demo=getattr(args, "is_demo", False),
        manual_clock=getattr(args, "manual_clock", None),
        snapshot_every_s=getattr(args, "snapshot_every", _SNAPSHOT_EVERY) / SECOND,
        journal=getattr(args, "journal", None),
        partition=getattr(args, "partition", ""),
        takeover_s=getattr(args, "takeover_after", 0),
        archive=getattr(args, "archive", None),
        retain_s=getattr(args, "retain", None),
    )
    startup.serve(options, on_ready)
    return 0


def _console_tls(args: argparse.Namespace) -> Tls | None:
    if not args.console_certificate:
        if args.console_key:
            raise VenueError("--console-key needs --console-certificate")
        return None
    from venue.door.tls import read  # ssl is slow to import

    return read(Tls(args.console_certificate, args.console_key or args.console_certificate))


def start_again(crash: Crash) -> NoReturn:
    """As the same process, so that whoever started the venue can still stop it."""
    print(f"crashed on purpose; starting again in {crash.down_s:g} s", flush=True)
    for number in (signal.SIGTERM, signal.SIGINT):
        signal.signal(number, lambda *_: sys.exit(0))
    time.sleep(crash.down_s)
    os.closerange(3, os.sysconf("SC_OPEN_MAX"))
    os.execv(sys.executable, [*sys.orig_argv, *(one for one in crash.options if one not in sys.orig_argv)])


def _parse_console_port(text: str) -> int | None:
    return 0 if text == "auto" else parse_port(text) or None


def _parse_partition(text: str) -> str:
    if text and not partitions.is_name(text):
        raise ValueError(partitions.NAME_RULE)
    return text


def _parse_takeover(text: str) -> float:
    if parse_duration(text) < 200 * MILLISECOND:
        raise ValueError("under 200ms, a healthy primary would be taken over between two signs of life")
    return parse_duration(text) / SECOND


def _parse_retain(text: str) -> float:
    if parse_duration(text) < HOUR:
        raise ValueError("under 1h, a segment could go while a standby or a report is still reading it")
    return parse_duration(text) / SECOND


class _OneLine(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        return printable(super().formatMessage(record))

"""Show the latest FIX messages of a running venue, both ways. `->` is from the member; times are UTC."""

import argparse
import ssl
import sys
import time
from pathlib import Path
from typing import Any

from venue.client.errors import Disconnected, Refused
from venue.client.http import Http
from venue.client.options import EXAMPLE_PASSWORD, given_password
from venue.client.traffic import describe
from venue.errors import VenueError
from venue.fix.message_names import message_type

_FOLLOW_EVERY_S, _MOST = 0.25, 10_000


def add_arguments(parser: argparse.ArgumentParser) -> None:
    add = parser.add_argument
    add("connection", nargs="?", default="", metavar="CONNECTION", help="such as BETA1 (default: all)")
    add("--type", default="", help="a MsgType or its name, such as 8 or ExecutionReport")
    add("--order", default="", metavar="ID", help="a ClOrdID, QuoteID or OrderID; its whole chain is shown")
    add("--last", type=int, default=50, metavar="N", help="how many (default: %(default)s)")
    add("-f", "--follow", action="store_true", help="go on showing new ones")
    add("--raw", action="store_true", help="as tag=value, with no names")
    add("--console", default="http://127.0.0.1:9880", metavar="URL", help="default: %(default)s")
    add("--partition", default="", metavar="NAME", help="of a split market (default: that console's own)")
    add("--as", dest="comp_id", default="OPS", metavar="COMPID", help="a supervisor (default: %(default)s)")
    add("--password-file", type=Path, metavar="FILE", help="holds the password (default: $VENUE_PASSWORD, or demo)")
    add("--tls-ca", type=Path, metavar="FILE", help="trust the certificates in this file")


def run(args: argparse.Namespace) -> int:
    try:
        tls = ssl.create_default_context(cafile=args.tls_ca) if args.tls_ca else None
    except OSError as error:
        raise VenueError(f"cannot use {args.tls_ca}: {error.strerror or error}") from None
    api = Http(args.console, args.comp_id, given_password(args.password_file) or EXAMPLE_PASSWORD, tls)
    wanted = {"connection": args.connection, "type": message_type(args.type), "order": args.order}
    wanted["partition"] = args.partition
    after = _show(api.get("traffic", **wanted, limit=args.last), args.raw)
    if not args.follow:
        print("" if after else "No message matches.\n", end="")
        return 0
    is_waiting = False
    while True:
        time.sleep(_FOLLOW_EVERY_S)
        try:
            after, is_waiting = _show(api.get("traffic", **wanted, after=after, limit=_MOST), args.raw) or after, False
        except (Disconnected, Refused) as error:
            if not is_waiting:
                print(f"{error} (waiting for it)", file=sys.stderr, flush=True)
            after, is_waiting = 0, True  # a venue that starts again numbers its traffic afresh


def _show(messages: list[dict[str, Any]], is_raw: bool) -> int:
    """Returns the number of the last, or 0."""
    for message in messages:
        print(describe(message, is_raw), flush=True)
    return int(messages[-1]["number"]) if messages else 0

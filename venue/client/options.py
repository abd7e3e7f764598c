"""The command-line options that say where to connect, and as whom."""

import argparse
import getpass
import os
import ssl
import sys
from pathlib import Path

from venue.client import Client, LogonRefused
from venue.client.base import DEFAULT_HOST, DEFAULT_PORT
from venue.client.session import Tap
from venue.errors import VenueError
from venue.fix.wire import VENUE_COMP_ID

EXAMPLE_PASSWORD = "demo"


def add_connection_arguments(parser: argparse.ArgumentParser, comp_id: str) -> None:
    add = parser.add_argument
    add("--host", default=DEFAULT_HOST, help="the venue's address (default: %(default)s)")
    add("--port", type=_port, default=DEFAULT_PORT, help="its FIX port (default: %(default)s)")
    add("--as", dest="comp_id", metavar="COMPID", default=comp_id, help="the connection (default: %(default)s)")
    add("--venue-comp-id", metavar="COMPID", default=VENUE_COMP_ID, help="the venue's own (default: %(default)s)")
    add("--password-file", type=Path, metavar="FILE", help="holds the password (default: $VENUE_PASSWORD, or demo)")
    add("--tls-ca", type=Path, metavar="FILE", help="use TLS, and trust the certificates in this file")
    add("--tls-cert", type=Path, metavar="FILE", help="use TLS, and present this certificate")
    add("--tls-key", type=Path, metavar="FILE", help="its private key, if that is in a file of its own")


def log_on(args: argparse.Namespace, on_raw: Tap | None = None) -> Client:
    given = given_password(args.password_file)
    client = Client(
        args.comp_id,
        given or EXAMPLE_PASSWORD,
        host=args.host,
        port=args.port,
        tls=_tls(args),
        logon_fields={20003: "Y"},
    )
    client.session.on_raw, client.session.venue_comp_id = on_raw, args.venue_comp_id
    try:
        client.connect()
    except LogonRefused as refusal:
        if given or "password" not in str(refusal).lower():
            raise
        if not sys.stdin.isatty():
            raise VenueError(f"{refusal} (give it in VENUE_PASSWORD or with --password-file)") from None
        try:
            client.password = getpass.getpass(f"Password for {args.comp_id}: ")
        except EOFError:
            raise refusal from None
        client.connect()
    return client


def _port(text: str) -> int:
    if not (text.isdecimal() and 0 < int(text) < 65536):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port from 1 to 65535")
    return int(text)


def given_password(file: Path | None) -> str | None:
    if file is None:
        return os.environ.get("VENUE_PASSWORD")
    try:
        password = file.read_text(encoding="utf-8").strip("\r\n")
    except (OSError, UnicodeError) as fault:
        raise VenueError(f"cannot read the password file {file}: {fault}") from None
    if not password:
        raise VenueError(f"the password file {file} is empty")
    return password


def _tls(args: argparse.Namespace) -> ssl.SSLContext | None:
    if args.tls_key and not args.tls_cert:
        raise VenueError("--tls-key needs --tls-cert")
    files = [str(file) for file in (args.tls_ca, args.tls_cert, args.tls_key) if file]
    if not files:
        return None
    try:
        context = ssl.create_default_context(cafile=args.tls_ca)
        if args.tls_cert:
            context.load_cert_chain(args.tls_cert, args.tls_key)
    except OSError as fault:
        raise VenueError(f"cannot set up TLS from {', '.join(files)}: {fault}") from None
    return context

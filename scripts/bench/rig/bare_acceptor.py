"""The baseline: QuickFIX answering each order or cancel with one report, as fast as its Python binding allows.

FileStore and validation are on. There is no book, no check and no front door.
Prints its port, and runs until its standard input closes.
"""

import argparse
import contextlib
import os
import select
import socket
import stat
import sys
from pathlib import Path
from typing import Any

import quickfix

from scripts.bench.rig.load import COMP_ID
from venue import resources
from venue.fix import wire

MAX_BATCH = 1000
DICTIONARY = str(resources.FOLDER / "FIX44.xml")
SETTINGS = f"""[DEFAULT]
ConnectionType=acceptor
SocketAcceptPort={{port}}
SocketNodelay=Y
NonStopSession=Y
FileStorePath={{folder}}
DataDictionary={DICTIONARY}
AllowUnknownMsgFields=Y
[SESSION]
BeginString={wire.FIX44}
SenderCompID={wire.VENUE_COMP_ID}
TargetCompID={COMP_ID}
"""


class Inbox(quickfix.Application):  # type: ignore[misc]
    def __init__(self) -> None:
        super().__init__()
        self.requests: list[str] = []
        self.connection_changed = False

    def fromApp(self, message: Any, _: object) -> None:
        self.requests.append(message.toString())

    def onLogon(self, _: object) -> None:
        self.connection_changed = True

    def ignore(self, *_: object) -> None:
        """QuickFIX requires every callback."""

    onLogout = onLogon
    onCreate = toAdmin = fromAdmin = toApp = ignore


def report(request: str) -> str:
    fields = dict([field.split("=", 1) for field in request[:-1].split(wire.SOH)])
    if fields["35"] == "D":
        state = f"150=0\x0139=0\x0138={fields['38']}\x0144={fields['44']}\x01151={fields['38']}"
    else:
        state = f"150=4\x0139=4\x0141={fields['41']}\x01151=0"
    return (
        f"8=FIX.4.4\x019=0\x0135=8\x0137={fields['34']}\x0117={fields['34']}\x0111={fields['11']}\x01{state}\x01"
        f"55={fields['55']}\x0154={fields['54']}\x0114=0\x016=0\x0160={fields['60']}\x0110=000\x01"
    )


def open_sockets() -> list[int]:
    """The binding does not tell which descriptors are its own; in this process, every socket is."""
    found = []
    for descriptor in map(int, os.listdir("/proc/self/fd")):
        with contextlib.suppress(OSError):  # the listing's own descriptor is closed by now
            if descriptor > 2 and stat.S_ISSOCK(os.fstat(descriptor).st_mode):
                found.append(descriptor)
    return found


def move_listener_to_loopback() -> int:
    """QuickFIX always binds 0.0.0.0. Returns the port that takes its place."""
    for descriptor in open_sockets():
        with socket.socket(fileno=os.dup(descriptor)) as candidate:
            if candidate.getsockopt(socket.SOL_SOCKET, socket.SO_ACCEPTCONN):
                with socket.create_server(("127.0.0.1", 0)) as listener:
                    os.dup2(listener.fileno(), descriptor)
                    return int(listener.getsockname()[1])
    raise RuntimeError("QuickFIX is not listening")


def serve(folder: Path, sync: bool) -> None:
    folder.mkdir()
    with socket.create_server(("127.0.0.1", 0)) as probe:  # QuickFIX drops every Logon if its own setting is 0
        (folder / "settings.cfg").write_text(SETTINGS.format(folder=folder, port=probe.getsockname()[1]))
    settings = quickfix.SessionSettings(str(folder / "settings.cfg"))
    inbox, store = Inbox(), quickfix.FileStoreFactory(settings)
    acceptor = quickfix.SocketAcceptor(inbox, store, settings)
    acceptor.poll()
    print(move_listener_to_loopback(), flush=True)

    send = quickfix.Session.lookupSession(quickfix.SessionID(wire.FIX44, wire.VENUE_COMP_ID, COMP_ID)).send
    dictionary, message, requests = quickfix.DataDictionary(DICTIONARY), quickfix.Message(), inbox.requests
    journal = os.open(folder / "journal", os.O_WRONLY | os.O_CREAT | os.O_APPEND)
    sockets = open_sockets()
    while sys.stdin not in select.select([sys.stdin, *sockets], [], [], 0.01)[0]:
        # One poll reads a few kilobytes, so a batch takes as many as bring something.
        count = -1
        while count < len(requests) < MAX_BATCH:
            count = len(requests)
            acceptor.poll()
        if inbox.connection_changed or not requests:
            sockets, inbox.connection_changed = open_sockets(), False
        if sync and requests:
            os.write(journal, "".join(requests).encode())
            os.fdatasync(journal)
        for request in requests:
            message.setString(report(request), False, dictionary, dictionary)
            send(message)
        requests.clear()
    os._exit(0)  # nothing here is worth an orderly logout


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sync", action="store_true", help="write and fdatasync each batch before answering it")
    serve(**vars(parser.parse_args()))

"""`python -m venue.console LINK_FD`. The core starts it, and ends it by closing the link."""

import signal

# Before the slower imports: a Ctrl-C reaches the whole process group, and the core decides when this ends.
signal.signal(signal.SIGINT, signal.SIG_IGN)
signal.signal(signal.SIGTERM, signal.SIG_IGN)


def main() -> None:
    import os
    import socket
    import sys

    if len(sys.argv) != 2:
        sys.exit("usage: python -m venue.console LINK_FD")
    os.nice(5)  # on a busy machine, matching comes first

    import asyncio

    from venue.console.site import serve
    from venue.door.link import receive_listeners

    link = socket.socket(fileno=int(sys.argv[1]))
    for listener in receive_listeners(link):
        asyncio.run(serve(listener, link))


main()

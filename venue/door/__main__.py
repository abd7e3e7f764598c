"""`python -m venue.door [LISTEN_FD...] LINK_FD`. The core starts it, and ends it by closing the link."""

import signal

# Before the slower imports: a Ctrl-C reaches the whole process group, and the core still has Logouts to send.
signal.signal(signal.SIGINT, signal.SIG_IGN)
signal.signal(signal.SIGTERM, signal.SIG_IGN)


def main() -> None:
    import asyncio
    import socket
    import sys

    import msgspec

    from venue.door.link import receive_listeners
    from venue.door.server import serve
    from venue.errors import VenueError

    if len(sys.argv) < 2:
        sys.exit("usage: python -m venue.door [LISTEN_FD...] LINK_FD")
    *listeners, link = (socket.socket(fileno=int(descriptor)) for descriptor in sys.argv[1:])
    try:
        asyncio.run(serve(listeners or receive_listeners(link), link))
    except (VenueError, msgspec.ValidationError) as error:
        sys.exit(f"the front door cannot start: {error}")


main()

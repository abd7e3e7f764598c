import os
import signal
import socket
from pathlib import Path

from tests.console.visitor import console_pid, eventually
from venue.testing.process import VenueProcess


def test_a_frozen_console_does_not_keep_its_port_after_a_crash(tmp_path):
    with VenueProcess(tmp_path, console=True) as venue:
        port, console = int(venue.console_url.rpartition(":")[2].strip("/")), console_pid(venue)
        os.kill(console, signal.SIGSTOP)
        venue.crash()
        descriptors = Path(f"/proc/{console}/fd")
        eventually(lambda: not descriptors.exists() or not any(descriptors.iterdir()))
        with socket.create_server(("127.0.0.1", port)) as listener:
            assert listener.getsockname()[1] == port

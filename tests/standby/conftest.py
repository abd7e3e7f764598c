import socket
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import pytest

CONFIG = """
server_name: n{index}
listen: 127.0.0.1:{port}
jetstream {{ store_dir: "{folder}", sync_interval: always }}
cluster {{ name: test, listen: 127.0.0.1:{route_port}, routes: [{routes}] }}
"""


class Cluster:
    """Three real NATS servers on loopback."""

    def __init__(self, folder):
        with ExitStack() as stack:
            ports = [stack.enter_context(socket.create_server(("127.0.0.1", 0))).getsockname()[1] for _ in range(6)]
        routes = ", ".join(f"nats://127.0.0.1:{port}" for port in ports[3:])
        self.hosts = ",".join(f"127.0.0.1:{port}" for port in ports[:3])
        self.servers = []
        for index in range(3):
            config = folder / f"n{index}.conf"
            text = CONFIG.format(
                index=index, port=ports[index], folder=folder / f"n{index}", route_port=ports[3 + index], routes=routes
            )
            config.write_text(text)
            command = [Path(sys.executable).parent / "nats-server", "-c", config, "-l", folder / f"n{index}.log"]
            self.servers.append(subprocess.Popen(command))

    def url(self, stream):
        return f"nats://{self.hosts}/{stream}"

    def kill(self, index):
        self.servers[index].kill()
        self.servers[index].wait()


@pytest.fixture
def cluster(tmp_path):
    started = Cluster(tmp_path)
    yield started
    for index in range(3):
        started.kill(index)

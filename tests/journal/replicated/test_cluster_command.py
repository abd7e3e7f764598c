"""`venue cluster`, as someone who tries it would use it."""

import os
import re
import signal
import socket
import subprocess
import sys
import threading
import time
from contextlib import suppress
from pathlib import Path

import pytest

from venue import resources
from venue.cli.main import main
from venue.client import Client
from venue.testing import nats_cluster


def read_until(process, pattern):
    said = ""
    while not (found := re.search(pattern, said, re.MULTILINE | re.DOTALL)):
        line = process.stdout.readline()
        assert line, said
        said += line
    return found


def living_in(session):
    found = []
    for path in Path("/proc").glob("[0-9]*/stat"):
        with suppress(OSError):
            state, _, _, own_session = path.read_text().rpartition(")")[2].split()[:4]
            found += [path.parent.name] * (state != "Z" and int(own_session) == session)
    return found


def test_a_standby_takes_over_a_kill_reaches_it_and_nothing_outlives_the_command(nats_server, tmp_path):
    command = [sys.executable, "-m", "venue", "cluster", "--data", tmp_path / "a folder", "--port", "0"]
    command += ["--console-port", "0", "--manual-clock", "2027-01-04T10:00:00"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, text=True, start_new_session=True) as cluster:
        (patience := threading.Timer(120, cluster.kill)).start()
        try:
            pattern = r"index: FIX on [\d.]+:(\d+).*rest: FIX on [\d.]+:(\d+), primary process (\d+), standby process"
            index, rest, primary, standby = map(int, read_until(cluster, pattern + r" (\d+).*^ready").groups())
            with Client("BETA1", "demo", port=rest, timeout_s=30) as member:
                order = member.buy(1, "FTEFF7", "3.99")
                os.kill(primary, signal.SIGKILL)
                read_until(cluster, f"process {primary}, ended by signal 9.*process {standby} has taken over")
                member.connect(reset=False)
                member.inbox.clear()
                with Client("OPS", "demo", port=index, timeout_s=30) as operator:
                    operator.command("kill BETA")
                while (report := member.receive()).type != "8":
                    pass
                assert (report[37], report[150], report.text[:6]) == (order[37], "4", "Killed")
            assert len(living_in(cluster.pid)) > 7
        finally:
            patience.cancel()
            cluster.kill()
    deadline_s = time.monotonic() + 20
    while (left := living_in(cluster.pid)) and time.monotonic() < deadline_s:
        time.sleep(0.05)
    assert not left


@pytest.fixture
def refusal(nats_server, tmp_path, capsys, monkeypatch):
    monkeypatch.setattr(signal, "signal", lambda *_: None)

    def run(*options):
        assert main(["cluster", "--data", str(tmp_path / "data"), *map(str, options)]) == 1
        return capsys.readouterr().err

    return run


def test_ports_that_will_not_do_are_named(refusal):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        assert f"127.0.0.1:{port}: Address already in use; choose another --port" in refusal("--port", port)
        assert "choose another --console-port" in refusal("--port", 0, "--console-port", port)
    assert "no port above 65535" in refusal("--port", 65535)


def test_files_that_will_not_do_are_named(refusal, tmp_path):
    (whole := tmp_path / "whole.yaml").write_text(
        re.sub(r"\npartitions:.*\n(  .*\n)+", "\n", resources.EXAMPLE_MARKET.read_text())
    )
    assert "has no `partitions`" in refusal("--market", whole)
    (public := tmp_path / "public.cfg").write_text(
        resources.EXAMPLE_SESSIONS.read_text().replace("Host=127.0.0.1", "Host=0.0.0.0")
    )
    assert "loopback only" in refusal("--sessions", public)
    (tmp_path / "data").mkdir()
    (tmp_path / "data/lock").touch()
    assert "the data folder of one venue" in refusal()


def test_a_missing_nats_server_is_named(refusal, monkeypatch):
    nats_cluster.version.cache_clear()
    monkeypatch.setattr(nats_cluster, "find_program", lambda: None)
    assert "apt-get install nats-server" in refusal()

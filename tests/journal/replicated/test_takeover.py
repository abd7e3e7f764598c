"""A primary and a standby on a real three-server NATS cluster."""

import os
import signal
from contextlib import closing

import pytest

from venue.cli.main import main
from venue.client import Client, ClientError
from venue.errors import VenueError
from venue.journal.replicated import ReplicatedStore
from venue.journal.stream import Stream
from venue.server.stores import open_store
from venue.testing.process import VenueProcess


def stand_by(folder, url):
    standby = VenueProcess(folder, arguments=["--journal", url])
    standby.launch()
    standby.wait_until_standing_by()
    return standby


def fills(client):
    client.sync()
    return [(m[11], m[32]) for m in client.inbox if m.type == "8" and m[150] == "F"]


def test_takeovers_lose_nothing_fence_the_old_primary_and_survive_a_lost_server(cluster, tmp_path, request, capsys):
    url = cluster.url("MARKET")
    with VenueProcess(tmp_path / "first", arguments=["--journal", url]) as first:
        second = stand_by(tmp_path / "second", url)
        request.addfinalizer(second.__exit__)
        alfa, beta = (Client(name, "demo", port=first.port, timeout_s=40) for name in ("ALFA1", "BETA1"))
        for client in (alfa, beta):
            client.connect()
        early, late = (alfa.sell(2, "FIBXF7", 10000)[11] for _ in range(2))

        # A primary that only froze comes back with an order in hand, and must not acknowledge it.
        os.kill(first.pid, signal.SIGSTOP)
        beta.send("D", {11: "in-doubt", 55: "FIBXF7", 54: 1, 38: 1, 40: 2, 44: 10000})
        second.wait_until_ready()
        os.kill(first.pid, signal.SIGCONT)
        assert (first.wait(), "fenced" in first.log) == (1, True)
        with pytest.raises(ClientError):
            beta.sync()
        assert [m for m in beta.inbox if m.get(11) == "in-doubt"] == []

    for client in (alfa, beta):
        client.port = second.port
        client.connect(reset=False)
    assert (fills(beta), fills(alfa)) == ([("in-doubt", "1")], [(early, "1")])

    third = stand_by(tmp_path / "third", url)
    request.addfinalizer(third.__exit__)
    cluster.kill(0)
    alfa.drop()
    beta.buy(2, "FIBXF7", 10000)
    second.crash()
    third.wait_until_ready()
    alfa.port = third.port
    alfa.connect(reset=False)
    assert fills(alfa) == [(early, "1"), (early, "1"), (late, "1")]
    assert [(level.price, level.quantity) for level in alfa.book("FIBXF7").offers] == [(10000, 1)]
    alfa.close()

    assert main(["export", "--journal", url, "--data", str(tmp_path / "copy")]) == 0
    assert main(["explain", late, "--data", str(tmp_path / "copy")]) == 0
    assert "10000" in capsys.readouterr().out


def test_large_frames_come_back_whole_and_a_half_written_one_is_left_out(url):
    snapshot, batch = os.urandom(1_200_000), os.urandom(600_000)
    with closing(ReplicatedStore(url, 1)) as writer:
        assert list(writer.read()) == []
        writer.begin_segment(b"superseded")
        writer.begin_segment(snapshot)
    with closing(Stream(url)) as dying:
        assert (dying.append(1, "part", b"stale"), dying.append(dying.last_number(), "part", b"torn")) == (False, True)
    with closing(ReplicatedStore(url, 1)) as writer:
        assert list(writer.read()) == [snapshot]
        writer.append(batch)
    with closing(ReplicatedStore(url, 1)) as reader:
        assert list(reader.read()) == [snapshot, batch]


def test_a_data_folder_keeps_to_files_or_to_nats_and_errors_hide_the_password(tmp_path):
    (tmp_path / "journal").mkdir()
    (tmp_path / "journal/00000001.journal").touch()
    with pytest.raises(VenueError, match="holds a journal in files"):
        open_store(tmp_path, "nats://127.0.0.1:1/X", 2)
    with pytest.raises(VenueError, match="is written as") as error:
        Stream("nats://user:secret@127.0.0.1:1")
    assert "secret" not in str(error.value)

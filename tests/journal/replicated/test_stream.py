"""Which streams are refused, and how a write fares when its answer is lost."""

import asyncio
import json
from contextlib import closing
from pathlib import Path

import nats
import pytest

from venue.errors import VenueError
from venue.journal import stream_settings
from venue.journal.files import segments
from venue.journal.frames import read_frames
from venue.journal.replicated import ReplicatedStore
from venue.journal.servers import Address
from venue.journal.stream import Stream
from venue.server.stores import open_store
from venue.testing.nats_cluster import Cluster


def as_an_operator(url, work):
    async def run():
        client = await nats.connect(Address.parse(url).urls)
        try:
            await work(client, Address.parse(url).stream)
        finally:
            await client.close()

    with closing(Stream(url)) as stream:
        assert not stream.exists()  # and the cluster has a leader
    asyncio.run(run())


def create(url, **changes):
    async def work(client, name):
        config = json.dumps(stream_settings.wanted(name) | changes).encode()
        assert "error" not in json.loads((await client.request(f"$JS.API.STREAM.CREATE.{name}", config, 60)).data)

    as_an_operator(url, work)


@pytest.mark.parametrize(
    "changes",
    [
        {"num_replicas": 1, "storage": "memory", "max_age": 10**12, "max_msg_size": 1000, "retention": "workqueue"},
        {"max_msgs": 10, "max_bytes": 1 << 20, "max_msgs_per_subject": 5, "allow_rollup_hdrs": True, "no_ack": True},
        {"subjects": ["other.*"], "sources": [{"name": "OTHER"}], "retention": "interest", "deny_purge": True},
        {"mirror": {"name": "OTHER"}, "subjects": None},
    ],
)
def test_each_unsafe_setting_of_a_real_stream_is_named_and_nothing_is_written(url, tmp_path, changes):
    create(url, **changes)
    with pytest.raises(VenueError, match="cannot keep a journal safe") as refusal:
        open_store(tmp_path, url, 1, will_remove=True)
    named = {line.split()[0] for line in str(refusal.value).splitlines()[1:]}
    assert named == {name for name, value in changes.items() if value}
    with closing(Stream(url)) as stream:
        assert (stream.last_number(), list(tmp_path.iterdir())) == (0, [])


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("sealed", True),
        ("first_seq", 5),
        ("persist_mode", "async"),
        ("allow_msg_ttl", True),
        ("subject_transform", {"dest": "x"}),
    ],
)
def test_settings_that_a_new_stream_or_an_old_server_cannot_have_are_refused_too(name, value):
    [fault] = stream_settings.faults_of_stream(stream_settings.wanted("X") | {name: value})
    assert fault.startswith(f"{name} is ")


def test_a_server_whose_messages_are_too_small_is_refused(nats_server, tmp_path):
    with (
        closing(Cluster(tmp_path, extra="max_payload: 64KB")) as small,
        pytest.raises(VenueError, match="max_payload is"),
    ):
        ReplicatedStore(small.url("SMALL"), 1)


def test_a_stream_of_release_0_1_opens_whole(url):
    frames = [payload for payload, _ in read_frames(segments(Path(__file__).parents[2] / "formats/format_1")[-1])]

    async def write_as_it_did(client, name):
        jetstream = client.jetstream(timeout=60)
        await jetstream.add_stream(name=name, subjects=[f"{name}.*"], num_replicas=3)
        messages = [("alive", b""), ("snapshot", frames[0]), *(("batch", b) for b in frames[1:]), ("released", b"")]
        for after, (kind, data) in enumerate(messages):
            headers = {"Nats-Msg-Id": f"id{after}", "Nats-Expected-Last-Sequence": str(after), "Venue-Parts": "0"}
            await jetstream.publish(f"{name}.{kind}", data, headers=headers)

    as_an_operator(url, write_as_it_did)
    with closing(ReplicatedStore(url, 1)) as store:
        assert list(store.read()) == frames
        store.append(b"more")
        position = store.position
        store.append(b"last")
    with closing(ReplicatedStore(url, 1)) as store:
        assert not store.can_resume(position._replace(checksum=0))
        assert (store.can_resume(position), list(store.read(position))) == (True, [b"last"])


def test_a_write_that_is_sent_again_is_stored_once_with_no_duplicate_window(url):
    create(url, duplicate_window=10**8)
    with closing(Stream(url)) as writer, closing(Stream(url)) as rival:
        assert writer.append(0, "batch", b"once")
        writer.pause(0.3)
        assert (writer.append(0, "batch", b"once"), rival.append(0, "batch", b"once")) == (True, False)
        assert writer.last_number() == 1


def test_a_lost_stream_is_not_replaced_by_an_empty_market(url, tmp_path):
    (tmp_path / "journal-is-in-nats").touch()
    with pytest.raises(VenueError, match="there is no stream"):
        open_store(tmp_path, url, 1)


def test_a_url_with_one_server_finds_the_others(cluster):
    with closing(Stream(f"nats://{cluster.hosts.split(',')[0]}/ONE")) as stream:
        stream.create()
        stream.pause(1)
        cluster.kill(0)
        assert stream.append(0, "batch", b"through another")

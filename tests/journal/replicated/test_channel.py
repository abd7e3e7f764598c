"""A channel between partitions, and the courier that carries it."""

import os
import signal
import time
from contextlib import closing

import msgspec
import pytest

from scripts.standby.processes import children, name_of
from venue.errors import VenueError
from venue.gateway.mailbox import Mailbox
from venue.journal import channel as channel_module
from venue.journal.channel import Channel
from venue.journal.letters import CONTROL, Letter, Suspension
from venue.journal.stream_settings import PART_BYTES
from venue.server.courier_link import CourierLink
from venue.split.protocol import Arrived, Failed, UpToDate


@pytest.fixture
def writer(url):
    with closing(Channel(url, 0)) as channel:
        assert not channel.exists()  # and the cluster has a leader
        channel.create()
        yield channel


@pytest.fixture
def reader(url, writer):
    with closing(Channel(url, 0)) as channel:
        yield channel


def payloads(channel):
    return [payload for _, payload in channel.up_to_date()]


def test_a_long_letter_arrives_whole_with_another_between_its_parts(url, writer, reader, monkeypatch):
    long, publish = os.urandom(2 * PART_BYTES), writer._publish

    def interrupted(name, kind, data):
        if name == "long+1":
            reader.post("short", b"short")
        return publish(name, kind, data)

    monkeypatch.setattr(writer, "_publish", interrupted)
    writer.post("long", long)
    assert list(reader.up_to_date()) == [(2, b"short"), (4, long)]
    with closing(Channel(url, 2)) as restarted:
        assert payloads(restarted) == [long]


def test_a_repeat_is_dropped_unless_the_first_is_not_in_the_stream(writer, reader):
    for name in ("one", "one", "two"):
        writer.post(name, name.encode())
    assert payloads(reader) == [b"one", b"two"]
    writer.remove_before(3)  # the servers still know its name
    writer.post("two", b"two")
    assert payloads(reader) == [b"two"]


def test_what_is_new_is_pushed(writer, reader):
    assert payloads(reader) == []
    writer.post("one", b"one")
    deadline_s = time.monotonic() + 20
    while not (pushed := list(reader.pushed())) and time.monotonic() < deadline_s:
        reader.pause(0.01)
    assert pushed == [(1, b"one")]


@pytest.mark.parametrize("has_read_it", [False, True])
def test_a_replaced_leaders_old_answer_is_not_believed(writer, reader, monkeypatch, has_read_it):
    monkeypatch.setattr(channel_module, "_OTHERS_S", 10)
    writer.post("kill", b"kill")
    read = payloads(reader) if has_read_it else []
    while len(reader._servers.connected()) < 3:
        reader.pause(0.01)
    old_answers, sound = [0, 0], reader._confirmed_last

    async def behind():
        return old_answers.pop() if old_answers else await sound()

    monkeypatch.setattr(reader, "_confirmed_last", behind)
    assert read + payloads(reader) == [b"kill"]


def test_a_stream_that_is_shorter_than_what_was_read_is_refused(url, writer, monkeypatch):
    monkeypatch.setattr(channel_module, "_BEHIND_S", 0)
    with closing(Channel(url, 5)) as ahead, pytest.raises(VenueError, match=r"ends at message 0, .* knows of 5"):
        payloads(ahead)


def news_until(link, channel, is_enough):
    news, deadline_s = [], time.monotonic() + 60
    while not is_enough(news):
        assert time.monotonic() < deadline_s, news
        link.send(channel)
        time.sleep(0.01)
        news += link.read() if link.descriptor >= 0 else []
    return news


def test_a_courier_that_is_killed_is_started_again_and_carries_on(url):
    mailbox = Mailbox("index")
    control, others = mailbox.channel(CONTROL), set(children(os.getpid()))
    with closing(CourierLink(url, CONTROL, "index", reads=True)) as link:
        for number in (1, 2):
            mailbox.post(CONTROL, 0, Suspension("BETA/1", "too fast"))
            news = news_until(link, control, lambda news: {Arrived, UpToDate} <= set(map(type, news)))
            [arrived] = [one for one in news if isinstance(one, Arrived)]
            assert [letter.number for letter in msgspec.msgpack.decode(arrived.letters, type=list[Letter])] == [number]
            control.read_to = arrived.place
            [courier] = set(children(os.getpid())) - others
            assert name_of(courier) == "courier control"
            os.kill(courier, signal.SIGKILL)


def test_a_stream_that_has_gone_is_not_made_again_and_is_logged_once(url, caplog):
    control = Mailbox("index").channel(CONTROL)
    control.read_to = 7
    with closing(CourierLink(url, CONTROL, "index", reads=True)) as link:
        news = news_until(link, control, lambda news: len(news) >= 2)
    assert all(isinstance(one, Failed) and "any more; restore it" in one.cause for one in news)
    assert caplog.text.count("the control channel is held up") == 1

"""What a partition makes of its lease, and of letters that it does not expect."""

import time
from contextlib import closing

import pytest

from tests.floor import SMALL_MARKET
from venue.engine.terms.editions import CURRENT_EDITION
from venue.errors import VenueError
from venue.journal.files import FileStore
from venue.journal.letters import CONTROL, Copies, Letter, Suspension
from venue.journal.records import Configuration
from venue.market.calendar import parse_time
from venue.market.market_file import parse_market
from venue.market.sessions_file import parse_sessions
from venue.resources import EXAMPLE_SESSIONS
from venue.server.journal_writer import JournalWriter
from venue.server.partition_link import LEASE_S, PartitionLink


@pytest.fixture
def link(monkeypatch):
    """Its courier is never told where to go."""
    with closing(PartitionLink("nats://127.0.0.1/UNUSED", "index")) as made:
        monkeypatch.setattr(made, "catch_up", lambda writer: setattr(made, "_writer", writer))
        yield made


@pytest.fixture
def store(link, tmp_path):
    with closing(FileStore(tmp_path)) as made:
        configuration = Configuration(SMALL_MARKET, (), True, CURRENT_EDITION)
        JournalWriter(made, None, configuration, parse_time("2027-01-04T10:00:00"), partition=link)
        yield made


def test_the_lease_ends_before_an_operators_answer_can_leave(link):
    """A turn takes requests for 8 ms after it has looked at the lease."""
    link._known_at_s = time.monotonic() - LEASE_S + 0.008
    assert not link.is_in_touch


@pytest.mark.parametrize(("is_replaced", "words"), [(True, "fenced"), (False, "has been in this market before")])
def test_a_replaced_primary_that_hears_its_successor_says_that_it_is_fenced(link, store, is_replaced, words):
    def fenced(_batch):
        raise VenueError("fenced")

    if is_replaced:
        store.append = fenced
    with pytest.raises(VenueError, match=words):
        link._hear(CONTROL, 9, Letter("index", 9, 0, Suspension("BETA/1", "too fast")))


def test_a_gap_in_the_control_channel_stops_the_partition(link, store):
    with pytest.raises(VenueError, match="skipped 1 of partition rest's letters"):
        link._hear(CONTROL, 1, Letter("rest", 2, 0, Suspension("BETA/1", "too fast")))


def test_a_gap_in_drop_copies_is_logged_and_a_repeat_is_not(link, store, caplog):
    copy = parse_sessions(EXAMPLE_SESSIONS.read_text(), parse_market(SMALL_MARKET)).by_name()["ALFADC"]
    for place, number in enumerate((1, 2, 2, 5), 1):
        link._hear("index_copies", place, Letter("rest", number, 0, Copies(copy, [])))
    [error] = [record.getMessage() for record in caplog.records if record.levelname == "ERROR"]
    assert "skipped 2 of partition rest's letters" in error

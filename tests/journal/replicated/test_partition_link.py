"""What a partition makes of its lease, and of a letter in its own name that it did not write."""

import time
from contextlib import closing

import pytest

from tests.floor import SMALL_MARKET
from venue.engine.terms.editions import CURRENT_EDITION
from venue.errors import VenueError
from venue.journal.files import FileStore
from venue.journal.letters import CONTROL, Letter, Suspension
from venue.journal.records import Configuration
from venue.market.calendar import parse_time
from venue.server.journal_writer import JournalWriter
from venue.server.partition_link import LEASE_S, PartitionLink


@pytest.fixture
def link(monkeypatch):
    """Its courier is never told where to go."""
    with closing(PartitionLink("nats://127.0.0.1/UNUSED", "index")) as made:
        monkeypatch.setattr(made, "catch_up", lambda writer: setattr(made, "_writer", writer))
        yield made


def test_the_lease_ends_before_an_operators_answer_can_leave(link):
    """A turn takes requests for 8 ms after it has looked at the lease."""
    link._known_at_s = time.monotonic() - LEASE_S + 0.008
    assert not link.is_in_touch


@pytest.mark.parametrize(("is_replaced", "words"), [(True, "fenced"), (False, "has been in this market before")])
def test_a_replaced_primary_that_hears_its_successor_says_that_it_is_fenced(link, tmp_path, is_replaced, words):
    def fenced(_batch):
        raise VenueError("fenced")

    with closing(FileStore(tmp_path)) as store:
        configuration = Configuration(SMALL_MARKET, (), True, CURRENT_EDITION)
        JournalWriter(store, None, configuration, parse_time("2027-01-04T10:00:00"), partition=link)
        if is_replaced:
            store.append = fenced
        with pytest.raises(VenueError, match=words):
            link._hear(CONTROL, 9, Letter("index", 9, 0, Suspension("BETA/1", "too fast")))

"""A short form of `make partitions`, and proof that its checker can fail."""

import pytest

from scripts.crashes.members import Broken
from scripts.standby.faults import FAULTS
from scripts.standby.history import Heard, History
from scripts.standby.relays import Relays
from scripts.standby.trial import best_network, running

# Python runs a sitecustomize module as it starts. With this one, a replaced primary carries on.
NO_FENCE = """
import sys

if "run" in sys.orig_argv:
    from venue.journal.replicated import ReplicatedStore
    from venue.errors import VenueError

    sound = ReplicatedStore._write

    def careless(self, kind, frame):
        try:
            sound(self, kind, frame)
        except VenueError:
            pass

    ReplicatedStore._write = careless
"""


def test_a_primary_that_is_cut_off_one_way_is_replaced_and_nothing_is_lost(nats_server, tmp_path):
    with running(tmp_path, best_network()) as trial:
        trial.play(FAULTS["cut primary < all"])
        trial.finish()
    assert len({report.venue for report in trial.history.acknowledgements()}) >= 2


def test_a_venue_that_ignores_the_fence_is_caught(nats_server, tmp_path, monkeypatch):
    (tmp_path / "sitecustomize.py").write_text(NO_FENCE)
    monkeypatch.setenv("PYTHONPATH", str(tmp_path), prepend=":")
    with running(tmp_path, Relays()) as trial, pytest.raises(Broken, match="both acknowledged"):
        trial.play(FAULTS["cut primary <> all"])


SENT = {"buy": 0, "sell": 1, "rest": 6}
HEARD = [
    Heard(2, 1, "buy", "0", "1", "E1", "1"),
    Heard(3, 2, "sell", "0", "2", "E2", "2"),
    Heard(4, 2, "sell", "F", "2", "E3", "2"),
    Heard(5, 2, "buy", "F", "1", "E4", "1"),
    Heard(7, 2, "rest", "0", "3", "E5", "1"),
]
RESTING = [("rest", "3")]


def check(heard, resting):
    history = History(SENT, set(), heard)
    history.check_one_venue_at_a_time()
    history.check_nothing_is_repeated()
    history.check_nothing_is_lost(resting)


@pytest.mark.parametrize(
    ("heard", "resting", "words"),
    [
        (HEARD, [], "were lost"),
        (HEARD, [("rest", "4")], "were lost"),
        (HEARD, [*RESTING, ("rest", "4")], "resting orders came twice"),
        (HEARD, [*RESTING, ("buy", "1")], "were filled"),
        (HEARD[:-1], [], "never answered"),
        (HEARD[:3] + HEARD[4:], RESTING, "0 lots were bought and 1 sold"),
        ([*HEARD, HEARD[-1]], RESTING, "answers came twice"),
        ([*HEARD, HEARD[-1]._replace(kind="8")], RESTING, "refused"),
        ([*HEARD[:-1], HEARD[-1]._replace(order_id="2")], RESTING, "OrderIDs came twice"),
        ([*HEARD[:-1], HEARD[-1]._replace(exec_id="E1")], RESTING, "ExecIDs came twice"),
        ([*HEARD[:-1], HEARD[-1]._replace(venue=1)], RESTING, "both acknowledged"),
    ],
)
def test_each_kind_of_harm_to_a_history_is_found(heard, resting, words):
    check(HEARD, RESTING)
    with pytest.raises(Broken, match=words):
        check(heard, resting)

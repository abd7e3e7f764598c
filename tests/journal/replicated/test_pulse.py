"""When a standby takes over, and when it must not."""

import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest

from venue.journal.pulse import BLOCKED_S, BUSY_S, GONE, TICKS_A_SECOND, Watch
from venue.journal.replicated import ReplicatedStore
from venue.journal.silence import WITHOUT_PULSE_S, Silence


def steps_to_takeover(silence, step_s=0.0625, before_each=lambda: None):
    for steps in range(100):
        if silence.is_too_long:
            return steps
        before_each()
        silence.add(step_s)
    return None


@pytest.fixture
def silence():
    heard = Silence(0.5)
    heard.hear_write("first")
    heard.hear_pulse(b"first")
    return heard


def test_a_pulse_holds_off_a_takeover_for_as_long_as_it_comes(silence):
    assert steps_to_takeover(silence, before_each=lambda: silence.hear_pulse(b"first")) is None
    assert steps_to_takeover(silence) == 7


def test_a_standby_that_was_held_up_itself_does_not_blame_the_primary(silence):
    assert steps_to_takeover(silence, step_s=60) >= 5


def test_word_of_the_primarys_death_ends_the_wait(silence):
    silence.hear_pulse(b"first" + GONE)
    assert steps_to_takeover(silence) == 0


@pytest.mark.parametrize("words", [b"first", b"first" + GONE])
def test_a_primary_with_no_pulse_gets_longer_and_that_of_the_one_it_replaced_is_ignored(silence, words):
    silence.hear_write("second")
    assert steps_to_takeover(silence, before_each=lambda: silence.hear_pulse(words)) == WITHOUT_PULSE_S / 0.0625


def stat(state, ticks):
    return f"1 (a name) with) {state} 1 1 1 0 0 0 0 0 0 0 {ticks} 0 0 0"


@pytest.mark.parametrize(
    ("later_s", "state", "ticks", "is_well"),
    [
        (10 * BUSY_S, "R", (BUSY_S - 1) * TICKS_A_SECOND, True),
        (BUSY_S + 1, "R", (BUSY_S + 1) * TICKS_A_SECOND, False),
        (BLOCKED_S - 1, "S", 1, True),
        (BLOCKED_S + 1, "S", 1, False),
        (0.1, "T", 1, False),
    ],
)
def test_a_busy_venue_has_a_pulse_and_a_stopped_or_stuck_one_has_none(later_s, state, ticks, is_well):
    watch = Watch()
    assert not watch.is_well(0, False, stat("R", 0)), "it is still a standby"
    assert watch.is_well(0, True, stat("R", 1))
    assert watch.is_well(later_s, False, stat(state, ticks)) == is_well


def test_a_primary_that_writes_nothing_for_a_long_turn_is_not_taken_over(url, capsys):
    with ThreadPoolExecutor() as threads, closing(ReplicatedStore(url, 1)) as standby:
        with closing(ReplicatedStore(url, 1)) as primary:
            list(primary.read())
            primary.begin_segment(b"snapshot")
            following = threads.submit(list, standby.read())
            while "standby" not in capsys.readouterr().out and not following.done():
                primary.keep_alive()
                time.sleep(0.05)
            time.sleep(WITHOUT_PULSE_S + 1)
            primary.append(b"after the pause")
        assert following.result(60) == [b"snapshot", b"after the pause"]

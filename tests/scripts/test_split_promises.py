"""Proof that the checks of `make split` can fail."""

import pytest

from scripts.crashes.members import Broken
from scripts.split import promises
from scripts.split.promises import Command, Commands, Witness
from scripts.standby.history import Heard, History
from venue.client import Message


def report(name, kind, text=""):
    return Message([(11, name), (37, name), (150, kind), (58, text)], "8")


KILLED, REINSTATED = Message([(58, "Killed: KILO was")], "B"), Message([(58, "Reinstated: KILO may")], "B")
BEFORE, CANCEL, REFUSED = report("before", "0"), report("before", "4"), report("after", "8", "Killed: KILO was")
ACCEPTED = report("after", "0")


def witness(*heard):
    """One order is sent before a kill is answered, and one after."""
    commands = Commands("KILO", [Command("kill KILO", "Killed: KILO "), Command("reinstate KILO", "Reinstated: KILO ")])
    seen = Witness("rest", commands)
    seen.note_sent("before")
    commands.done = 1
    seen.note_sent("after")
    for message in heard:
        seen.hear(message)
    seen.check_all_applied()


def test_an_order_may_be_refused_or_wait_for_the_reinstatement():
    witness(BEFORE, CANCEL, KILLED, REFUSED, REINSTATED)
    witness(BEFORE, CANCEL, KILLED, REINSTATED, ACCEPTED)
    witness(BEFORE, report("after", "8", "CutOff: it is"), CANCEL, KILLED, REINSTATED)


@pytest.mark.parametrize(
    ("heard", "words"),
    [
        ([BEFORE, ACCEPTED], "sent after .* had been answered"),
        ([BEFORE, CANCEL, KILLED, ACCEPTED], "while it was killed"),
        ([BEFORE, KILLED], "orders .* rest"),
        ([BEFORE, CANCEL, KILLED, KILLED], "out of turn"),
        ([REINSTATED], "out of turn"),
        ([KILLED, REINSTATED, REINSTATED], "out of turn"),
        ([BEFORE, CANCEL, KILLED, REFUSED], "never applied"),
        ([BEFORE, CANCEL, KILLED, REINSTATED], "had no answer"),
        ([BEFORE, CANCEL, KILLED, REINSTATED, REFUSED], "for no reason"),
        ([BEFORE, BEFORE], "second answer"),
        ([BEFORE, CANCEL, CANCEL], "no live order"),
    ],
)
def test_each_broken_promise_about_a_kill_is_found(heard, words):
    with pytest.raises(Broken, match=words):
        witness(*heard)


@pytest.mark.parametrize("other", [["b", "a"], ["a"], ["a", "b", "b"]])
def test_partitions_must_apply_the_same_commands_in_one_order(other):
    promises.check_one_order({"index": ["a", "b"], "rest": ["a", "b"]})
    with pytest.raises(Broken, match="where rest applied"):
        promises.check_one_order({"index": ["a", "b"], "rest": other})


@pytest.mark.parametrize("times", [0, 2])
def test_a_limit_must_be_listed_once(times):
    news, line = ["Killed: KILO was", "LimitChanged: OPS set a limit"], "10:00  OPS set a limit\n"
    promises.check_limit_changes("rest", line, news)
    with pytest.raises(Broken, match=f"lists {times} limit changes"):
        promises.check_limit_changes("rest", line * times, news)


@pytest.mark.parametrize("tag", [37, 17, 527])
def test_a_number_that_two_partitions_use_is_found(tag):
    def check(one, other):
        numbers = [promises.numbers_in(Message(list(tags.items()), "8")) for tags in (one, other)]
        promises.check_numbers(dict(zip(("index", "rest"), numbers, strict=True)))

    here, there = {37: "1", 17: "2", 527: "3"}, {37: "2", 17: "3", 527: "1"}
    check(here, there)
    with pytest.raises(Broken, match="both used"):
        check(here, there | {tag: here[tag]})


def test_an_order_that_was_turned_away_must_not_be_taken_all_the_same():
    history = History({"late": 0}, turned_away=["late"])
    history.check_nothing_is_repeated()
    history.check_nothing_is_lost([])
    with pytest.raises(Broken, match="orders rest"):
        history.check_nothing_is_lost([("late", "1")])
    history.heard.append(Heard(1, 1, "late", "0", "1", "E1", "1"))
    with pytest.raises(Broken, match="answers came twice"):
        history.check_nothing_is_repeated()

"""What must be true across partitions. It knows FIX tags and the News texts, and nothing of the venue's code."""

from collections.abc import Mapping, Sequence
from itertools import combinations, zip_longest
from typing import NamedTuple

from attrs import define, field

from scripts.crashes.members import require
from venue.client import Message

KILLED, REINSTATED, LIMIT_CHANGED = NEWS = "Killed", "Reinstated", "LimitChanged"


class Command(NamedTuple):
    line: str
    news: str  # how the News of its being applied starts


@define
class Commands:
    """Those about one member. One operator sends them all, one at a time, so their order is known."""

    member: str
    sent: list[Command] = field(factory=list)
    done: int = 0  # the place, from 1, of the latest that was answered with Done=Y


@define
class Witness:
    """That member's session on one partition, which has its reports and its News in the order that they were made."""

    partition: str
    commands: Commands
    applied: int = 0
    unanswered: dict[str, int] = field(factory=dict)  # by ClOrdID, `done` as the order was sent
    live: set[str] = field(factory=set)
    is_killed: bool = False

    def note_sent(self, name: str) -> None:
        self.unanswered[name] = self.commands.done

    def hear(self, message: Message) -> None:
        if message.type == "B" and message.text.startswith(NEWS):
            self._hear_news(message.text)
        elif message.type == "8" and message[150] == "4":
            require(message[37] in self.live, f"{self._who} had a cancel of no live order: {message!r}")
            self.live.remove(message[37])
        elif message.type == "8":
            require(message[11] in self.unanswered, f"{self._who} had a second answer: {message!r}")
            self._hear_answer(message, self.unanswered.pop(message[11]))

    def check_all_applied(self) -> None:
        missed = [command.line for command in self.commands.sent[self.applied :]]
        require(not missed, f"{self.partition} never applied {missed[:5]}")
        require(not self.unanswered, f"{self._who} had no answer to {sorted(self.unanswered)[:5]}")

    @property
    def _who(self) -> str:
        return f"{self.commands.member} on {self.partition}"

    def _hear_news(self, text: str) -> None:
        due = self.commands.sent[self.applied : self.applied + 1]
        require(due and text.startswith(due[0].news), f"{self._who} heard {text!r} out of turn; due was {due}")
        self.applied += 1
        self.is_killed = text.startswith(KILLED) or (self.is_killed and not text.startswith(REINSTATED))
        require(not (self.is_killed and self.live), f"{self._who} was killed, and orders {sorted(self.live)[:5]} rest")

    def _hear_answer(self, report: Message, done_when_sent: int) -> None:
        """An order may wait so long that a later reinstatement lets it in. So it is judged by the News before it."""
        if report[150] == "0":
            missed = [command.line for command in self.commands.sent[self.applied : done_when_sent]]
            require(not missed, f"{self._who} had an order accepted that it sent after {missed} had been answered")
            require(not self.is_killed, f"{self._who} had an order accepted while it was killed")
            self.live.add(report[37])
        else:
            is_fair = report.text.startswith("CutOff") or (self.is_killed and report.text.startswith(KILLED))
            require(is_fair, f"{self._who} was refused for no reason: {report!r}")


def check_one_order(news: Mapping[str, Sequence[str]]) -> None:
    """`news` has what each partition told its supervisor of every member's commands."""
    for one, other in combinations(news, 2):
        for here, there in zip_longest(news[one], news[other]):
            require(here == there, f"{one} applied {here!r} where {other} applied {there!r}")


def check_limit_changes(partition: str, listing: str, news: Sequence[str]) -> None:
    """`listing` is the answer to `limit-changes`, which keeps the latest thousand."""
    told = [text.removeprefix(f"{LIMIT_CHANGED}: ") for text in news if text.startswith(LIMIT_CHANGED)][-1000:]
    listed = [line[line.index("OPS set") :].strip() for line in listing.splitlines() if "OPS set" in line]
    require(listed == told, f"{partition} lists {len(listed)} limit changes, which are not the {len(told)} it told of")


def check_numbers(numbers: Mapping[str, set[str]]) -> None:
    """By partition; each says what it numbers."""
    for one, other in combinations(numbers, 2):
        shared = numbers[one] & numbers[other]
        require(not shared, f"{one} and {other} both used {sorted(shared)[:5]}")


def numbers_in(report: Message) -> set[str]:
    names = {37: "OrderID", 17: "ExecID", 527: "trade"}
    return {f"{name} {report[tag]}" for tag, name in names.items() if report.get(tag, "NONE") != "NONE"}

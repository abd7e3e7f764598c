"""The connections that only a split market's trial has: operators, and the members that they keep killing."""

import time
from collections import Counter

from scripts.crashes.members import Listener, is_cut_off, require
from scripts.split.promises import KILLED, LIMIT_CHANGED, NEWS, REINSTATED, Command, Commands, Witness, numbers_in
from venue.client import Message
from venue.fix.wire import FIX44

_MOST_UNANSWERED = 500
_PAUSE_S = 0.1
_NOTIONAL = 1_000_000  # far above any order's


class Operator(Listener):
    """Kills one member, reinstates it and changes its limit, round and round."""

    def __init__(self, commands: Commands, figures: Counter[str]) -> None:
        super().__init__("OPS", FIX44, figures)
        self.commands, self.awaited = commands, ""
        self.news: list[str] = []
        self._answered_s = 0.0

    def command(self) -> None:
        if self.awaited or time.monotonic() < self._answered_s + _PAUSE_S:
            return
        member, sent = self.commands.member, self.commands.sent
        limit = _NOTIONAL + len(sent)
        command = [
            Command(f"kill {member}", f"{KILLED}: {member} "),
            Command(f"reinstate {member}", f"{REINSTATED}: {member} "),
            Command(
                f"limit member {member} ALL notional {limit}",
                f"{LIMIT_CHANGED}: OPS set member {member} notional limit for ALL to {limit}",
            ),
        ][len(sent) % 3]
        self.client.send("UA", {11: (name := f"wide-{len(sent)}"), 58: command.line})
        self.awaited = name
        sent.append(command)
        self._figures["member-wide commands"] += 1

    def _take(self, message: Message) -> None:
        if message.type == "B" and message.text.startswith(NEWS):
            self.news.append(message.text)
        elif message.type == "UB" and message[11].startswith("wide-"):
            require(message[11] == self.awaited, f"an operator had a second answer: {message!r}")
            self.awaited, self._answered_s = "", time.monotonic()
            if message[20001] == "Y":
                self.commands.done = len(self.commands.sent)
                self._figures["commands answered with `not yet`"] += "not yet" in message.text
            else:
                require(is_cut_off(message), f"a command was refused: {message!r}")
                self._figures["commands answered with CutOff"] += 1


class Target(Listener):
    """Keeps sending orders that never trade, killed or not."""

    def __init__(self, witness: Witness, symbol: str, numbers: set[str], figures: Counter[str]) -> None:
        super().__init__(f"{witness.commands.member}1", FIX44, figures)
        self.witness, self._symbol, self._numbers = witness, symbol, numbers

    def trade(self) -> None:
        if len(self.witness.unanswered) < _MOST_UNANSWERED:
            name = self.client.new_id()
            self.client.send("D", {11: name, 55: self._symbol, 54: 1, 38: 1, 40: 2, 44: 9990})
            self.witness.note_sent(name)

    def _take(self, message: Message) -> None:
        self.witness.hear(message)
        if message.type == "8":
            self._numbers |= numbers_in(message)
            self._figures["orders refused with Killed"] += message[150] == "8" and message.text.startswith(KILLED)
            self._figures["orders cancelled by kills"] += message[150] == "4"

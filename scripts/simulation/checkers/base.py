"""The moments at which a checker may look."""

from typing import NoReturn

from venue.engine.terms.events import Event
from venue.journal.records import Entry, Record
from venue.server.state_machine import StateMachine

Outgoing = dict[str, list[str]]


class Violation(Exception):
    """An invariant does not hold."""


class Checker:
    def start(self, machine: StateMachine) -> None:
        """The venue has started, or started again. What a checker remembers carries over."""
        self.machine, self.adapter, self.state = machine, machine.gateway.adapter, machine.state

    def before_record(self, entry: Entry, time: int) -> None:
        """An entry is about to be applied."""

    def after_command(self, events: list[Event]) -> None:
        """The engine has finished one command or timer."""

    def after_record(self, record: Record, sent: Outgoing) -> None:
        """An entry has been applied, and these are its answers."""

    def audit(self) -> None:
        """Now and then, for what is too slow to check every time."""

    def fail(self, words: str) -> NoReturn:
        raise Violation(f"{type(self).__name__}: {words}")

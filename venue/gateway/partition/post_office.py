"""Applies the journal's entries about letters. Every partition hears the control channel in the same order."""

import shlex

from venue.engine.controls import iftl, limits
from venue.engine.dispatch import moving
from venue.engine.terms.commands import PlaceUnderlyings, Suspend
from venue.engine.terms.refusal import Refusal
from venue.gateway.command_language.interpreter import run_line
from venue.gateway.engine_adapter import EngineAdapter
from venue.gateway.mailbox import Awaited, Mailbox
from venue.gateway.partition import answers, copies, moves
from venue.gateway.requests import admin
from venue.journal.letters import (
    CONTROL,
    RELOADED,
    Acted,
    Alert,
    CommandLine,
    Copies,
    Directory,
    Founding,
    Handover,
    Home,
    Letter,
    Outcome,
    Reload,
    Suspension,
)
from venue.journal.records import Configuration, Contact, Entry, Heard, Posted, ReloadShared, StoppedWaiting
from venue.market import partitions
from venue.market.market_file import parse_market

_NOTICE_LENGTH = 1000
_PREVIEW = "reload --preview"


class PostOffice:
    def __init__(self, adapter: EngineAdapter, mailbox: Mailbox) -> None:
        self._adapter, self._state, self._mailbox = adapter, adapter.state, mailbox
        self.forwarder = copies.Forwarder(adapter, mailbox)
        self.console_answers: list[tuple[int, Outcome]] = []
        """Those of the latest entry, each with the number of its command's letter."""
        adapter.mailbox, adapter.on_new_day = mailbox, lambda: moves.begin_day(adapter, mailbox)

    def apply(self, entry: Entry) -> None:
        """Call it for every entry, after the gateway's own part."""
        self.console_answers.clear()
        if isinstance(entry, Heard):
            self._hear(entry)
        elif isinstance(entry, Posted):
            self._forget_sent(entry.channel, entry.number)
        elif isinstance(entry, StoppedWaiting):
            self._answer(entry.number)
        elif isinstance(entry, ReloadShared):
            asker = admin.command_asker(entry.comp_id, entry.client_id, entry.route)
            self._mailbox.ask_all(asker, self._state.now, entry.reload)
        elif isinstance(entry, Contact):
            self._note_contact(entry.trouble)
        elif isinstance(entry, Configuration) and self._mailbox.is_founded:
            self._check_drop_copies()
        self.forwarder.forward(with_news=not isinstance(entry, Heard))

    def _hear(self, entry: Heard) -> None:
        adapter, mailbox, letter = self._adapter, self._mailbox, entry.letter
        channel, content = mailbox.channel(entry.channel), letter.content
        channel.read_to = entry.place
        if letter.number <= channel.heard.get(letter.origin, 0):
            return  # It was sent again, later than JetStream remembers.
        channel.heard[letter.origin] = letter.number
        if letter.origin == mailbox.name:
            self._forget_sent(entry.channel, letter.number)
        adapter.cause = f"partition: {letter.origin}"
        if isinstance(content, Copies):
            copies.deliver(adapter, letter.origin, content)
        elif isinstance(content, Acted):
            self._hear_acted(letter.origin, content)
        elif isinstance(content, CommandLine):
            self._acted(letter, content.line, self._run(entry.place, letter.origin, content))
        elif isinstance(content, Alert):
            if content.to == mailbox.name:
                adapter.tell_supervisors(content.text)
        elif isinstance(content, Suspension):
            mailbox.stops[content.trader] = entry.place, f"HftFilter: {content.words}"
            adapter.run(Suspend(content.trader, content.words))
        elif isinstance(content, Home):
            self.forwarder.hear(letter.origin, content)
            self._check_drop_copies()
        elif isinstance(content, Directory):
            moves.hear_directory(adapter, content)
        elif isinstance(content, Handover):
            moves.hear(adapter, mailbox, letter.origin, content)
            self._settle_listings()
        elif isinstance(content, Reload):
            assert entry.outcome is not None, "the server tries each reload"
            self._reloaded(letter.origin, content, entry.outcome)
            self._acted(letter, _PREVIEW if content.is_preview else "reload", entry.outcome)
        elif not mailbox.is_founded:
            self._found(content)

    def _run(self, place: int, origin: str, command: CommandLine) -> Outcome:
        adapter = self._adapter
        adapter.cause, adapter.is_hearing = f"partition: {origin}: {command.by.comp_id}: {command.line}", True
        try:
            text = run_line(adapter, command.by, command.line)
        except Refusal as refusal:
            return Outcome(False, str(refusal))
        finally:
            adapter.is_hearing = False
        verb, *target = shlex.split(command.line)
        if verb.lower() == "kill":
            name = "/".join(filter(None, target))
            self._mailbox.stops[name] = place, f"Killed: {name} was killed while this order moved between partitions"
        return Outcome(True, text)

    def _found(self, founding: Founding) -> None:
        state, ledger = self._state, self._state.ledger
        self._mailbox.is_founded, ledger.seed = True, founding.seed
        ledger.kills, ledger.suspensions = dict(founding.kills), dict(founding.suspensions)
        ledger.limits = dict(founding.limits)
        ledger.iftl_limits = {member: dict(own) for member, own in founding.iftl_limits.items()}
        reports = self._adapter.reports
        reports.last_id = moving.number_after(state, max(reports.last_id, founding.last_number))
        moving.skip_numbers(state, founding.last_number)
        limits.forget_filters(state)
        iftl.recount(state)
        self._place(founding.market)
        self._check_drop_copies()

    def _check_drop_copies(self) -> None:
        self.forwarder.announce()
        for home, comp_id in self.forwarder.missing():
            words = f"{comp_id} gets no reports from partition {self._mailbox.name}, whose sessions lack it or differ"
            self._adapter.tell_supervisors(f"Undelivered: {words}")
            self._mailbox.post(CONTROL, self._state.now, Alert(home, f"Undelivered: {words}"))

    def _reloaded(self, origin: str, reload: Reload, outcome: Outcome) -> None:
        """New underlyings get their partition even if this one refused the file, so that all agree on it."""
        if reload.is_preview:
            return
        self._place(reload.market)
        if outcome.text.startswith(RELOADED) or not outcome.is_done:
            words = "Reloaded" if outcome.is_done else "NotReloaded"
            summary = "; ".join(outcome.text.removeprefix(RELOADED).strip().splitlines())[:_NOTICE_LENGTH]
            self._adapter.tell_supervisors(f"{words}: {reload.sender}, on partition {origin}: {summary}")

    def _place(self, market_text: str) -> None:
        market = parse_market(market_text)
        self._mailbox.numbers |= {partition.number: name for name, partition in market.partitions.items()}
        self._adapter.run(PlaceUnderlyings(partitions.homes(market)))
        self._settle_listings()

    def _settle_listings(self) -> None:
        moves.take_arrivals(self._adapter, self._mailbox)
        self._adapter.advance(self._state.now)
        moves.publish_directory(self._adapter, self._mailbox)

    def _acted(self, letter: Letter, what: str, outcome: Outcome) -> None:
        """A partition that was added since is only catching up, and nobody waits for it."""
        mailbox = self._mailbox
        if letter.origin == mailbox.name:
            self._hear_acted(mailbox.name, Acted(letter.origin, letter.number, what, outcome))
        elif mailbox.name in self._state.market.partitions:
            mailbox.post(CONTROL, self._state.now, Acted(letter.origin, letter.number, what, outcome))

    def _hear_acted(self, by: str, acted: Acted) -> None:
        if acted.origin != self._mailbox.name:
            return
        if (awaited := self._mailbox.awaited.get(acted.number)) is not None:
            awaited.outcomes[by] = acted.outcome
            if {*awaited.outcomes, *awaited.absent} >= {self._mailbox.name, *self._state.market.partitions}:
                self._answer(acted.number)
        elif acted.what == _PREVIEW:
            return
        elif acted.outcome.is_done:
            self._adapter.tell_supervisors(f"Acted: partition {by} has now acted on `{acted.what}`")
        else:
            self._adapter.tell_supervisors(f"Refused: partition {by} refused `{acted.what}`: {acted.outcome.text}")

    def _answer(self, number: int) -> None:
        mailbox, names = self._mailbox, self._state.market.partitions
        awaited = mailbox.awaited.pop(number)
        if awaited.sequel is None:
            outcome = answers.compose(mailbox.name, names, awaited.outcomes, awaited.is_preview)
        elif (refusal := answers.refusal_of_trial(mailbox.name, awaited.outcomes)) is not None:
            outcome = refusal
        else:
            absent = [name for name in parse_market(awaited.sequel.market).partitions if name not in awaited.outcomes]
            following = Awaited(awaited.asker, absent=absent, follows=number)
            mailbox.awaited[mailbox.post(CONTROL, self._state.now, awaited.sequel)] = following
            return
        if not awaited.asker.kind:
            self.console_answers.append((awaited.follows or number, outcome))
        elif awaited.asker.comp_id in self._adapter.peers.by_comp_id:
            admin.answer(self._adapter, awaited.asker, outcome)

    def _forget_sent(self, name: str, number: int) -> None:
        channel = self._mailbox.channel(name)
        channel.unsent = [letter for letter in channel.unsent if letter.number > number]

    def _note_contact(self, trouble: str) -> None:
        self._mailbox.trouble, name = trouble, self._mailbox.name
        self._adapter.cause = f"partition: {name}"
        words = f"CutOff: partition {name} takes only cancels, as {trouble}"
        self._adapter.tell_supervisors(words if trouble else f"InTouch: partition {name} takes orders again")

"""Keeps a partition in step with the others: it journals their letters, and stops it when it cannot read them."""

import logging
import select
import time
from collections.abc import Callable

import msgspec

from venue.errors import VenueError
from venue.gateway.mailbox import Mailbox
from venue.journal.letters import CONTROL, CommandLine, Founding, Letter, Outcome, Reload, copies_channel
from venue.journal.records import Contact, Heard, Posted, StoppedWaiting, Tick
from venue.server import shared_reload
from venue.server.courier_link import CourierLink
from venue.server.journal_writer import JournalWriter
from venue.split.protocol import Arrived, Failed, UpToDate

log = logging.getLogger(__name__)

LEASE_S = 1.0
"""It trades only this long after it last knew the control channel's end. An operator's answer waits as long."""
HOLD_S = 10.0
"""Then requests wait, as they do for the journal, for about the longest election. After that they are refused."""
MOST_UNSENT = 100_000
# A turn goes on taking requests for some milliseconds after it has looked at the lease, and clocks differ in rate.
_MARGIN_S = 0.05
_WAIT_MS = 100
_FORGET_EVERY_S = 60
_decode = msgspec.msgpack.Decoder(list[Letter]).decode


class PartitionLink:
    _writer: JournalWriter

    def __init__(self, market_url: str, name: str) -> None:
        self.name, self._url = name, market_url
        self.take_up: Callable[[Reload], Outcome] = lambda reload: shared_reload.take_market(self._writer, reload)
        self.on_console_answer: Callable[[int, Outcome], None] = lambda *_: None
        self._control = CourierLink(market_url, CONTROL, name, reads=True)
        self._couriers = {CONTROL: self._control}
        self._poller: select.poll | None = None
        self._known_at_s, self._failure = -LEASE_S, ""
        self._answer_by_s: dict[int, float] = {}
        self._forgot_at_s = time.monotonic()

    @property
    def is_in_touch(self) -> bool:
        return time.monotonic() < self._known_at_s + LEASE_S - _MARGIN_S

    @property
    def must_hold(self) -> bool:
        return not (self.is_in_touch or self._mailbox.trouble)

    def catch_up(self, writer: JournalWriter) -> None:
        """At the start, before any timer: a kill that came while it was down goes before an auction that it missed."""
        self._writer, self._known_at_s = writer, -LEASE_S
        self._wait_until(lambda: self.is_in_touch and not self._mailbox.channel(CONTROL).unsent)
        self._judge_contact()

    def watch_with(self, poller: "select.poll") -> None:
        self._poller = poller
        for courier in self._couriers.values():
            courier.watch_with(poller)

    def keep_in_touch(self) -> None:
        """Call it before a turn takes any request. It returns in touch, or with the journal saying that it is not."""
        if self.must_hold:
            self._wait_until(lambda: self.is_in_touch)
        self._judge_contact()

    def read(self, descriptor: int) -> bool:
        """Returns whether it was a courier's."""
        courier = next((one for one in self._couriers.values() if one.descriptor == descriptor), None)
        if courier is not None:
            self._read(courier)
        return courier is not None

    def wait_ms(self, longest_ms: int) -> int:
        if any(courier.is_writing for courier in self._couriers.values()):
            return min(longest_ms, 1)
        soonest_s = min(self._answer_by_s.values(), default=time.monotonic() + LEASE_S)
        return min(longest_ms, max(int(1000 * (soonest_s - time.monotonic())) + 1, 0))

    def answer_overdue(self) -> None:
        """The wait for the others starts once this partition has acted. One that is cut off has nothing to wait for."""
        awaited = self._mailbox.awaited
        if awaited or self._answer_by_s:
            now_s, earlier = time.monotonic(), self._answer_by_s
            acted = [number for number, one in awaited.items() if self.name in one.outcomes]
            self._answer_by_s = {number: earlier.get(number, now_s + LEASE_S) for number in acted}
            for number in list(awaited):
                if self._answer_by_s[number] <= now_s if number in acted else self._mailbox.trouble:
                    self._record(StoppedWaiting(number))

    def note_posted(self) -> None:
        """A few times a second. A letter that is sent again after a crash is known by its number."""
        for name, courier in self._couriers.items():
            channel = self._mailbox.channel(name)
            if name != CONTROL and channel.unsent and channel.unsent[0].number <= courier.stored_to:
                self._record(Posted(name, courier.stored_to))

    def send(self) -> None:
        """Call it after each commit."""
        mailbox, own = self._mailbox, copies_channel(self.name)
        for name, channel in mailbox.channels.items():
            if name not in self._couriers:
                self._couriers[name] = CourierLink(self._url, name, self.name, reads=name == own)
                if self._poller is not None:
                    self._couriers[name].watch_with(self._poller)
            self._couriers[name].send(channel)
        if own in self._couriers and time.monotonic() > self._forgot_at_s + _FORGET_EVERY_S:
            self._forgot_at_s = time.monotonic()
            if mailbox.channels[own].read_to > 1:
                self._couriers[own].forget_before(mailbox.channels[own].read_to)

    def close(self) -> None:
        for courier in self._couriers.values():
            courier.close()

    @property
    def _mailbox(self) -> Mailbox:
        mailbox = self._writer.machine.gateway.mailbox
        assert mailbox is not None, "its journal is a partition's"
        return mailbox

    def _wait_until(self, is_done: Callable[[], bool]) -> None:
        """A long catching up is no trouble, so the patience starts again with each letter."""
        control, waiting_since_s = self._mailbox.channel(CONTROL), time.monotonic()
        while not (is_done() or self._failure) and time.monotonic() < waiting_since_s + HOLD_S:
            self._writer.commit()
            self._writer.keep_alive()
            self._control.send(control)
            poller, read_to = select.poll(), control.read_to
            if self._control.descriptor >= 0:
                poller.register(self._control.descriptor, select.POLLIN)
            if poller.poll(1 if self._control.is_writing else _WAIT_MS):
                self._read(self._control)
            if control.read_to != read_to:
                waiting_since_s = time.monotonic()

    def _judge_contact(self) -> None:
        trouble = ""
        if not self.is_in_touch:
            trouble = self._failure or self._mailbox.trouble or "it cannot read the control stream in NATS"
        elif any(len(channel.unsent) > MOST_UNSENT for channel in self._mailbox.channels.values()):
            trouble = f"more than {MOST_UNSENT} of its letters wait for NATS"
        if trouble != self._mailbox.trouble:
            self._record(Contact(trouble))

    def _read(self, courier: CourierLink) -> None:
        for news in courier.read():
            if isinstance(news, Arrived):
                for letter in _letters(news):
                    self._hear(courier.name, news.place, letter)
            elif isinstance(news, Failed) and courier is self._control:
                self._failure = news.cause
            elif isinstance(news, UpToDate) and courier is self._control:
                self._known_at_s, self._failure = news.as_of_s, ""

    def _hear(self, name: str, place: int, letter: Letter) -> None:
        writer, content, outcome = self._writer, letter.content, None
        if letter.number > self._mailbox.channel(name).heard.get(letter.origin, 0):
            self._check_own(name, letter)
            self._check_none_missed(name, letter)
            gateway, sent_at = writer.machine.gateway, min(letter.time, time.time_ns())
            if (
                name == CONTROL
                and not gateway.configuration.manual_clock
                and gateway.adapter.engine.next_due() <= sent_at
            ):
                writer.record(Tick(), at=sent_at)
            if isinstance(content, Reload):
                outcome = self.take_up(content)
            elif isinstance(content, Founding) and not self._mailbox.is_founded:
                shared_reload.take_founding(writer, content)
            elif isinstance(content, CommandLine):
                log.info("%s, on partition %s, sent: %s", content.by.comp_id, letter.origin, content.line)
        self._record(Heard(name, place, letter, outcome))

    def _check_own(self, name: str, letter: Letter) -> None:
        unsent = self._mailbox.channel(name).unsent
        if letter.origin == self.name and msgspec.msgpack.encode(unsent[:1]) != msgspec.msgpack.encode([letter]):
            # More likely it is from a standby that has taken over, and then this write says so.
            self._writer.record(Tick(), at=self._writer.time_before_timers())
            self._writer.commit()
            raise VenueError(
                f"partition {self.name} has been in this market before, with a journal that is not this one."
                " Its numbers would repeat; restore its stream, or start a new market under another name"
            )

    def _check_none_missed(self, name: str, letter: Letter) -> None:
        """NATS 2.9 can let a stream's replicas differ. A lost drop copy is no reason to stop, but a lost kill is."""
        if missed := letter.number - self._mailbox.channel(name).heard.get(letter.origin, 0) - 1:
            words = f"NATS has lost or skipped {missed} of partition {letter.origin}'s letters in the {name} channel"
            if name == CONTROL:
                raise VenueError(f"{words}. Stopped, since one may be a kill; restore the stream")
            log.error("%s, so drop copies here lack reports", words)

    def _record(self, entry: Heard | Posted | StoppedWaiting | Contact) -> None:
        """No timer runs for these: more letters may follow that were sent before it was due."""
        self._writer.record(entry, at=self._writer.time_before_timers())
        post_office = self._writer.machine.gateway.post_office
        for number, outcome in post_office.console_answers if post_office else ():
            self.on_console_answer(number, outcome)


def _letters(news: Arrived) -> list[Letter]:
    try:
        return _decode(news.letters)
    except msgspec.DecodeError as error:
        words = f"another partition sent a letter that this release cannot read ({error})"
        raise VenueError(f"{words}; run the same release on every partition") from None
